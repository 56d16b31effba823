import { randomUUID } from 'node:crypto';
import type { Logger } from 'pino';
import { sleepOrAbort, untilAborted } from '../../async/waiting.js';
import type { PageLog } from '../../sources/source.js';
import type { CacheStore, Claim } from '../../storage/cache-store.js';
import { EVEN_WHEN_FULL, retryStorage } from '../../storage/retry.js';
import { decodeEntry, encodeEntry, type Origin } from './entry.js';
import { ClaimLostError, StoredPages } from './page-log.js';

const FIRST_POLL_MS = 10;
const LONGEST_POLL_MS = 500;

export interface Obtained<Value> {
  readonly value: Value;
  /** False when this caller had to ask the source. */
  readonly isHit: boolean;
  readonly origin: Origin;
}

/** The job that wants a value. */
export interface Asker {
  readonly job: string;
  /** It takes nothing whose fetch began before this, in epoch milliseconds. */
  readonly oldestMs: number;
  readonly signal: AbortSignal;
}

/** A value, and how to get it from an entry of the cache or else from the source. */
export interface Wanted<Entry, Value> {
  /** Where an entry that gives it may be. A fetch claims the first. */
  readonly keys: readonly string[];
  /** Null when the entry does not give the value. */
  read(entry: Entry, key: string, origin: Origin): Value | null;
  /** A null entry is not stored. */
  fetch(pages: PageLog): Promise<{ entry: Entry | null; value: Value }>;
  /** Which of the keys the value belongs under, judging by an entry. The first when absent. */
  keyFor?(entry: Entry): string;
}

interface Stored {
  readonly key: string;
  readonly entry: unknown;
  readonly origin: Origin;
}

type Outcome<Value> = Obtained<Value> & Stored;

/**
 * Gets each value from its source once, however many walkers, jobs and workers want it. Callers in this process
 * share one attempt, and processes take a claim in storage. Whoever comes after a failed attempt goes on from
 * its pages.
 */
export class SharedFetches {
  private readonly attempts = new Map<string, Promise<Stored | null>>();
  private readonly writes = new Map<string, Promise<void>>();

  constructor(
    private readonly cache: CacheStore,
    private readonly closing: AbortSignal,
    private readonly logger: Logger,
  ) {}

  async obtain<Entry, Value>(wanted: Wanted<Entry, Value>, asker: Asker): Promise<Obtained<Value>> {
    const { signal } = asker;
    const [key] = wanted.keys;
    for (let other = this.attempts.get(key); other; other = this.attempts.get(key)) {
      const shared = await untilAborted(other, signal);
      const hit = shared && wanted.keys.includes(shared.key) && hitOf(shared, wanted, asker);
      if (hit) return hit;
      signal.throwIfAborted();
    }
    const attempt = this.attempt(wanted, asker).finally(() => this.attempts.delete(key));
    this.attempts.set(
      key,
      attempt.catch(() => null),
    );
    return attempt;
  }

  async drop(keys: readonly string[]): Promise<void> {
    await this.settled();
    for (const key of keys) await this.cache.drop(key);
  }

  async settled(): Promise<void> {
    await Promise.all(this.writes.values());
  }

  private async attempt<Entry, Value>(wanted: Wanted<Entry, Value>, asker: Asker): Promise<Outcome<Value>> {
    const { signal } = asker;
    let claim: Claim = { key: wanted.keys[0], token: randomUUID() };
    for (let pollMs = FIRST_POLL_MS; ; pollMs = Math.min(pollMs * 1.5, LONGEST_POLL_MS)) {
      const { key } = claim;
      const write = this.writes.get(key);
      if (write) await untilAborted(write, signal);
      signal.throwIfAborted();
      const result = await retryStorage(() => this.cache.claim(claim), signal);
      if (result.kind === 'taken') {
        await sleepOrAbort(pollMs, signal);
      } else if (result.kind === 'cached') {
        const stored = await this.decode(key, result.value);
        const hit = stored && hitOf(stored, wanted, asker);
        if (hit) return hit;
        // An entry that is no use is replaced, unless the value belongs elsewhere: others may want this one.
        const home = (stored && key === wanted.keys[0] && wanted.keyFor?.(stored.entry as Entry)) || key;
        claim = { ...claim, key: home, isReplacing: home === key };
      } else {
        const pages = new StoredPages(this.cache, claim, result.hasPages, asker.oldestMs, this.closing);
        let fetched: Stored | null = null;
        try {
          // Another worker may have replaced the entry since it was read.
          const others = wanted.keys.filter((other) => other !== key || claim.isReplacing);
          const found = await this.find(others, wanted, asker);
          if (found) return found;
          const { entry, value } = await wanted.fetch(pages);
          const origin = { job: asker.job, fromMs: pages.fromMs, toMs: Date.now() };
          fetched = { entry, origin, key: (entry !== null && wanted.keyFor?.(entry)) || key };
          return { ...fetched, value, isHit: false };
        } catch (error) {
          if (!(error instanceof ClaimLostError)) throw error;
        } finally {
          this.endClaim(claim, pages, fetched);
        }
      }
    }
  }

  private async find<Entry, Value>(
    keys: readonly string[],
    wanted: Wanted<Entry, Value>,
    asker: Asker,
  ): Promise<Outcome<Value> | null> {
    for (const key of keys) {
      const bytes = await this.cache.get(key);
      const stored = bytes && (await this.decode(key, bytes));
      const hit = stored && hitOf(stored, wanted, asker);
      if (hit) return hit;
    }
    return null;
  }

  /** A handle's entry has no origin, and nor have those of earlier versions. The store knows when they were put. */
  private async decode(key: string, bytes: Buffer): Promise<Stored | null> {
    const decoded = decodeEntry<string | { origin?: Origin }>(bytes);
    if (decoded === null) return null;
    if (typeof decoded === 'object' && decoded.origin) {
      const { origin, ...entry } = decoded;
      return { key, entry, origin };
    }
    const atMs = await this.cache.storedAt(key);
    return atMs === null ? null : { key, entry: decoded, origin: { job: null, fromMs: atMs, toMs: atMs } };
  }

  /** The walk does not wait for this. Should the write fail, the job that asked has the list in its checkpoint. */
  private endClaim(claim: Claim, pages: StoredPages, fetched: Stored | null): void {
    const end = async () => {
      await pages.settled();
      if (fetched === null || fetched.entry === null) return;
      const { entry, origin } = fetched;
      const bytes = encodeEntry(typeof entry === 'object' ? { ...entry, origin } : entry);
      await retryStorage(() => this.cache.put(fetched.key, bytes), this.closing, EVEN_WHEN_FULL);
    };
    const write = end()
      .catch((error) => this.logger.warn({ cause: error.message }, 'A list could not be cached'))
      .then(() => this.cache.release(claim))
      .then(() => void this.writes.delete(claim.key));
    this.writes.set(claim.key, write);
  }
}

function hitOf<Entry, Value>(
  stored: Stored,
  wanted: Wanted<Entry, Value>,
  asker: Asker,
): Outcome<Value> | null {
  const { entry, key, origin } = stored;
  if (entry === null || origin.fromMs < asker.oldestMs) return null;
  const value = wanted.read(entry as Entry, key, origin);
  return value === null ? null : { ...stored, value, isHit: true };
}
