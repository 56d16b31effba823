import type { AccountId } from '../graph/lookup.js';

export type Method = 'wrw' | 'wrw-plus';

/** What a crawl measures. With the graph, it decides every step. */
export interface CrawlPlan<Id = AccountId> {
  readonly start: readonly Id[];
  /** Motif sizes, ascending. */
  readonly sizes: readonly number[];
  readonly method: Method;
  readonly seed: number;
  /** Ids of the motifs to count. All motifs of each size when absent. */
  readonly motifs?: readonly string[];
  /** A size of the network that the user knows, to be used instead of its estimate. */
  readonly known?: { readonly nodes?: number; readonly edges?: number };
}

/** The stop rules that the walk itself applies, and that therefore end it at a repeatable step. */
export interface Budget {
  readonly lookups?: number;
  readonly steps?: number;
}
