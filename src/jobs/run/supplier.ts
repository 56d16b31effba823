import { setMaxListeners } from 'node:events';
import { sleepOrAbort } from '../../async/waiting.js';
import type { Supplier } from '../../estimation/drive/fetcher.js';
import type { AccountId, Answer, Draw, Lookup, Query } from '../../graph/lookup.js';
import type { FetchContext, ListRequest, Source, SourceWait } from '../../sources/source.js';
import { retryStorage } from '../../storage/retry.js';
import type { Reader } from '../cache/neighbor-cache.js';
import { FetchSpan } from '../fetched.js';
import type { JobWait } from '../job.js';
import type { JobRecord } from '../stored/record.js';
import { gravestWait } from './source-wait.js';
import type { WorkerContext } from './worker-context.js';

/** More than a crawl's walkers want at once, so the source's limit is what holds a job back. */
const MAX_IN_FLIGHT = 64;

/** After this long with no list, a job that waits on the fetches of others shows the source's own wait. */
const STALL_MS = 1000;
const NOTE_MS = 20;

/** A run's way to its source through the cache: what that has cost, and what it waits for. */
export class JobSupplier implements Supplier {
  readonly concurrency = MAX_IN_FLIGHT;
  requests: number;
  cacheHits: number;
  /** Absent for a job that an earlier version began, which kept no such account. */
  readonly span?: FetchSpan;
  private readonly reader: Reader;
  private readonly inFlight = new Set<Promise<unknown>>();
  private readonly waits = new Map<FetchContext, SourceWait>();
  private readonly halt = new AbortController();
  private lastArrivalMs = performance.now();
  private isNoting = false;
  private readable?: AccountId;

  constructor(
    private readonly worker: WorkerContext,
    private readonly source: Source,
    private readonly job: JobRecord,
    private readonly fail: (error: unknown) => void,
  ) {
    this.requests = job.progress.requests;
    this.cacheHits = job.progress.cacheHits;
    const { startedAt, createdAt, maxCacheAgeSeconds = Infinity, labelsKey } = job;
    const oldestMs = Date.parse(startedAt ?? createdAt) - 1000 * maxCacheAgeSeconds;
    this.reader = { job: job.imported?.job ?? job.id, oldestMs, labelsKey };
    if (job.fetched || job.progress.lookups === 0) this.span = new FetchSpan(this.reader.job, job.fetched);
    if (job.progress.steps > 0) this.readable = job.accounts?.[0];
    setMaxListeners(0, this.halt.signal);
  }

  get requestsLeft(): number {
    return (this.job.stop.requests ?? Infinity) - this.requests;
  }

  get isSpent(): boolean {
    return this.requestsLeft <= 0;
  }

  resolve(handle: string): Promise<AccountId | null> {
    return this.withContext((context) =>
      this.worker.cache.resolve(this.source, handle, this.reader, context),
    );
  }

  lookUp(id: AccountId, maxPages: number): Promise<Lookup | null> {
    const { cache, observer } = this.worker;
    return this.obtain(async (context) => {
      const request = this.requestFor(maxPages);
      const { value, isHit, origin } = await cache.lookUp(this.source, id, request, this.reader, context);
      this.span?.add(origin, true);
      if (isHit) this.cacheHits++;
      if (value.kind === 'listed') this.readable = id;
      observer?.lookedUp(this.source.name, isHit ? 'hit' : 'miss');
      return value;
    });
  }

  answer(query: Query): Promise<Answer | null> {
    return this.obtain(async (context) => {
      const { value, origin } = await this.worker.cache.answer(this.source, query, this.reader, context);
      this.span?.add(origin, false);
      return value;
    });
  }

  draw(seed: number): Promise<Draw | null> {
    return this.obtain((context) => this.worker.cache.draw(this.source, seed, this.reader, context));
  }

  /** Whoever mends a start account must be able to try again. */
  forget(id: AccountId): Promise<void> {
    return this.worker.cache.forget(this.source, id, this.requestFor(Infinity));
  }

  /** Starts no further request. Resolves when those already sent have been answered and kept. */
  async stop(): Promise<void> {
    this.halt.abort();
    await Promise.allSettled(this.inFlight);
    await this.worker.cache.settled();
  }

  async wait(): Promise<JobWait | null> {
    const waits = [...this.waits.values()];
    if (waits.length === 0 && performance.now() - this.lastArrivalMs > STALL_MS) {
      const status = await this.source.status().catch(() => null);
      if (status?.waiting) waits.push(status.waiting);
    }
    return gravestWait(this.source.name, waits);
  }

  /** A plan of format 1 has no `paging`, and its walk no use for outlines. */
  private requestFor(maxPages: number): ListRequest {
    const { edges, paging } = this.job.plan;
    return { edges, maxPages: paging && Math.min(maxPages, paging.maxPages) };
  }

  private async obtain<T>(call: (context: FetchContext) => Promise<T>): Promise<T | null> {
    const obtaining = this.withContext(call);
    this.inFlight.add(obtaining);
    try {
      const value = await obtaining;
      this.lastArrivalMs = performance.now();
      return value;
    } catch (error) {
      if (!this.halt.signal.aborted && !this.isSpent) this.fail(error);
      return null;
    } finally {
      this.inFlight.delete(obtaining);
    }
  }

  private async withContext<T>(call: (context: FetchContext) => Promise<T>): Promise<T> {
    const { signal } = this.halt;
    const context: FetchContext = {
      signal,
      owner: this.job.id,
      readable: this.readable,
      oldestMs: this.reader.oldestMs,
      onRequest: () => this.countRequest(),
      onWait: (wait) => (wait ? this.waits.set(context, wait) : this.waits.delete(context)),
    };
    try {
      return await retryStorage(() => call(context), signal);
    } finally {
      this.waits.delete(context);
    }
  }

  private countRequest(): void {
    if (this.isSpent) throw new Error('The job has made all its requests.');
    this.requests++;
    void this.noteRequests();
    // The fetches that wait for a turn will never get to use it. This last request goes out first.
    if (this.isSpent) setImmediate(() => this.halt.abort());
  }

  /** Keeps the stored count close behind, one write at a time. The next checkpoint makes up for a failure. */
  private async noteRequests(): Promise<void> {
    if (this.isNoting) return;
    this.isNoting = true;
    for (let noted = 0; noted < this.requests; ) {
      noted = this.requests;
      await this.worker.storage.jobs.noteRequests(this.job.id, noted).catch(() => {});
      await sleepOrAbort(NOTE_MS, this.halt.signal);
    }
    this.isNoting = false;
  }
}
