import type { Estimates, Warning } from '../../estimates.js';
import type { CrawledLists } from '../../evidence/lists.js';
import type { Note, Reason } from '../../statistics/figure.js';
import type { Counted, Measurement } from '../../statistics/measurement.js';

export type { Counted, Measurement };

/** An error that all walkers share, so that their spread does not show it. */
export interface Allowance {
  readonly note: Note;
  /** Standard errors of the log: how far the truth may lie below the value, and how far above it. */
  readonly below: number;
  readonly above: number;
}

/** What a method asks of a value before it calls it reliable. */
export interface Standard {
  /** The largest standard error of the log, of the whole error. */
  readonly maxError: number;
  /** What speaks against the value, whatever its error. */
  readonly doubts: readonly Reason[];
}

export interface Findings {
  readonly lists: CrawledLists;
  /** The lookup that each entry of a measurement's `accounts` is. Entries past its end are imputed. */
  readonly lookups: readonly number[];
  readonly whole: Measurement;
  /** The same with each walker left out in turn. A census has none, unless it had to sample its subgraphs. */
  readonly leftOut: readonly Measurement[];
  /** Whether the method counted a network that it had looked up whole. */
  readonly isCensus: boolean;
  readonly steps: number;
  /** The jackknife's standard errors are multiplied by this. */
  readonly widening: number;
  /** The whole again, with something that all walkers share moved by one standard error. */
  readonly perturbed: readonly Measurement[];
  /** The whole again, with something that had to be assumed moved as far as is plausible. */
  readonly alternatives: readonly Measurement[];
  readonly counted: Counted;
  /** Whether an estimate below what was counted is raised to it. The published method's is left, and unreliable. */
  readonly isRaisedToCounted: boolean;
  /** For a motif, by its place in the catalogue, or with no argument for any other value. */
  standard(motif?: { readonly k: number; readonly index: number }): Standard;
  /** The method's own allowances for a count of patterns with k nodes. */
  allowances(k: number): readonly Allowance[];
  /** How much weight in `accounts` the walk could have missed by chance among accounts of this degree. */
  unseenWeight(degree: number): number;
  /** The share of list entries that are unreadable. It widens the intervals. */
  readonly unreadableShare: number;
  /** Absent unless the walkers jumped. */
  readonly draws?: Estimates['draws'];
  /** What the method has put in the replicates themselves. */
  readonly notes: readonly Note[];
  readonly warnings: readonly Warning[];
}

export const EDGE_SIZE = 2;
export const WEDGE_SIZE = 3;
