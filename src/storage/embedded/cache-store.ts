import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from 'lmdb';
import { type CacheStore, type Claim, type ClaimResult, ENTRY_OVERHEAD_BYTES } from '../cache-store.js';
import type { StorageOptions } from '../storage.js';
import type { Environment } from './environment.js';

/** A value is stored after the time at which it was put, as a double. */
const STAMP_BYTES = 8;
/** The most entries that one transaction removes, since it holds up the event loop. */
const BATCH = 1000;
/** Values that come within this time share a transaction, which costs more than many of them do. */
const GATHER_MS = 10;
const URGENT = { isUrgent: true };

/** Claims live in memory, since the data directory has one process. */
export class EmbeddedCacheStore implements CacheStore {
  private readonly values: Database<Buffer, string>;
  private readonly ages: Database<true, [storedMs: number, key: string]>;
  private readonly pageTable: Database<{ page: string; storedMs: number }, [key: string, position: number]>;
  private readonly totals: Database<number, 'bytes'>;
  private readonly claims = new Map<string, string>();
  private gathered = new Map<string, Buffer>();
  private nextWrite: Promise<void> | undefined;
  private lastStampMs = 0;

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
    return this.environment.read(() => this.getNow(key));
  }

  claim({ key, token }: Claim): Promise<ClaimResult> {
    return this.environment.read(() => {
      const value = this.getNow(key);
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
    this.gathered.set(key, value);
    this.nextWrite ??= sleep(GATHER_MS).then(() => this.writeGathered());
    await this.nextWrite;
    this.claims.delete(key);
  }

  pages(key: string): Promise<string[]> {
    return this.environment.read(() => {
      const pages = [
        ...this.pageTable.getRange({ start: [key, 0], end: [key, Number.MAX_SAFE_INTEGER] }),
      ].map(({ value }) => value);
      return this.isFresh(pages.at(-1)?.storedMs ?? 0) ? pages.map(({ page }) => page) : [];
    });
  }

  setPage({ key, token }: Claim, position: number, page: string | null): Promise<boolean> {
    return this.environment.write(
      () => {
        if ((this.claims.get(key) ?? token) !== token) return false;
        if (position > 0 && !this.pageTable.doesExist([key, position - 1])) return false;
        this.cutPages(key, position);
        if (page !== null) this.pageTable.put([key, position], { page, storedMs: Date.now() });
        return true;
      },
      { bytes: page?.length, isUrgent: true },
    );
  }

  keys(prefix: string): Promise<string[]> {
    return this.environment.read(() => [...this.values.getKeys(under(prefix))]);
  }

  async drop(prefix: string): Promise<number> {
    await this.nextWrite?.catch(() => {});
    const dropSome = () => {
      for (const key of [...this.pageTable.getKeys(under(prefix))]) this.pageTable.remove(key);
      const keys = [...this.values.getKeys({ ...under(prefix), limit: BATCH })];
      for (const key of keys) this.remove(key);
      return keys.length;
    };
    for (let dropped = 0; ; ) {
      const count = await this.environment.write(dropSome, URGENT);
      dropped += count;
      if (count < BATCH) return dropped;
    }
  }

  async sweep(): Promise<void> {
    await this.environment.write(() => {
      const lastPositions = new Map(this.pageTable.getKeys());
      for (const [key, position] of lastPositions) {
        const isKept =
          this.claims.has(key) || this.isFresh(this.pageTable.get([key, position])?.storedMs ?? 0);
        if (!isKept) this.cutPages(key, 0);
      }
    }, URGENT);
    while (await this.environment.write(() => this.evictSome(), URGENT));
  }

  private writeGathered(): Promise<void> {
    const values = this.gathered;
    this.gathered = new Map();
    this.nextWrite = undefined;
    const bytes = [...values.values()].reduce((sum, value) => sum + value.length + ENTRY_OVERHEAD_BYTES, 0);
    return this.environment.write(
      () => {
        for (const [key, value] of values) this.insert(key, value);
        this.addBytes(bytes);
        this.evictSome();
      },
      { bytes, isUrgent: true },
    );
  }

  private insert(key: string, value: Buffer): void {
    // Stamps always rise, so that values put within one millisecond are still evicted in order.
    this.lastStampMs = Math.max(Date.now(), this.lastStampMs + 0.001);
    const entry = Buffer.allocUnsafe(STAMP_BYTES + value.length);
    entry.writeDoubleLE(this.lastStampMs);
    entry.set(value, STAMP_BYTES);
    this.remove(key);
    this.values.put(key, entry);
    this.ages.put([this.lastStampMs, key], true);
    this.cutPages(key, 0);
  }

  private getNow(key: string): Buffer | null {
    const entry = this.values.getBinary(key);
    return entry && this.isFresh(entry.readDoubleLE()) ? entry.subarray(STAMP_BYTES) : null;
  }

  private isFresh(storedMs: number): boolean {
    return storedMs + this.options.cacheLifetimeMs > Date.now();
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
function under(prefix: string) {
  return { start: prefix, end: `${prefix}~` };
}
