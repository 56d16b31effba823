import type { Estimates, Interval } from '../estimation/estimates.js';
import type { CrawlPlan } from '../estimation/plan.js';
import type { Described } from '../schema.js';
import type * as Schema from './schema.js';
import type { StopRule } from './stop-rule.js';

export { JOB_STATES } from './states.js';
export type { StopRule };

/** A job as it is posted. */
export type JobRequest = Described<typeof Schema.JobRequest>;
/** A job as it is shown: the request as understood, and how far it is. Times are ISO 8601. */
export type Job = Described<typeof Schema.Job>;
export type JobState = Job['state'];
export type JobProgress = Job['progress'];
export type JobWait = Described<typeof Schema.Wait>;
/** Why a job failed, or paused itself. */
export type JobError = Described<typeof Schema.Notice>;
export type Fetched = Described<typeof Schema.Fetched>;

/** The estimates document of a job, with what is needed to repeat it. */
export interface JobEstimates extends Estimates {
  readonly progress: JobProgress;
  readonly job: string;
  readonly name?: string;
  readonly version: string;
  readonly source: {
    readonly name: string;
    readonly type: string;
    readonly edges: string;
    readonly graph: string;
  };
  readonly start: readonly string[];
  readonly stop: StopRule;
  readonly known?: CrawlPlan['known'];
  readonly maxCacheAgeSeconds?: number;
  readonly fetched?: Fetched;
  readonly pseudonymised?: true;
  readonly startedAt: string | null;
  readonly estimatedAt: string | null;
}

export interface HistoryPoint {
  readonly lookups: number;
  readonly requests: number;
  readonly steps: number;
  readonly at: string;
  readonly motifs: readonly ChartedValue[];
  /** The 13 connected types, under the edge rule `directed`. */
  readonly triads?: readonly ChartedValue[];
  /** The ids of the values that were not reliable. Absent from the points of format 1. */
  readonly unreliable?: readonly string[];
}

export interface ChartedValue {
  readonly id: string;
  readonly concentration: number | null;
  readonly interval: Interval | null;
}
