import { Check, Errors } from 'typebox/value';
import { anyOf, choicesOf, expectation, type JsonSchema } from './expectation.js';

export type Path = readonly (string | number)[];

/** One way in which a value breaks its schema. The cause never quotes the value, which may be a secret. */
export interface Fault {
  readonly path: Path;
  /** Reads on from the name of the field: "must be a list". */
  readonly cause: string;
  /** The only values that the field admits, if there are few. */
  readonly choices?: readonly unknown[];
}

const MOST_FAULTS = 20;
const LONGEST_QUOTED_KEY = 32;

/**
 * Explains why a value breaks its schema. A validator reports every failed branch of a union; this follows
 * only the branch that the writer meant.
 */
export function findFaults(schema: object, value: unknown, path: Path = []): Fault[] {
  if (Check(schema, value)) return [];
  const faults = explain(schema, value, path).slice(0, MOST_FAULTS);
  return faults.length > 0 ? faults : [{ path, cause: Errors(schema, value)[0].message }];
}

/** Writes a path as `sources.lab.rateLimit[0]`. */
export function fieldName(path: Path): string {
  return path.map((key, at) => (typeof key === 'number' ? `[${key}]` : at > 0 ? `.${key}` : key)).join('');
}

/** `whole` names the value itself, for a fault whose path is empty. */
export function sentence({ path, cause }: Fault, whole: string): string {
  return `${fieldName(path) || whole} ${cause}${/[.?]$/.test(cause) ? '' : '.'}`;
}

function explain(schema: JsonSchema, value: unknown, path: Path): Fault[] {
  if (schema.anyOf && isSameKind(schema, value)) return unionFaults(schema.anyOf, value, path);
  if (schema.type === 'object' && isRecord(value)) return objectFaults(schema, value, path);
  if (schema.type === 'array' && Array.isArray(value)) return listFaults(schema, value, path);
  return [{ path, cause: `must be ${expectation(schema)}`, choices: choicesOf(schema) }];
}

function unionFaults(members: readonly JsonSchema[], value: unknown, path: Path): Fault[] {
  let meant = members.filter((member) => isSameKind(member, value));
  if (isRecord(value) && meant.every((member) => choicesOf(member.properties?.type).length > 0)) {
    const types = meant.flatMap((member) => choicesOf(member.properties?.type));
    meant = meant.filter((member) => choicesOf(member.properties?.type).includes(value.type));
    if (meant.length === 0)
      return [{ path: [...path, 'type'], cause: `must be ${anyOf(types)}`, choices: types }];
  }
  return meant.map((member) => findFaults(member, value, path)).sort((a, b) => a.length - b.length)[0];
}

function objectFaults(schema: JsonSchema, value: Record<string, unknown>, path: Path): Fault[] {
  const known = Object.keys(schema.properties ?? {});
  const faults: Fault[] = [];
  for (const [key, entry] of Object.entries(value)) {
    if (faults.length >= MOST_FAULTS) break;
    const entrySchema = schemaOfKey(schema, key);
    if (schema.propertyNames && !Check(schema.propertyNames, key)) {
      faults.push({
        path: [...path, quotable(key)],
        cause: `must be named with ${expectation(schema.propertyNames)}`,
      });
    } else if (entrySchema === false) {
      faults.push({ path: [...path, quotable(key)], cause: `is not known. ${suggest(key, known)}` });
    } else if (entrySchema !== true) {
      faults.push(...findFaults(entrySchema, entry, [...path, key]));
    }
  }
  for (const key of schema.required ?? []) {
    if (Object.hasOwn(value, key)) continue;
    faults.push({
      path: [...path, key],
      cause: `is required: ${expectation(schema.properties?.[key] ?? {})}`,
    });
  }
  if (Object.keys(value).length < (schema.minProperties ?? 0)) {
    faults.push({
      path,
      cause: known.length > 0 ? `must have at least one of ${anyOf(known)}` : 'must not be empty',
    });
  }
  return faults;
}

function schemaOfKey(schema: JsonSchema, key: string): JsonSchema | boolean {
  if (schema.properties && Object.hasOwn(schema.properties, key)) return schema.properties[key];
  const patterned = Object.entries(schema.patternProperties ?? {}).find(([pattern]) =>
    RegExp(pattern).test(key),
  );
  return patterned?.[1] ?? schema.additionalProperties ?? true;
}

function listFaults(schema: JsonSchema, list: readonly unknown[], path: Path): Fault[] {
  const { items = {}, minItems = 0, maxItems = Infinity } = schema;
  if (list.length < minItems) return [{ path, cause: `must have at least ${entries(minItems)}` }];
  if (list.length > maxItems) return [{ path, cause: `must have at most ${entries(maxItems)}` }];
  const faults: Fault[] = [];
  for (let at = 0; at < list.length && faults.length < MOST_FAULTS; at++) {
    faults.push(...findFaults(items, list[at], [...path, at]));
  }
  return faults;
}

function entries(count: number): string {
  return count === 1 ? 'one entry' : `${count} entries`;
}

function suggest(key: string, known: readonly string[]): string {
  const fold = (name: string): string => name.toLowerCase().replace(/[^a-z]|s$/g, '');
  const meant = known.find((name) => fold(name) === fold(key));
  if (meant) return `Did you mean ${meant}?`;
  return known.length > 0 ? `Use ${anyOf(known)}.` : 'Leave it out.';
}

/** A slip such as `token:abc` puts a secret in a key, so only a key's first word is ever shown. */
export function quotable(key: string): string {
  const word = /^[\p{L}\p{N}_.-]*/u.exec(key)?.[0] ?? '';
  if (word.length > LONGEST_QUOTED_KEY) return `${word.slice(0, 4)}…`;
  return word === key ? key : `${word}…`;
}

/** Whether a schema describes an object or a list, and the value is one too. */
function isSameKind(schema: JsonSchema, value: unknown): boolean {
  if (schema.anyOf) return schema.anyOf.some((member) => isSameKind(member, value));
  return schema.type === 'array' ? Array.isArray(value) : schema.type === 'object' && isRecord(value);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
