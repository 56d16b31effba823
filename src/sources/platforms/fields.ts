import { member } from '../http/json.js';

/**
 * The values at a place in a JSON document, such as `data[].id`, where `[]` stands for each item of a list.
 * Gives undefined when a list on the way is missing, and an undefined value for each item that lacks the rest.
 */
export function valuesAt(json: unknown, field: string): unknown[] | undefined {
  let values = [json];
  for (const [part] of field.matchAll(/\[\]|[^.[\]]+/g)) {
    if (part !== '[]') values = values.map((value) => member(value, part));
    else if (values.every(Array.isArray)) values = values.flat();
    else return undefined;
  }
  return values;
}

export function valueAt(json: unknown, field: string): unknown {
  return valuesAt(json, field)?.[0];
}

/** Splits the field of some ids, such as `data[].id`, into that of the entries and that of the id within one. */
export function entriesOf(field: string): { entries: string; id: string } {
  const end = field.lastIndexOf('[]') + 2;
  return end < 2 ? { entries: `${field}[]`, id: '' } : { entries: field.slice(0, end), id: field.slice(end) };
}
