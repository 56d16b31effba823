import type { PageLog } from '../../sources/source.js';
import type { CacheStore, Claim } from '../../storage/cache-store.js';
import { EVEN_WHEN_FULL, retryStorage } from '../../storage/retry.js';

/** Another fetch has taken over this list, or its pages were purged. */
export class ClaimLostError extends Error {
  override readonly name = 'ClaimLostError';
}

/** The first page is wrapped in the time at which its fetch began. Pages stored by earlier versions have none. */
const DATED = /^\["dated",(\d+),(.*)\]$/s;

/**
 * The pages under one claim. Each is written while the next is being fetched. A page has been paid for, so its
 * write waits for storage until the whole worker closes.
 */
export class StoredPages implements PageLog {
  /** When the fetch began that these pages belong to. */
  fromMs = Date.now();
  private length = 0;
  private lastWrite: Promise<void> = Promise.resolve();

  constructor(
    private readonly cache: CacheStore,
    private readonly claim: Claim,
    private readonly hadPages: boolean,
    /** Pages that may be older than this are passed over, and replaced. */
    private readonly oldestMs: number,
    private readonly closing: AbortSignal,
  ) {}

  async read(): Promise<string[]> {
    const pages = this.hadPages ? await this.cache.pages(this.claim.key) : [];
    const [, time, first = pages[0]] = DATED.exec(pages[0] ?? '') ?? [];
    if (pages.length === 0 || Number(time ?? 0) < this.oldestMs) return [];
    if (time) this.fromMs = Number(time);
    this.length = pages.length;
    return pages.with(0, first);
  }

  append(page: string): Promise<void> {
    return this.startWrite(this.length, this.length === 0 ? `["dated",${this.fromMs},${page}]` : page);
  }

  clear(): Promise<void> {
    this.fromMs = Date.now();
    return this.startWrite(0, null);
  }

  /** Resolves when no write is under way, whatever came of the last. */
  settled(): Promise<void> {
    return this.lastWrite.catch(() => {});
  }

  private async startWrite(position: number, page: string | null): Promise<void> {
    await this.lastWrite;
    this.length = page === null ? position : position + 1;
    this.lastWrite = this.write(position, page);
    void this.settled();
  }

  private async write(position: number, page: string | null): Promise<void> {
    const isKept = await retryStorage(
      () => this.cache.setPage(this.claim, position, page),
      this.closing,
      EVEN_WHEN_FULL,
    );
    if (!isKept) throw new ClaimLostError();
  }
}
