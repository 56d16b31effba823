import type { Crawl } from '../../estimation/crawl.js';
import type { WalkProgress } from '../../estimation/estimates.js';
import { VERSION } from '../../version.js';
import type { HistoryPoint, JobProgress } from '../job.js';
import { encodeEstimates } from './document.js';
import { encodeHistory, pointOf, withPoint } from './history.js';
import type { EstimatorPool } from './pool.js';
import type { Computed } from './thread.js';

/** The share of one core that the live estimates of all a worker's jobs may take together. */
const CPU_SHARE = 0.25;
const INTERVAL_MS = 1000;
/** A crawl that has grown by this factor need not wait out the interval. */
const GROWTH = 1.2;
/** Whatever they cost, a job gets estimates at this many even stages, so that its history can be charted. */
const STAGES = 12;
/** Stopping an estimate ends its thread, which is not worth it for a quick one. */
const WORTH_STOPPING_MS = 1000;

export interface Estimated extends Computed {
  readonly at: string;
  readonly jobProgress: JobProgress;
}

export function isSameWalk(a: WalkProgress, b: WalkProgress): boolean {
  return a.steps === b.steps && a.lookups === b.lookups;
}

/** The estimates of one running job, computed in other threads while its crawl goes on. */
export class LiveEstimates {
  latest: Estimated | null = null;
  private computing: AbortController | null = null;
  private endedMs = Number.NEGATIVE_INFINITY;
  private costMs = 0;
  private stage = 0;
  private savedPoints: readonly HistoryPoint[];

  constructor(
    private readonly pool: EstimatorPool,
    private readonly crawl: Crawl,
    private points: readonly HistoryPoint[],
    private readonly progress: () => JobProgress,
  ) {
    this.savedPoints = points;
  }

  isDue(runningJobs: number, fractionDone: number): boolean {
    const { progress } = this.crawl;
    if (this.computing || progress.steps === 0) return false;
    if (this.latest && isSameWalk(progress, this.latest.progress)) return false;
    const stage = Math.floor(STAGES * fractionDone);
    if (stage > this.stage) {
      this.stage = stage;
      return true;
    }
    const restedMs = performance.now() - this.endedMs;
    if (restedMs < this.costMs * (runningJobs / CPU_SHARE - 1)) return false;
    if (this.latest === null) return true;
    return restedMs >= INTERVAL_MS || progress.steps >= this.latest.progress.steps * GROWTH;
  }

  /** Estimates from the crawl as it is now, in place of any under way. Does nothing once it is abandoned. */
  async refresh(): Promise<void> {
    this.abandon();
    const computing = new AbortController();
    this.computing = computing;
    const startMs = performance.now();
    const jobProgress = this.progress();
    try {
      const task = this.pool.run(this.crawl.evidence(), { signal: computing.signal });
      const handOverMs = performance.now() - startMs;
      const computed = await task;
      if (this.computing !== computing) return;
      this.costMs = handOverMs + computed.costMs;
      this.latest = { ...computed, at: new Date().toISOString(), jobProgress };
      this.points = withPoint(this.points, pointOf(stampOf(this.latest), computed.charted));
    } catch (error) {
      if (this.computing !== computing) return;
      this.costMs = Math.max(INTERVAL_MS, performance.now() - startMs);
      throw error;
    } finally {
      if (this.computing === computing) this.computing = null;
      this.endedMs = performance.now();
    }
  }

  abandon(): void {
    if (this.costMs > WORTH_STOPPING_MS) this.computing?.abort();
    this.computing = null;
  }

  /** Requests that were under way when the walk stopped belong to the cost of its last estimates. */
  restamp(): void {
    if (this.latest === null || !isSameWalk(this.crawl.progress, this.latest.progress)) return;
    this.latest = { ...this.latest, jobProgress: this.progress() };
  }

  /** The values to store for `estimated`. The history is among them only when it has changed. */
  takeParts(estimated: Estimated): { estimates: Buffer; history?: Buffer } {
    const estimates = encodeEstimates(stampOf(estimated), estimated.json);
    if (this.points === this.savedPoints) return { estimates };
    this.savedPoints = this.points;
    return { estimates, history: encodeHistory(this.points) };
  }
}

function stampOf({ at, jobProgress }: Estimated) {
  return { at, progress: jobProgress, version: VERSION };
}
