import type { Described } from '../schema.js';
import type * as Schema from './schema.js';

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
export type JobEstimates = Described<typeof Schema.JobEstimates>;
export type HistoryPoint = Described<typeof Schema.HistoryPoint>;
export type ChartedValue = Described<typeof Schema.ChartedValue>;

/** Where a job's lists came from. */
export interface Provenance extends Pick<JobEstimates, 'fetched' | 'progress' | 'startedAt' | 'estimatedAt'> {
  /** The id by which the cache knows the job: for an imported job, the first that it had. */
  readonly origin: string;
}
