import type { Counts, Outline, Tallies, Tally } from '../../graph/lookup.js';

/** Motifs of up to this size can be counted around celebrities. */
export const MAX_CELEBRITY_SIZE = 4;

/** An account that was too large to list. Accounts are given by their place in the order of lookup. */
export interface Celebrity extends Omit<Outline, 'following' | 'neighbors'> {
  readonly lookup: number;
  /** Its id, for warnings. */
  readonly id: string;
  /** When all that it follows was read: how many those are, and which of them are celebrities. */
  readonly following?: { readonly count: number; readonly celebrities: readonly number[] };
}

/** What a crawl knows of its celebrities beside the lists that name them. */
export interface CelebrityEvidence {
  readonly accounts: readonly Celebrity[];
  /** The results of pair tests, with the direction from the first account to the second. */
  readonly links: readonly (readonly [from: number, to: number, direction: number])[];
  /** The counts of some listed accounts, which show how far counts run above lists. */
  readonly counted: readonly (readonly [lookup: number, counts: Counts, tallies?: Tallies])[];
  /**
   * The entries on the lists of all listed accounts, celebrities or none. Present where the source leaves out remote
   * accounts, or those outside its group.
   */
  readonly entries?: Tally;
}
