/** The code of an account whose label the crawl was not told, and of one that is known to have no value. */
export const UNTOLD = 0;
export const MISSING = 1;
/** Value i of a label has the code `FIRST_VALUE` + i. */
export const FIRST_VALUE = 2;

/** One label of the accounts. */
export interface LabelColumn {
  readonly name: string;
  /** In the order in which they were first told, which can differ between runs of a job. */
  readonly values: readonly string[];
  /** By key, as in `ListSnapshot`. It ends early where the rest are `UNTOLD`. */
  readonly codes: Uint8Array;
}
