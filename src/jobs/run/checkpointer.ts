import type { Crawl } from '../../estimation/crawl.js';
import type { AccountId } from '../../graph/lookup.js';
import { isFault } from '../../storage/error.js';
import { type Estimated, isSameWalk, type LiveEstimates } from '../estimates/live.js';
import type { JobProgress } from '../job.js';
import { fractionDone, type Standing } from '../stop-rule.js';
import type { JobRecord } from '../stored/record.js';
import { checkpointAgeSeconds, SILENCE_SECONDS, storageWait } from '../view.js';
import type { Lease } from './lease.js';
import { Speed } from './speed.js';
import type { JobSupplier } from './supplier.js';
import type { WorkerContext } from './worker-context.js';

export interface Work {
  readonly crawl: Crawl;
  readonly accounts: readonly AccountId[];
  readonly estimates: LiveEstimates;
}

/** A run that lasts this long shows that its job does not kill a worker. */
const SURVIVED_MS = 10 * 60_000;

/** Where a run stands, and the checkpoints that put it on record. */
export class Checkpointer {
  /** Null until the crawl has been started or restored. */
  work: Work | null = null;
  supplier: JobSupplier | null = null;
  private readonly atStart: JobRecord;
  private readonly speed: Speed;
  private readonly startMs = performance.now();
  private stopMs: number | null = null;
  private handedOver: Estimated | null = null;
  private saved: Estimated | null = null;
  private countedSteps: number;

  constructor(
    private readonly worker: WorkerContext,
    private readonly lease: Lease,
    private readonly onGrowth: (segment: Uint8Array) => void,
  ) {
    this.atStart = lease.record;
    this.speed = new Speed(lease.record);
    this.countedSteps = lease.record.progress.steps;
  }

  get progress(): JobProgress {
    const { steps, lookups, unreadable } = this.work?.crawl.progress ?? this.lease.record.progress;
    const { requests, cacheHits } = this.supplier ?? this.atStart.progress;
    return { steps, lookups, requests, cacheHits, unreadable };
  }

  get elapsedMs(): number {
    return (this.stopMs ?? performance.now()) - this.startMs;
  }

  get fractionDone(): number {
    return fractionDone(this.atStart.stop, this.standing()) ?? 0;
  }

  get hasUnsavedEstimates(): boolean {
    return (this.work?.estimates.latest ?? this.saved) !== this.saved;
  }

  stopClock(): void {
    this.stopMs ??= performance.now();
  }

  /** Saves the crawl, its estimates and the record in one write. `more` has the last word on the record. */
  async checkpoint(more: (record: JobRecord) => Partial<JobRecord>, isUrgent: boolean): Promise<void> {
    const startMs = performance.now();
    const estimated = this.work?.estimates.latest ?? null;
    const standing = this.standing();
    const now = new Date().toISOString();
    const { progress, movedAt = now } = this.lease.record;
    const fields: Partial<JobRecord> = {
      ...standing,
      ...this.speed.measure(standing, this.atStart.stop),
      ...(this.work && this.handOver(this.work)),
      ...(this.supplier?.span && { fetched: this.supplier.span.fetched }),
      ...(this.elapsedMs > SURVIVED_MS && { deaths: 0 }),
      checkpointedAt: now,
      movedAt: isSameWalk(progress, standing.progress) ? movedAt : now,
    };
    const bytes = await this.lease
      .save((record) => ({ ...fields, ...more({ ...record, ...fields }) }), isUrgent)
      .catch((error) => this.reportAndThrow(error));
    this.saved = estimated;
    this.worker.observer?.checkpointed(performance.now() - startMs, bytes);
    this.worker.observer?.stepped(this.atStart.source.name, standing.progress.steps - this.countedSteps);
    this.countedSteps = standing.progress.steps;
  }

  /** Once the job looks abandoned, tries to put the cause on the record, which may be writable by itself. */
  private async reportAndThrow(error: unknown): Promise<never> {
    if (isFault(error, 'unavailable') && checkpointAgeSeconds(this.lease.record) > SILENCE_SECONDS) {
      await this.lease.amend(() => ({ waitingFor: storageWait(error) })).catch(() => {});
    }
    throw error;
  }

  private standing(): Standing<JobProgress> {
    return {
      progress: this.progress,
      runningSeconds: Math.round(this.atStart.runningSeconds * 1000 + this.elapsedMs) / 1000,
      relativeError: (this.work?.estimates.latest ?? this.atStart).relativeError,
    };
  }

  private handOver({ crawl, accounts, estimates }: Work): Partial<JobRecord> {
    const checkpoint = crawl.checkpoint();
    this.lease.addCheckpoint(checkpoint);
    this.onGrowth(checkpoint.segment);
    const { latest } = estimates;
    if (latest === null) {
      const hasMoved = !isSameWalk(crawl.progress, this.atStart.progress);
      return { accounts, isEstimateDue: this.atStart.isEstimateDue || hasMoved };
    }
    if (latest !== this.handedOver) this.lease.addParts(estimates.takeParts(latest));
    this.handedOver = latest;
    return { accounts, isEstimateDue: !isSameWalk(crawl.progress, latest.progress), estimatedAt: latest.at };
  }
}
