import type { Collector } from '../collector.js';
import type { Line } from '../errors.js';
import type { ReadOptions } from '../options.js';
import type { Notify } from '../parser.js';
import type { Delimiter, Row } from './fields.js';

export type { Row };

/** The first rows of a table, from which its kind and layout are judged. */
export interface Sample {
  readonly rows: readonly Row[];
  /** Whether the file has no further row. */
  readonly isWhole: boolean;
  readonly delimiter: Delimiter;
  /** The comments that stand before the first row. */
  readonly banner: readonly Line[];
}

export interface ReadContext {
  readonly collector: Collector;
  readonly notify: Notify;
  readonly options: ReadOptions;
}

/** Reads one kind of table. It takes the sample's rows when it is made, and then each later row. */
export interface RowReader {
  add(row: Row): void;
  end(): void;
}

/** The second kind of node in a two-mode network is named apart, since each kind may be numbered from 1. */
export const SECOND_MODE = 'right-';

export function filled({ fields }: Row): string[] {
  return fields.filter(Boolean);
}

export function shareOf<Item>(items: readonly Item[], test: (item: Item, at: number) => boolean): number {
  return items.filter(test).length / Math.max(1, items.length);
}

export function areDistinct(values: readonly string[]): boolean {
  return new Set(values).size === values.length;
}

/** The commonest value. Of equals, the one that sorts first. */
export function commonest<Value extends number | string>(values: readonly Value[], otherwise: Value): Value {
  const tally = new Map<Value, number>();
  for (const value of values) tally.set(value, (tally.get(value) ?? 0) + 1);
  return [...tally].sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1))[0]?.[0] ?? otherwise;
}
