/** The right to fetch one entry. The token tells this holder from any other. */
export interface Claim {
  readonly key: string;
  readonly token: string;
  /** Asks for the claim even if there is a value. Others are served that value until a new one is put. */
  readonly isReplacing?: boolean;
}

export type ClaimResult =
  | { readonly kind: 'cached'; readonly value: Buffer }
  | { readonly kind: 'granted'; readonly hasPages: boolean }
  | { readonly kind: 'taken' };

/** What an entry is charged beyond its value, for its key and its place in the index by age. */
export const ENTRY_OVERHEAD_BYTES = 300;

/**
 * Values with a lifetime and a bound on their total size, the oldest going first, and the claims and pages
 * of those still being fetched. Pages last for a lifetime from the latest of them, and while they are claimed,
 * since a list can take longer than that to fetch. Keys use the base64url alphabet and dots.
 */
export interface CacheStore {
  get(key: string): Promise<Buffer | null>;
  /** When a value was put, in epoch milliseconds. */
  storedAt(key: string): Promise<number | null>;
  /**
   * Gives the value, or else the claim if nobody has it. A claim lasts until it is ended or its process dies.
   * Full storage grants none, because what is fetched could not be kept.
   */
  claim(claim: Claim): Promise<ClaimResult>;
  /** Ends a claim and keeps its pages for the next holder. Never rejects. */
  release(claim: Claim): Promise<void>;
  /** Stores a value, drops its pages and ends its claim. */
  put(key: string, value: Buffer): Promise<void>;
  pages(key: string): Promise<string[]>;
  /**
   * Cuts the pages down to `position` and adds `page` after them, if one is given, so repeating a call does
   * no harm. False, with nothing changed, when the claim has passed to another or earlier pages are gone.
   */
  setPage(claim: Claim, position: number, page: string | null): Promise<boolean>;
  keys(prefix: string): Promise<string[]>;
  /** Drops the values and pages under a prefix. Gives the number of values. */
  drop(prefix: string): Promise<number>;
  /** Frees what has expired. */
  sweep(): Promise<void>;
}
