import type { AccountId, EdgeRule, Frame, Paging } from '../graph/lookup.js';

export type Method = 'wrw' | 'wrw-plus';

/** What a crawl measures. With the graph, it decides every step. */
export interface CrawlPlan<Id = AccountId> {
  /** Empty when the crawl draws its starts. */
  readonly start: readonly Id[];
  /** Motif sizes, ascending. */
  readonly sizes: readonly number[];
  readonly method: Method;
  readonly seed: number;
  /** Absent in plans of format 1, whose jobs finish with the walk that they began. */
  readonly walkFormat?: 2;
  /** Ids of the motifs to count. All motifs of each size when absent. */
  readonly motifs?: readonly string[];
  /** A size of the network that the user knows, to be used instead of its estimate. */
  readonly known?: { readonly nodes?: number; readonly edges?: number };
  /** Absent for an undirected network, and in plans of format 1, which take the source's rule. */
  readonly edges?: EdgeRule;
  /** Absent when a list costs the same whatever its length, and in plans of format 1. */
  readonly paging?: Paging;
  /** An account with a list of more pages is left as a celebrity. The source's cap applies when it is absent. */
  readonly listPages?: number;
  /** Present when the crawl draws random accounts: to jump to, or else only to find a start. */
  readonly frame?: Frame;
}

/** Whether its walkers jump to random accounts. The estimates then describe every account of the frame that has a link. */
export function jumpsIn({ method, frame }: Pick<CrawlPlan, 'method' | 'frame'>): boolean {
  return method === 'wrw-plus' && frame?.isFair === true;
}

/** The stop rules that the walk itself applies, and that therefore end it at a repeatable step. */
export interface Budget {
  readonly lookups?: number;
  readonly steps?: number;
  /** It ends nothing, but shortens the look-ahead. */
  readonly requestsLeft?: number;
}
