import type { Collector } from '../collector.js';
import type { Line } from '../errors.js';
import type { ReadOptions } from '../options.js';
import type { Notify } from '../parser.js';
import type { Delimiter, Row } from './fields.js';
import { type Kind, kindOf, wholeOf } from './names.js';

/** The first rows of a table, from which its kind and layout are judged, and what its reader works with. */
export interface Sample {
  readonly rows: readonly Row[];
  /** Whether the file has no further row. */
  readonly isWhole: boolean;
  readonly delimiter: Delimiter;
  /** The comments that stand before the first row. */
  readonly banner: readonly Line[];
  readonly collector: Collector;
  readonly notify: Notify;
  readonly options: ReadOptions;
}

/** Reads one kind of table. It takes the sample's rows when it is made, and then each later row. */
export interface RowReader {
  add(row: Row): void;
  end?(): void;
}

/** What one column holds in some rows. */
export interface Column {
  readonly place: number;
  readonly cells: readonly string[];
  readonly values: ReadonlySet<string>;
  readonly kind: Kind;
}

export function columnOf(rows: readonly Row[], place: number): Column {
  const cells = rows.map(({ fields }) => wholeOf(fields[place] ?? ''));
  return {
    place,
    cells,
    values: new Set(cells.filter(Boolean)),
    kind: commonest(cells.map(kindOf), 'empty'),
  };
}

/** How two columns would do as the ends of links. True ends share values, and have few loops or repeats. */
export interface Overlap extends Record<'shared' | 'share' | 'loops' | 'clashes', number> {
  readonly ends: readonly Column[];
}

/** `share` is the `shared` values over those in either column. `clashes` are the loops and the repeats. */
export function overlapOf(a: Column, b: Column): Overlap {
  const shared = [...a.values].filter((value) => b.values.has(value)).length;
  const share = shared / Math.max(1, a.values.size + b.values.size - shared);
  const links = a.cells.flatMap((cell, row) => (cell === b.cells[row] ? [] : `${cell}\0${b.cells[row]}`));
  const [loops, clashes] = [links.length, new Set(links).size].map((kept) => a.cells.length - kept);
  return { ends: a.place < b.place ? [a, b] : [b, a], shared, share, loops, clashes };
}

/** The numbers of a row that might declare the nodes and the edges: `n m`, or `n n m` as for a matrix. */
export function countsIn(row: Row | undefined): readonly number[] {
  const found = /^\s*(\d+)(?:[\s,;|]+\1)?[\s,;|]+(\d+)[\s,;|]*$/.exec(row?.text ?? '');
  return found ? [Number(found[1]), Number(found[2])] : [];
}

export function filled({ fields }: Row): string[] {
  return fields.filter(Boolean);
}

export function usualWidth(rows: readonly Row[]): number {
  const widths = rows.map(({ fields }) => fields.length);
  return commonest(widths, 2);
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
