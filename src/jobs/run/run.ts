import { addAbortListener } from 'node:events';
import type { Logger } from 'pino';
import { sleepOrAbort, untilAborted } from '../../async/waiting.js';
import { driveCrawl } from '../../estimation/drive/fetcher.js';
import { isFault } from '../../storage/error.js';
import { EVEN_WHEN_FULL, retryStorage } from '../../storage/retry.js';
import { readStoredPoints } from '../estimates/history.js';
import { LiveEstimates } from '../estimates/live.js';
import { type Hold, idBytesIn } from '../memory.js';
import type { JobRecord } from '../stored/record.js';
import { restoreCrawl } from '../stored/restore.js';
import { Checkpointer, type Work } from './checkpointer.js';
import { type Ending, endingOf, fieldsAfter, INTERRUPTED, paused } from './ending.js';
import { findSource } from './find-source.js';
import { beatUntil } from './heartbeat.js';
import { type Lease, SupersededError } from './lease.js';
import { buildTables, type StartedCrawl, startCrawl, startFailure } from './start-crawl.js';
import { JobSupplier } from './supplier.js';
import type { WorkerContext } from './worker-context.js';

/** How long an ending run waits for replies to the requests it has sent. Later ones still reach the cache. */
const SETTLE_MS = 2000;

/** One stretch of work on one job by one worker, from its last checkpoint to the next stop. */
export class Run {
  readonly checkpointer: Checkpointer;
  restoreMs = 0;
  private hold: Hold | undefined;
  private ending: Ending | null = null;
  private readonly halt = new AbortController();
  /** Aborts when only the last checkpoint is worth waiting for. */
  private readonly hurry = new AbortController();
  /** The walk has stood still since the latest estimates were made. */
  private isEstimated = false;
  private settling: Promise<void> | undefined;

  constructor(
    readonly worker: WorkerContext,
    readonly lease: Lease,
    readonly logger: Logger,
  ) {
    this.checkpointer = new Checkpointer(worker, lease, (segment) => this.grow(segment));
  }

  get isEnding(): boolean {
    return this.ending !== null;
  }

  /** The first ending stands, unless a later one is a fault that the user must hear of. */
  end(ending: Ending): void {
    if (this.ending === null || ('error' in ending && this.ending.kind === 'interrupted'))
      this.ending = ending;
    this.checkpointer.stopClock();
    this.halt.abort();
    void this.checkpointer.supplier?.stop();
  }

  fail(error: unknown): void {
    if (error instanceof SupersededError) this.hurryUp();
    else if (!this.hurry.signal.aborted) this.end(this.endingFor(error));
  }

  /** Throws `SupersededError` if the job is no longer this run's, and `StorageError` if it had to give up. */
  async execute(): Promise<void> {
    const onClosing = addAbortListener(this.worker.closing, () => this.hurryUp());
    const beating = new AbortController();
    const heartbeat = beatUntil(this, beating.signal);
    let ending: Ending;
    try {
      if (this.lease.record.state !== 'running') this.end(INTERRUPTED);
      await this.work().catch((error) => this.fail(error));
      ending = await this.windDown();
    } finally {
      beating.abort();
      await heartbeat;
      this.hold?.release();
      onClosing[Symbol.dispose]();
    }
    await retryStorage(() => this.release(ending), this.worker.closing, EVEN_WHEN_FULL);
  }

  private async work(): Promise<void> {
    const { record } = this.lease;
    const { jobs } = this.worker.storage;
    const { signal } = this.hurry;
    await buildTables(record.plan.sizes);
    const points = await retryStorage(() => readStoredPoints(jobs, record.id), signal);
    const crawl = await retryStorage(() => restoreCrawl(jobs, record, signal, this.newHold()), signal);
    this.restoreMs = this.checkpointer.elapsedMs;
    const begin = (started: StartedCrawl): Work => {
      const estimates = new LiveEstimates(
        this.worker.pool,
        started.crawl,
        points,
        () => this.checkpointer.progress,
      );
      this.checkpointer.work = { ...started, estimates };
      return this.checkpointer.work;
    };
    let work = crawl && record.accounts && begin({ crawl, accounts: record.accounts });
    if (this.isEnding) return;
    const source = await retryStorage(() => findSource(this.worker.sources, this.lease), signal);
    if ('kind' in source) return this.end(source);
    if (this.isEnding) return;

    const supplier = new JobSupplier(this.worker, source, this.lease.record, (error) => this.fail(error));
    this.checkpointer.supplier = supplier;
    void this.stopOnTime(record);
    if (work === null) {
      const started = await untilAborted(startCrawl(record, supplier), this.halt.signal);
      if (started === undefined || this.isEnding) return;
      if ('kind' in started) return this.end(started);
      work = begin(started);
    }
    const ending = await this.walk(work, supplier).catch((error) => {
      // A step that threw may be half taken, and must not be saved.
      this.checkpointer.work = null;
      throw error;
    });
    if (ending) this.end(ending);
    if (ending?.kind === 'failed') for (const id of work.accounts) await supplier.forget(id);
  }

  /** Each attempt to restore the crawl counts its memory from nothing. */
  private newHold(): Hold {
    this.hold?.release();
    this.hold = this.worker.memory.forRunning((error) => this.fail(error), this.lease.record.deaths);
    return this.hold;
  }

  private grow(segment: Uint8Array): void {
    try {
      this.hold?.add(segment.length, idBytesIn(segment));
    } catch (error) {
      this.fail(error);
    }
  }

  /** Null when the run was ended from outside. */
  private async walk(work: Work, supplier: JobSupplier): Promise<Ending | null> {
    const { crawl, estimates } = work;
    const { stop } = this.lease.record;
    const { signal } = this.halt;
    const end = await driveCrawl(crawl, supplier, {
      stop,
      signal,
      measure: async () => {
        await untilAborted(estimates.refresh(), signal);
        return signal.aborted ? null : (estimates.latest?.relativeError ?? null);
      },
      onPause: () => {
        const isAtLimit = stop.lookups === undefined && crawl.progress.lookups >= this.worker.maxLookups;
        if (isAtLimit) this.end({ kind: 'completed', stoppedBy: 'lookups' });
      },
    });
    if (end === null) {
      if (this.ending?.kind !== 'completed' || this.ending.stoppedBy !== 'seconds') return null;
      await this.settle(supplier);
      crawl.drain();
      return null;
    }
    // A frame that has run dry can be mended, and the crawl so far must not be lost to it.
    if (end.kind === 'failed' && end.code === 'frame-empty' && crawl.progress.steps > 0)
      return paused(end.code, end.message);
    if (end.kind === 'failed')
      return startFailure(this.lease.record, work, { code: end.code, message: end.message });
    this.isEstimated = end.reason === 'relativeError';
    return { kind: 'completed', stoppedBy: end.reason };
  }

  private async stopOnTime({ stop, runningSeconds }: JobRecord): Promise<void> {
    if (stop.seconds === undefined) return;
    const limitMs = (stop.seconds - runningSeconds) * 1000;
    while (!this.isEnding && this.checkpointer.elapsedMs < limitMs) {
      await sleepOrAbort(limitMs - this.checkpointer.elapsedMs, this.halt.signal);
    }
    this.end({ kind: 'completed', stoppedBy: 'seconds' });
  }

  /** Takes in what is on its way and brings the estimates up to date. Gives the ending to record. */
  private async windDown(): Promise<Ending> {
    const ending = this.ending ?? INTERRUPTED;
    const { supplier, work } = this.checkpointer;
    if (ending.kind === 'paused') await this.announce(ending);
    if (supplier) await this.settle(supplier);
    if (work === null || ending.kind === 'failed') return ending;
    try {
      const { signal } = this.hurry;
      if (!this.isEstimated && !signal.aborted) await untilAborted(work.estimates.refresh(), signal);
      work.estimates.abandon();
      work.estimates.restamp();
      return signal.aborted && ending.kind === 'completed' ? INTERRUPTED : ending;
    } catch (error) {
      return this.endingFor(error);
    }
  }

  private settle(supplier: JobSupplier): Promise<void> {
    this.settling ??= untilAborted(supplier.stop(), AbortSignal.timeout(SETTLE_MS));
    return this.settling;
  }

  /** Writes the last checkpoint and lets go of the job. A job at fault is not taken up again for its estimates. */
  private async release(ending: Ending): Promise<void> {
    const released = {
      waitingFor: null,
      runner: null,
      deaths: 0,
      ...('error' in ending && { isEstimateDue: false }),
    };
    try {
      await this.checkpointer.checkpoint((record) => ({ ...released, ...fieldsAfter(ending, record) }), true);
    } catch (error) {
      if (isFault(error, 'full') && this.lease.record.state === 'running')
        await this.announce(endingOf(error));
      throw error;
    }
  }

  /** Shows a pause ahead of the last checkpoint, which may have to wait for room. */
  private async announce(ending: Ending): Promise<void> {
    await this.lease.amend((record) => fieldsAfter(ending, record)).catch(() => {});
  }

  private hurryUp(): void {
    this.hurry.abort();
    this.end(INTERRUPTED);
  }

  private endingFor(error: unknown): Ending {
    const ending = endingOf(error);
    if ('error' in ending && ending.error.code === 'internal-error') {
      this.logger.error({ err: error }, 'Job met an unexpected error');
    }
    return ending;
  }
}
