import { rmSync } from 'node:fs';
import type { Database } from 'lmdb';
import { type CacheStore, type Claim, type ClaimResult, ENTRY_OVERHEAD_BYTES } from '../cache-store.js';
import type { StorageOptions } from '../storage.js';
import type { Environment } from './environment.js';
import { findOldLogs, type LoggedChange, readOldLog } from './old-cache-log.js';

/** A value is stored after the time at which it was put, as a double. */
const STAMP_BYTES = 8;
/** The most entries that one transaction removes, since it holds up the event loop. */
const BATCH = 1000;

/** Claims live in memory, since the data directory has one process. */
export class EmbeddedCacheStore implements CacheStore {
  private readonly values: Database<Buffer, string>;
  private readonly ages: Database<true, [storedMs: number, key: string]>;
  private readonly pageTable: Database<{ page: string; storedMs: number }, [key: string, position: number]>;
  private readonly totals: Database<number, 'bytes'>;
  private readonly claims = new Map<string, string>();
  private lastStampMs = 0;
  private merged: Promise<void> | undefined;

  constructor(
    private readonly environment: Environment,
    private readonly options: StorageOptions,
  ) {
    this.values = environment.table('cache-values', 'binary');
    this.ages = environment.table('cache-ages', 'json');
    this.pageTable = environment.table('cache-pages', 'json');
    this.totals = environment.table('cache-totals', 'json');
  }

  get(key: string): Promise<Buffer | null> {
    return this.read(() => this.getNow(key));
  }

  storedAt(key: string): Promise<number | null> {
    return this.read(() => this.values.getBinary(key)?.readDoubleLE() ?? null);
  }

  claim({ key, token, isReplacing }: Claim): Promise<ClaimResult> {
    return this.read(() => {
      const value = !isReplacing && this.getNow(key);
      if (value) return { kind: 'cached', value };
      if ((this.claims.get(key) ?? token) !== token) return { kind: 'taken' };
      this.environment.checkRoom({});
      this.claims.set(key, token);
      return { kind: 'granted', hasPages: this.pageTable.doesExist([key, 0]) };
    });
  }

  async release({ key, token }: Claim): Promise<void> {
    if (this.claims.get(key) === token) this.claims.delete(key);
  }

  async put(key: string, value: Buffer): Promise<void> {
    await this.write(() => {
      // Stamps always rise, so that values put within one millisecond are still evicted in order.
      this.lastStampMs = Math.max(Date.now(), this.lastStampMs + 0.001);
      this.insert(key, value, this.lastStampMs);
      this.evictSome();
    }, value.length);
    this.claims.delete(key);
  }

  pages(key: string): Promise<string[]> {
    return this.read(() => {
      const range = this.pageTable.getRange({ start: [key, 0], end: [key, Number.MAX_SAFE_INTEGER] });
      const pages = [...range].map(({ value }) => value);
      return this.isFresh(pages.at(-1)?.storedMs ?? 0) ? pages.map(({ page }) => page) : [];
    });
  }

  setPage({ key, token }: Claim, position: number, page: string | null): Promise<boolean> {
    return this.write(
      () => (this.claims.get(key) ?? token) === token && this.insertPage(key, position, page, Date.now()),
      page?.length,
    );
  }

  keys(prefix: string): Promise<string[]> {
    return this.read(() => [...this.values.getKeys(under(prefix))]);
  }

  async drop(prefix: string): Promise<number> {
    const dropSome = (): number => {
      for (const key of [...this.pageTable.getKeys(under(prefix))]) this.pageTable.remove(key);
      const keys = [...this.values.getKeys({ ...under(prefix), limit: BATCH })];
      for (const key of keys) this.remove(key);
      return keys.length;
    };
    for (let dropped = 0; ; ) {
      const count = await this.write(dropSome);
      dropped += count;
      if (count < BATCH) return dropped;
    }
  }

  async sweep(): Promise<void> {
    await this.write(() => {
      for (const [key, last] of new Map(this.pageTable.getKeys())) {
        const isKept = this.claims.has(key) || this.isFresh(this.pageTable.get([key, last])?.storedMs ?? 0);
        if (!isKept) this.cutPages(key, 0);
      }
    });
    while (await this.write(() => this.evictSome()));
  }

  /** Every call waits for this. While the disk is too full for it, they fail and the logs stay. */
  mergeOldLogs(): Promise<void> {
    const merge = async (): Promise<void> => {
      for (const path of findOldLogs(this.environment.dataDir)) {
        const changes = readOldLog(path);
        await this.environment.write(() => this.replay(changes), { isUrgent: true });
        rmSync(path);
      }
    };
    this.merged ??= merge().catch((error) => {
      this.merged = undefined;
      throw error;
    });
    return this.merged;
  }

  private async read<T>(action: () => T): Promise<T> {
    await this.mergeOldLogs();
    return this.environment.read(action);
  }

  /** Only a claim starts new spending. What has been paid for is kept, and room can be made, even when full. */
  private async write<T>(action: () => T, bytes = 0): Promise<T> {
    await this.mergeOldLogs();
    return this.environment.write(action, { bytes, isUrgent: true });
  }

  private replay(changes: readonly LoggedChange[]): void {
    for (const change of changes) {
      if ('value' in change) this.insert(change.key, change.value, change.storedMs);
      else this.insertPage(change.key, change.position, change.page, change.storedMs);
    }
    this.evictSome();
  }

  private getNow(key: string): Buffer | null {
    const entry = this.values.getBinary(key);
    return entry && this.isFresh(entry.readDoubleLE()) ? entry.subarray(STAMP_BYTES) : null;
  }

  private isFresh(storedMs: number): boolean {
    return storedMs + this.options.cacheLifetimeMs > Date.now();
  }

  private insert(key: string, value: Buffer, storedMs: number): void {
    const entry = Buffer.allocUnsafe(STAMP_BYTES + value.length);
    entry.writeDoubleLE(storedMs);
    entry.set(value, STAMP_BYTES);
    this.remove(key);
    this.values.put(key, entry);
    this.ages.put([storedMs, key], true);
    this.addBytes(value.length + ENTRY_OVERHEAD_BYTES);
    this.cutPages(key, 0);
  }

  private insertPage(key: string, position: number, page: string | null, storedMs: number): boolean {
    if (position > 0 && !this.pageTable.doesExist([key, position - 1])) return false;
    this.cutPages(key, position);
    if (page !== null) this.pageTable.put([key, position], { page, storedMs });
    return true;
  }

  /** True while there is more to evict. */
  private evictSome(): boolean {
    for (let evicted = 0; evicted < BATCH; evicted++) {
      const [oldest] = [...this.ages.getKeys({ limit: 1 })];
      if (!oldest) return false;
      const fits = (this.totals.get('bytes') ?? 0) <= this.options.cacheMaxBytes;
      if (fits && this.isFresh(oldest[0])) return false;
      this.remove(oldest[1]);
    }
    return true;
  }

  private remove(key: string): void {
    const entry = this.values.getBinary(key);
    if (!entry) return;
    this.values.remove(key);
    this.ages.remove([entry.readDoubleLE(), key]);
    this.addBytes(STAMP_BYTES - entry.length - ENTRY_OVERHEAD_BYTES);
  }

  private addBytes(bytes: number): void {
    this.totals.put('bytes', (this.totals.get('bytes') ?? 0) + bytes);
  }

  private cutPages(key: string, position: number): void {
    for (let page = position; this.pageTable.doesExist([key, page]); page++)
      this.pageTable.remove([key, page]);
  }
}

/** A tilde sorts after every character of a key. */
function under(prefix: string): { start: string; end: string } {
  return { start: prefix, end: `${prefix}~` };
}
