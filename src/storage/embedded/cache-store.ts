import { Batcher } from '../batcher.js';
import { type CacheStore, type Claim, type ClaimResult, ENTRY_OVERHEAD_BYTES } from '../cache-store.js';
import type { StorageOptions } from '../storage.js';
import { type CacheChange, CacheLog, type ValueChange } from './cache-log.js';
import { BATCH, CacheTables } from './cache-tables.js';
import type { Environment, WriteNeeds } from './environment.js';

/**
 * Changes move from the log into the tables after this long, or once they are this large. That is few enough
 * to fit in the disk's reserve, since a purge must merge them first.
 */
const MERGE_MS = 500;
const MERGE_BYTES = 2 ** 18;
const URGENT: WriteNeeds = { isUrgent: true };

/**
 * A change is kept at once, in a log and in memory, and many then share one transaction. Claims live in memory,
 * since the data directory has one process.
 */
export class EmbeddedCacheStore implements CacheStore {
  private readonly tables: CacheTables;
  private readonly log: CacheLog;
  private readonly batcher = new Batcher(async (changes: CacheChange[]) => this.keep(changes));
  private readonly claims = new Map<string, string>();
  private readonly pageCounts: Map<string, number>;
  private readonly unmerged: CacheChange[] = [];
  private readonly unmergedValues = new Map<string, ValueChange>();
  private unmergedBytes = 0;
  private lastMerge: Promise<unknown> = Promise.resolve();
  private isMergeUnderWay = false;
  private isMergeHeldUp = false;
  private isClosed = false;
  private mergeTimer: NodeJS.Timeout | undefined;
  private lastStampMs = 0;

  constructor(
    private readonly environment: Environment,
    options: StorageOptions,
  ) {
    this.tables = new CacheTables(environment, options);
    this.pageCounts = this.tables.pageCounts();
    this.log = new CacheLog(environment.dataDir);
    for (const change of this.log.read()) this.remember(change);
  }

  get(key: string): Promise<Buffer | null> {
    return this.environment.read(() => this.getNow(key));
  }

  claim({ key, token }: Claim): Promise<ClaimResult> {
    return this.environment.read(() => {
      const value = this.getNow(key);
      if (value) return { kind: 'cached', value };
      if ((this.claims.get(key) ?? token) !== token) return { kind: 'taken' };
      this.environment.checkRoom(this.isMergeHeldUp ? this.mergeNeeds() : {});
      this.claims.set(key, token);
      return { kind: 'granted', hasPages: this.pageCounts.has(key) };
    });
  }

  async release({ key, token }: Claim): Promise<void> {
    if (this.claims.get(key) === token) this.claims.delete(key);
  }

  async put(key: string, value: Buffer): Promise<void> {
    // Stamps always rise, so that values put within one millisecond are still evicted in order.
    this.lastStampMs = Math.max(Date.now(), this.lastStampMs + 0.001);
    await this.batcher.add({ key, storedMs: this.lastStampMs, value }, false);
    this.claims.delete(key);
  }

  pages(key: string): Promise<string[]> {
    return this.merge(() => this.tables.pages(key));
  }

  async setPage({ key, token }: Claim, position: number, page: string | null): Promise<boolean> {
    if ((this.claims.get(key) ?? token) !== token || position > (this.pageCounts.get(key) ?? 0)) return false;
    await this.batcher.add({ key, storedMs: Date.now(), position, page }, true);
    return true;
  }

  keys(prefix: string): Promise<string[]> {
    return this.merge(() => this.tables.keys(prefix));
  }

  async drop(prefix: string): Promise<number> {
    const dropSome = (): number => {
      for (const key of this.pageCounts.keys()) if (key.startsWith(prefix)) this.pageCounts.delete(key);
      return this.tables.dropSome(prefix);
    };
    for (let dropped = 0; ; ) {
      const count = await this.merge(dropSome);
      dropped += count;
      if (count < BATCH) return dropped;
    }
  }

  async sweep(): Promise<void> {
    await this.merge(() => {
      for (const [key, count] of this.pageCounts) {
        if (!this.claims.has(key) && this.tables.dropExpiredPages(key, count)) this.pageCounts.delete(key);
      }
    });
    while (await this.merge(() => this.tables.evictSome()));
  }

  /** What cannot be merged stays in the log for the next start. */
  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.mergeTimer);
    await this.merge(() => {}, this.mergeNeeds()).catch(() => {});
    this.log.seal();
  }

  private getNow(key: string): Buffer | null {
    const change = this.unmergedValues.get(key);
    if (!change) return this.tables.get(key);
    return this.tables.isFresh(change.storedMs) ? change.value : null;
  }

  private keep(changes: readonly CacheChange[]): void {
    const bytes = changes.reduce((sum, change) => sum + bytesOf(change), 0);
    this.environment.writeBeside(() => this.log.append(changes), bytes);
    for (const change of changes) this.remember(change);
    if (this.unmergedBytes >= MERGE_BYTES && !this.isMergeUnderWay) this.mergeUnasked();
  }

  private remember(change: CacheChange): void {
    const { key } = change;
    this.unmerged.push(change);
    this.unmergedBytes += bytesOf(change);
    if ('value' in change) this.unmergedValues.set(key, change);
    const pageCount = 'value' in change ? 0 : change.position + Number(change.page !== null);
    if (pageCount > 0) this.pageCounts.set(key, pageCount);
    else this.pageCounts.delete(key);
    this.mergeSoon();
  }

  private mergeSoon(): void {
    if (!this.isClosed) this.mergeTimer ??= setTimeout(() => this.mergeUnasked(), MERGE_MS).unref();
  }

  private mergeUnasked(): void {
    clearTimeout(this.mergeTimer);
    this.mergeTimer = undefined;
    this.isMergeUnderWay = true;
    this.merge(() => {}, this.mergeNeeds())
      .catch(() => {
        this.isMergeHeldUp = true;
        this.mergeSoon();
      })
      .finally(() => (this.isMergeUnderWay = false));
  }

  /** Not urgent: the log keeps the changes meanwhile, so the last of a disk is left to checkpoints. */
  private mergeNeeds(): WriteNeeds {
    return { bytes: this.unmergedBytes + this.tables.copiedBytes(this.unmerged.length) };
  }

  /** Brings the tables up to date, and runs `action` in the same transaction. */
  private merge<T>(action: () => T, needs: WriteNeeds = URGENT): Promise<T> {
    this.batcher.flush();
    const merged = this.lastMerge.then(() => this.mergeNow(action, needs));
    this.lastMerge = merged.catch(() => {});
    return merged;
  }

  private async mergeNow<T>(action: () => T, needs: WriteNeeds): Promise<T> {
    const { result, count, clearLog } = await this.environment.write(() => {
      const { length } = this.unmerged;
      this.tables.apply(this.unmerged);
      if (length > 0) this.tables.evictSome(BATCH + length);
      return { result: action(), count: length, clearLog: this.log.seal() };
    }, needs);
    for (const change of this.unmerged.splice(0, count)) {
      this.unmergedBytes -= bytesOf(change);
      if (this.unmergedValues.get(change.key) === change) this.unmergedValues.delete(change.key);
    }
    this.isMergeHeldUp = false;
    clearLog();
    return result;
  }
}

function bytesOf(change: CacheChange): number {
  return ENTRY_OVERHEAD_BYTES + ('value' in change ? change.value.length : (change.page?.length ?? 0));
}
