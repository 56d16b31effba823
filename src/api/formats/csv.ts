import { type Options, stringify } from 'csv-stringify/sync';

export type Cell = string | number | boolean | null | undefined;

/** The library spends longer on its options than on a row, so it is given many rows at a time. */
const BATCH_ROWS = 200;

const OPTIONS: Options = {
  escape_formulas: true,
  // A spreadsheet set to split on semicolons or tabs would otherwise find a formula after one.
  quoted_match: /[;\t]/,
  cast: { boolean: (value) => (value ? 'TRUE' : 'FALSE') },
};

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. A missing value is an empty cell. */
export function* csvLines<Item>(
  header: string[],
  items: Iterable<Item>,
  rowsOf: (item: Item) => Cell[][],
): Generator<string> {
  let batch: Cell[][] = [header];
  for (const item of items) {
    batch.push(...rowsOf(item));
    if (batch.length < BATCH_ROWS) continue;
    yield stringify(batch, OPTIONS);
    batch = [];
  }
  yield stringify(batch, OPTIONS);
}
