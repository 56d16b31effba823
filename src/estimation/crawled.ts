import type { AccountId, Counts, UnreadableReason } from '../graph/lookup.js';

/** The direction is from the first account, and 0 when it is not known. */
export type CrawledEdge = [from: AccountId, to: AccountId, direction: number];

/** An account that a crawl has looked up, or only seen in a list. A degree is null unless its list was read. */
export interface CrawledNode {
  readonly id: AccountId;
  readonly isLookedUp: boolean;
  readonly unreadable: UnreadableReason | null;
  readonly degree: number | null;
  readonly inDegree: number | null;
  readonly outDegree: number | null;
  readonly mutualDegree: number | null;
  /** Its value of each label, or null where that is missing or was not told. Absent if the crawl has no labels. */
  readonly labels?: Readonly<Record<string, string | null>>;
}

export interface WeightedNode extends CrawledNode {
  /** The share of all accounts that it stands for. Null unless it was looked up. */
  readonly weight: number | null;
}

export interface UnreadableAccount {
  readonly id: AccountId;
  readonly reason: UnreadableReason;
  readonly counts: Counts | null;
}
