import type { WalkProgress } from '../estimation/estimates.js';
import type { Method } from '../estimation/plan.js';
import type { EdgeRule } from '../graph/lookup.js';

/** An account's id. Numbers are turned into strings, so `17` and `'17'` are one account. */
export type Id = string | number | bigint;

/** An account's two lists in a directed network. */
export interface BothLists {
  readonly following: Iterable<Id>;
  readonly followers: Iterable<Id>;
}

/** Lists are whole, and in any order. Null when they cannot be read, as for a private or deleted account. */
export type Neighbors = Iterable<Id> | BothLists | null;

/** Gives an account's list, or in a directed network both of them. It is called at most once for each id. */
export type NeighborsOf = (id: string) => PromiseLike<Neighbors> | Neighbors;

/** Random accounts, perhaps with the number of accounts that they were drawn from. */
export type Drawn = Iterable<Id> | { readonly ids: Iterable<Id>; readonly total?: number };

/**
 * Gives about `count` accounts, each drawn with the same chance from the whole network. The result is repeatable if
 * the same `seed` gives the same accounts.
 */
export type DrawAccounts = (count: number, seed: number) => PromiseLike<Drawn> | Drawn;

/** An account's labels by name, such as `{ country: 'de', bot: false }`. Null or absent is a missing label. */
export type AccountLabels =
  Readonly<Record<string, string | number | boolean | null | undefined>> | null | undefined;

/** It is called at most once for each id, after that account's list has arrived. */
export type LabelsOf = (id: string) => PromiseLike<AccountLabels> | AccountLabels;

export interface EstimateOptions {
  /** One account to start from, or several. Not needed with `draw`. */
  readonly start?: Id | readonly Id[];
  /** Random accounts find hubs that no walk reaches, and bound what is still unseen. */
  readonly draw?: DrawAccounts;
  /** Adds the shares of groups, and how they link to each other. */
  readonly labels?: LabelsOf;
  /** A motif size from 3 to 8, or several. One crawl serves them all. */
  readonly k: number | readonly number[];
  /** The crawl ends at the first of these that it reaches. At least one is needed. */
  readonly stop: {
    /** Accounts looked up, which is the number of calls to the function. */
    readonly lookups?: number;
    readonly steps?: number;
    /** Every 95% interval is within this share of its value, such as 0.05. */
    readonly relativeError?: number;
  };
  /** Which follows make an edge. Needed when the function gives both lists. */
  readonly edges?: EdgeRule;
  /** The best one for `k` when absent. */
  readonly method?: Method;
  /** The same seed gives the same result on the same graph. It is drawn, and reported, when absent. */
  readonly seed?: number;
  /** The ids of the motifs to count, such as `G8`. All of them when absent. */
  readonly motifs?: readonly string[];
  /** A size of the network, to be used instead of its estimate. */
  readonly known?: { readonly nodes?: number; readonly edges?: number };
  /** The most calls to the function at one time: 4 when absent. It does not change the result. */
  readonly concurrency?: number;
  /** Rejects the promise with the signal's reason, and starts no further call. */
  readonly signal?: AbortSignal;
  /** Called as the crawl moves on. */
  readonly onProgress?: (progress: WalkProgress) => void;
}
