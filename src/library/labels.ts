import type { RaisedWarning } from '../estimation/statistics/warning-codes.js';
import { MAX_LABEL_VALUES, MAX_LABELS, MAX_VALUE_LENGTH } from '../graph/files/limits.js';
import type { AccountId, Labels } from '../graph/lookup.js';
import type { AccountLabels } from './options.js';

/** Gathers what the caller's function says of each account into a table. */
export class LabelTable implements Labels {
  readonly ids: AccountId[] = [];
  readonly columns: Record<string, (string | null)[]> = Object.create(null);
  /** One for each label that was dropped. That can happen late in a crawl, which an error would lose. */
  readonly warnings: RaisedWarning[] = [];
  private readonly values = new Map<string, Set<string>>();

  add(id: AccountId, labels: AccountLabels): void {
    const given = valuesOf(id, labels ?? {});
    for (const name of given.keys()) if (!this.values.has(name)) this.open(name);
    this.ids.push(id);
    for (const [name, values] of this.values) {
      const value = given.get(name) ?? null;
      if (!this.columns[name]) continue;
      this.columns[name].push(value);
      if (value === null) continue;
      if (values.add(value).size > MAX_LABEL_VALUES)
        this.drop(name, `over ${MAX_LABEL_VALUES} different values`);
      else if (value.length > MAX_VALUE_LENGTH)
        this.drop(name, `a value of over ${MAX_VALUE_LENGTH} characters`);
    }
  }

  private open(name: string): void {
    if (this.values.set(name, new Set()).size > MAX_LABELS)
      throw new RangeError(
        `There may be at most ${MAX_LABELS} labels, not ${[...this.values.keys()].join(', ')}.`,
      );
    this.columns[name] = this.ids.map(() => null);
  }

  private drop(name: string, fault: string): void {
    delete this.columns[name];
    const message = `The label ${JSON.stringify(name)} is left out, since it has ${fault}. Sort them into a few groups.`;
    this.warnings.push({ code: 'label-left-out', message });
  }
}

/** The values that are not missing, as text. */
function valuesOf(id: AccountId, labels: NonNullable<AccountLabels>): Map<string, string> {
  const place = `The labels of ${JSON.stringify(id)}`;
  if (typeof labels !== 'object' || Symbol.iterator in labels)
    throw new TypeError(`${place} must be a plain object such as { country: 'de' }, or null.`);
  const values = new Map<string, string>();
  for (const [name, value] of Object.entries(labels)) {
    if (value === null || value === undefined || value === '' || Number.isNaN(value)) continue;
    if (!['string', 'number', 'boolean'].includes(typeof value))
      throw new TypeError(`${place} have a ${name} that is no string, number or boolean.`);
    values.set(name, String(value));
  }
  return values;
}
