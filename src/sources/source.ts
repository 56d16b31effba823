import type { AccountId, Answer, Draw, EdgeRule, Lookup, Paging, Query } from '../graph/lookup.js';

/** Why a source is not being asked right now. */
export interface SourceWait {
  readonly reason: 'rate-limit' | 'throttled' | 'source-down' | 'storage';
  /** Epoch milliseconds, when known. */
  readonly untilMs: number | null;
  /** What went wrong, or which quota is spent. It holds no secret. */
  readonly detail?: string;
}

/** The pages of one unfinished list, kept so that a crash repeats none of them. Entries are opaque. */
export interface PageLog {
  read(): Promise<string[]>;
  append(entry: string): Promise<void>;
  clear(): Promise<void>;
}

/** A source's throttle and quota state, which outlives the process and is shared by all workers. */
export interface LimitStore {
  /** Every named value of this source. */
  read(): Promise<Record<string, number>>;
  /** Atomically raises a named value to at least `value`. */
  raise(name: string, value: number): Promise<void>;
}

/** Where a login's session is kept for other processes and the next run. What is put there is encrypted. */
export interface SessionStore {
  get(key: string): Promise<Uint8Array | null>;
  put(key: string, value: Uint8Array): Promise<void>;
}

/** Requests that a server counts apart from the others. Later pages count towards the general quota as well. */
export type QuotaName = 'general' | 'later-pages' | 'logins' | 'graphql';

export interface FetchContext {
  /** Ends waits and starts no further request. A request already sent is finished and its page saved. */
  readonly signal: AbortSignal;
  /** The job that is asking, as logs name it. Owners take turns at the source's limit. */
  readonly owner: string;
  /**
   * An account whose list has been read before. When a request keeps failing and no other is under way, the
   * source is asked about this account, to tell an outage from a fault of one account.
   */
  readonly readable?: AccountId;
  /** Nothing that the source learnt before this time, in epoch milliseconds, may stand in for a request. */
  readonly oldestMs?: number;
  /** Called before each HTTP call, pages and retries included. If it throws, the call is not made. */
  onRequest(): void;
  /** Called when the fetch starts to wait, and with null when it goes on. */
  onWait(wait: SourceWait | null): void;
}

/** No window of `perSeconds` holds more than `requests`. */
export interface RateLimit {
  readonly requests: number;
  readonly perSeconds: number;
  /** Counts only the requests for a list's second page and beyond. */
  readonly laterPagesOnly?: boolean;
}

export interface SourceStatus {
  readonly name: string;
  readonly type: string;
  /** Without credentials or query. */
  readonly url: string;
  readonly edges: EdgeRule | 'undirected';
  /** In words, which graph a crawl of this source measures. */
  readonly graph: string;
  readonly rateLimits: readonly RateLimit[];
  /** The most pages that one request can carry, where that is more than one. */
  readonly pagesPerRequest?: number;
  /** What it draws random accounts from, in words. Absent when it cannot draw. */
  readonly frame?: { readonly description: string; readonly isFair: boolean };
  /** The names of its labels. Absent when it has none. */
  readonly labels?: readonly string[];
  readonly waiting: SourceWait | null;
}

export interface ListRequest {
  /** The source's own rule when absent. An undirected source has only one. */
  readonly edges?: EdgeRule;
  /**
   * An account with a list of more pages is `too-large`, and comes with an outline. When absent, only the
   * source's cap applies, and no request goes to an outline.
   */
  readonly maxPages?: number;
}

export interface Fetched {
  /** A list is whole, without repeats or the account itself, in ascending string order. */
  readonly lookup: Lookup;
  /**
   * The page limit that the fetch turned out to need, and `Infinity` past the source's cap. If the request
   * allowed that much, every limit that does gives this lookup. If it did not, every limit that does not.
   */
  readonly pagesNeeded: number;
}

/** One platform API. Throttles and outages are waited out inside its methods, until the signal aborts. */
export interface Source {
  readonly name: string;
  readonly paging: Paging;
  /** The rule of a job that names none. Undefined on an undirected source. */
  readonly edges: EdgeRule | undefined;
  /**
   * Changes whenever the configuration describes another graph, so that it can key a cache. No secrets.
   * `either` and `directed` have one graph.
   */
  graphKey(edges?: EdgeRule): string;
  /**
   * Changes with the label rules, which are no part of `graphKey`. A list that was fetched under another key lacks
   * this source's labels. Absent on a source without rules.
   */
  readonly labelsKey?: string;
  status(edges?: EdgeRule): Promise<SourceStatus>;
  /** Turns what a person typed into a stable id, or null when there is no such account. */
  resolve(handle: string, context: FetchContext): Promise<AccountId | null>;
  /** The caller drops the page log once it has stored the result. */
  fetchList(id: AccountId, pages: PageLog, context: FetchContext, request?: ListRequest): Promise<Fetched>;
  /** The query must be of a kind and a size that `paging` offers. */
  answer(query: Query, context: FetchContext): Promise<Answer>;
  /** Present when `paging` has a frame. The seed is a whole number below 2^31. */
  draw?(seed: number, context: FetchContext): Promise<Draw>;
  close(): Promise<void>;
}

/** The source refuses the crawler itself, as with bad credentials. The job pauses until it is resumed. */
export class SourceRefusedError extends Error {
  override readonly name = 'SourceRefusedError';
}

/** Told of every request and throttle, for metrics. */
export interface SourceObserver {
  request(source: string, status: number | 'error'): void;
  throttled(source: string, waitMs: number): void;
}
