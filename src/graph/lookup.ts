/** An account's stable id on its source. Always a string, however the platform sends it. */
export type AccountId = string;

export const UNREADABLE_REASONS = ['private', 'gone', 'too-large', 'opted-out', 'broken'] as const;
export type UnreadableReason = (typeof UNREADABLE_REASONS)[number];

/** Which follows make an edge. `directed` has the edges of `either`, and keeps their directions. */
export const EDGE_RULES = ['mutual', 'either', 'directed'] as const;
export type EdgeRule = (typeof EDGE_RULES)[number];

/** The direction of an account's link to another is a set of these bits, and 0 when there is no link. */
export const OUT = 1;
export const IN = 2;
export const MUTUAL = OUT | IN;

/** The same link, as its other end sees it. */
export function reversed(direction: number): number {
  return ((direction & OUT) << 1) | (direction >> 1);
}

/** The lengths of an account's lists as its platform counts them. On an undirected source the two are equal. */
export interface Counts {
  readonly following: number;
  readonly followers: number;
}

/** How many entries of a list were read, from its newest on, and how many of those are accounts of the graph. */
export interface Tally {
  readonly read: number;
  readonly kept: number;
}

/** Only on a source whose `paging` has `leavesOut`. */
export type Tallies = Readonly<Record<keyof Counts, Tally>>;

/** What a few requests tell of a celebrity, which is an account whose lists are too long to page. */
export interface Outline {
  readonly counts: Counts | null;
  /** Everyone that it follows. Absent when that list was not read to its end. */
  readonly following?: readonly AccountId[];
  /** Some of its neighbours under the job's edge rule, and no fair sample of them. */
  readonly neighbors?: readonly AccountId[];
  /** How many of a sample of those it follows were found to follow it back. */
  readonly followBack?: { readonly tested: number; readonly found: number };
  /** Of its first pages. They tell what share of its counts belongs to the graph. */
  readonly tallies?: Tallies;
}

/** The labels of some accounts. Each column has a label's name, and a value for each id, or null where it has none. */
export interface Labels {
  readonly ids: readonly AccountId[];
  readonly columns: Readonly<Record<string, readonly (string | null)[]>>;
}

/** What a source says of one account. A list is whole or absent, and unreadable is not empty. */
export type Lookup =
  | {
      readonly kind: 'listed';
      readonly neighbors: readonly AccountId[];
      /** One for each neighbour, when both of the account's lists were read. */
      readonly directions?: readonly number[];
      /** Only when the list's own pages carry them. */
      readonly counts?: Counts;
      /** Of the pages that were read. Unless the rule is `mutual`, those are all its pages. */
      readonly tallies?: Tallies;
      /** Of the accounts whose profiles came with the pages: the neighbours, and perhaps the account itself. */
      readonly labels?: Labels;
    }
  | {
      readonly kind: 'unreadable';
      readonly reason: UnreadableReason;
      /** Only with `too-large`. */
      readonly outline?: Outline;
      readonly labels?: Labels;
    };

/** A question about several accounts that takes one request. */
export type Query =
  | { readonly kind: 'counts'; readonly ids: readonly AccountId[] }
  | { readonly kind: 'links'; readonly id: AccountId; readonly others: readonly AccountId[] };

/** In the order of the query's accounts. Counts are null where they are hidden, and directions are from `id`. */
export type Answer = (
  | { readonly kind: 'counts'; readonly counts: readonly (Counts | null)[] }
  | { readonly kind: 'links'; readonly directions: readonly number[] }
) & {
  /** The source would not tell. The blanks in such an answer mean "not known", and it must not be cached. */
  readonly isFailed?: true;
};

/** What a source draws random accounts from. */
export interface Frame {
  /** About how many accounts a request draws. */
  readonly perRequest: number;
  /** How many requests one batch takes. One when absent. */
  readonly requests?: number;
  /** Whether every account of the network has the same chance. An unfair frame gives only a start. */
  readonly isFair: boolean;
}

/** One batch of random accounts. The same seed gives the same batch, and batches of different seeds are independent. */
export interface Draw {
  /** In random order. An account may come more than once, and may prove to be gone or private when it is looked up. */
  readonly ids: readonly AccountId[];
  /**
   * How many places of the frame were tried. It is more than the number of ids where some places hold no account,
   * and 0 when the frame is empty or closed, so that further draws are of no use.
   */
  readonly tried: number;
  /** How many places the frame has, when that is known. It then holds about `places` · ids / `tried` accounts. */
  readonly places: number | null;
  /** One for each id, when they cost no further request. */
  readonly counts?: readonly (Counts | null)[];
  readonly labels?: Labels;
}

/** What a source gives for a request. A walk plans by this, and never by the requests that it really made. */
export interface Paging {
  readonly pageSize: number;
  /** The most pages of one list that the source will fetch. */
  readonly maxPages: number;
  readonly isDirected: boolean;
  /** How many accounts a `counts` query may name, or 0 if the source has no such query. */
  readonly countsPerRequest: number;
  /** How many others a `links` query may name, or 0 if the source has no such query. */
  readonly pairsPerRequest: number;
  /**
   * Set when lists and counts hold many accounts that are no part of the graph: remote ones, or those outside the
   * source's group. A count is then only an upper bound on a degree.
   */
  readonly leavesOut?: true;
  /** Absent when the source cannot draw random accounts. */
  readonly frame?: Frame;
}
