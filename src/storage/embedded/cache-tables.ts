import type { Database } from 'lmdb';
import { ENTRY_OVERHEAD_BYTES } from '../cache-store.js';
import type { StorageOptions } from '../storage.js';
import type { CacheChange, PageChange, ValueChange } from './cache-log.js';
import type { Environment } from './environment.js';

/** A value is stored after the time at which it was put, as a double. */
const STAMP_BYTES = 8;
/** The most entries that one transaction removes, since it holds up the event loop. */
export const BATCH = 1000;
const LMDB_PAGE_BYTES = 4096;

/** The cache in LMDB. Whatever changes it must be called within a transaction. */
export class CacheTables {
  private readonly values: Database<Buffer, string>;
  private readonly ages: Database<true, [storedMs: number, key: string]>;
  private readonly pageTable: Database<{ page: string; storedMs: number }, [key: string, position: number]>;
  private readonly totals: Database<number, 'bytes'>;

  constructor(
    environment: Environment,
    private readonly options: StorageOptions,
  ) {
    this.values = environment.table('cache-values', 'binary');
    this.ages = environment.table('cache-ages', 'json');
    this.pageTable = environment.table('cache-pages', 'json');
    this.totals = environment.table('cache-totals', 'json');
  }

  isFresh(storedMs: number): boolean {
    return storedMs + this.options.cacheLifetimeMs > Date.now();
  }

  get(key: string): Buffer | null {
    const entry = this.values.getBinary(key);
    return entry && this.isFresh(entry.readDoubleLE()) ? entry.subarray(STAMP_BYTES) : null;
  }

  keys(prefix: string): string[] {
    return [...this.values.getKeys(under(prefix))];
  }

  pages(key: string): string[] {
    const range = this.pageTable.getRange({ start: [key, 0], end: [key, Number.MAX_SAFE_INTEGER] });
    const pages = [...range].map(({ value }) => value);
    return this.isFresh(pages.at(-1)?.storedMs ?? 0) ? pages.map(({ page }) => page) : [];
  }

  /** How many pages each unfinished list has. */
  pageCounts(): Map<string, number> {
    return new Map(this.pageTable.getKeys().map(([key, position]) => [key, position + 1] as const));
  }

  /** About how much of the tables a transaction copies. Keys are scattered, so each change is on its own page. */
  copiedBytes(changes: number): number {
    return Math.min(changes * LMDB_PAGE_BYTES, this.totals.get('bytes') ?? 0);
  }

  /** Changes that were applied once may be applied again. */
  apply(changes: readonly CacheChange[]): void {
    const values = new Map<string, ValueChange>();
    const pages: PageChange[] = [];
    // A value ends whatever came before it under its key.
    for (const change of changes.toReversed()) {
      if (values.has(change.key)) continue;
      if ('value' in change) values.set(change.key, change);
      else pages.push(change);
    }
    let bytes = 0;
    for (const change of [...values.values()].reverse()) bytes += this.insert(change);
    if (bytes > 0) this.addBytes(bytes);
    for (const change of pages.reverse()) this.setPage(change);
  }

  /** Drops the pages under a prefix and up to `BATCH` values. Gives the number of values. */
  dropSome(prefix: string): number {
    for (const key of [...this.pageTable.getKeys(under(prefix))]) this.pageTable.remove(key);
    const keys = [...this.values.getKeys({ ...under(prefix), limit: BATCH })];
    for (const key of keys) this.remove(key);
    return keys.length;
  }

  /** Says whether the key's pages had expired, and so were dropped. */
  dropExpiredPages(key: string, count: number): boolean {
    if (this.isFresh(this.pageTable.get([key, count - 1])?.storedMs ?? 0)) return false;
    this.cutPages(key, 0);
    return true;
  }

  /** True while there is more to evict. */
  evictSome(most = BATCH): boolean {
    for (let evicted = 0; evicted < most; evicted++) {
      const [oldest] = [...this.ages.getKeys({ limit: 1 })];
      if (!oldest) return false;
      const fits = (this.totals.get('bytes') ?? 0) <= this.options.cacheMaxBytes;
      if (fits && this.isFresh(oldest[0])) return false;
      this.remove(oldest[1]);
    }
    return true;
  }

  /** Gives what the entry is charged. */
  private insert({ key, storedMs, value }: ValueChange): number {
    const entry = Buffer.allocUnsafe(STAMP_BYTES + value.length);
    entry.writeDoubleLE(storedMs);
    entry.set(value, STAMP_BYTES);
    this.remove(key);
    this.values.put(key, entry);
    this.ages.put([storedMs, key], true);
    this.cutPages(key, 0);
    return value.length + ENTRY_OVERHEAD_BYTES;
  }

  private setPage({ key, storedMs, position, page }: PageChange): void {
    if (position > 0 && !this.pageTable.doesExist([key, position - 1])) return;
    this.cutPages(key, position);
    if (page !== null) this.pageTable.put([key, position], { page, storedMs });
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
