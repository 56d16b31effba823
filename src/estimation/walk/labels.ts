import type { AccountId, Labels } from '../../graph/lookup.js';
import type { Evidence } from '../evidence/evidence.js';
import { FIRST_VALUE, type LabelColumn, MISSING, UNTOLD } from '../evidence/labels.js';
import { aligned, bytesOf } from './checkpoint.js';
import { ByteColumn, Column } from './lists/column.js';

/** A code is one byte. Tables and rules allow far fewer values. */
const MAX_VALUES = 256 - FIRST_VALUE;

/** What a label has gained since the last checkpoint: all its values, and the keys and codes of the new accounts. */
export type LabelChange = readonly [name: string, values: string[], keys: Uint8Array, codes: Uint8Array];

interface Label {
  values: string[];
  readonly codes: ByteColumn;
  unsavedKeys: Column;
}

/** The labels of a crawl's accounts, by key. The first value told for an account is kept. */
export class LabelStore {
  private readonly labels = new Map<string, Label>();

  /** `keyOf` gives −1 for an account that is to be passed over. */
  supply({ ids, columns }: Labels, keyOf: (id: AccountId) => number): void {
    const keys = ids.map(keyOf);
    for (const [name, column] of Object.entries(columns)) {
      const { values, codes, unsavedKeys } = this.labelOf(name);
      keys.forEach((key, row) => {
        if (key < 0) return;
        codes.growTo(key + 1);
        if (codes.values[key] !== UNTOLD) return;
        codes.values[key] = codeOf(column[row], values);
        unsavedKeys.push(key);
      });
    }
  }

  /** Later calls of `supply` do not change it. */
  snapshot(): LabelColumn[] {
    return Array.from(this.labels, ([name, { values, codes }]) => ({
      name,
      values: [...values],
      codes: codes.view().slice(),
    }));
  }

  takeChanges(): LabelChange[] {
    return [...this.labels]
      .filter(([, label]) => label.unsavedKeys.length > 0)
      .map(([name, label]) => {
        const keys = label.unsavedKeys.view();
        label.unsavedKeys = new Column();
        return [name, label.values, bytesOf(keys), Uint8Array.from(keys, (key) => label.codes.values[key])];
      });
  }

  replay(changes: readonly LabelChange[]): void {
    for (const [name, values, keys, codes] of changes) {
      const label = this.labelOf(name);
      label.values = values;
      new Int32Array(aligned(keys)).forEach((key, row) => {
        label.codes.growTo(key + 1);
        label.codes.values[key] = codes[row];
      });
    }
  }

  private labelOf(name: string): Label {
    const label = this.labels.get(name) ?? { values: [], codes: new ByteColumn(), unsavedKeys: new Column() };
    this.labels.set(name, label);
    return label;
  }
}

/** Adds a table's labels to those of the evidence, in place of any of the same name. */
export function withLabels(evidence: Evidence, table: Labels, idOf: (key: number) => AccountId): Evidence {
  const keys = new Map(table.ids.map((id) => [id, -1]));
  for (let key = 0; key < evidence.lists.keyCount; key++) {
    const id = idOf(key);
    if (keys.has(id)) keys.set(id, key);
  }
  const store = new LabelStore();
  store.supply(table, (id) => keys.get(id) ?? -1);
  const kept = evidence.labels.filter(({ name }) => !Object.hasOwn(table.columns, name));
  return { ...evidence, labels: [...kept, ...store.snapshot()] };
}

function codeOf(value: string | null, values: string[]): number {
  if (value === null) return MISSING;
  if (!values.includes(value) && values.push(value) > MAX_VALUES)
    throw new RangeError(`A label may have at most ${MAX_VALUES} values.`);
  return FIRST_VALUE + values.indexOf(value);
}
