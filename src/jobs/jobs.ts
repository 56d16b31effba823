import type { AccountId } from '../graph/lookup.js';
import type { Forecast, ForecastBudget } from '../sources/forecast.js';
import type { HistoryPoint, Job, JobEstimates, JobRequest, JobState } from './job.js';
import type { StopRule } from './stop-rule.js';

export interface JobPage {
  readonly jobs: readonly Job[];
  /** The cursor of the next page, or null on the last. */
  readonly next: string | null;
}

export interface JobActivity {
  readonly queued: number;
  readonly running: readonly { readonly id: string; readonly checkpointAgeSeconds: number }[];
}

export interface Purged {
  /** The number of lists dropped. */
  readonly purged: number;
  /** The account's id, if the source had to be asked for it. */
  readonly account?: AccountId;
  /** Why the account could not be identified. Its data may then still be in the cache. */
  readonly detail?: string;
}

/** Everything that can be asked of the service's jobs. Refusals are thrown as `JobsError`. */
export interface Jobs {
  /** A repeated `idempotencyKey` gives the job that it first made. */
  create(request: JobRequest, idempotencyKey?: string): Promise<Job>;
  /** Newest first. */
  list(query: { state?: JobState; limit: number; cursor?: string }): Promise<JobPage>;
  /** A name that several jobs share means the newest, or is refused if it must be unique. */
  idOf(idOrName: string, options?: { readonly mustBeUnique?: boolean }): Promise<string>;
  get(id: string): Promise<Job>;
  estimates(id: string): Promise<JobEstimates>;
  history(id: string): Promise<readonly HistoryPoint[]>;
  pause(id: string): Promise<Job>;
  resume(id: string, stop?: StopRule): Promise<Job>;
  cancel(id: string): Promise<Job>;
  delete(id: string): Promise<void>;
  /** Drops the cached data of one account, named by its id or handle, or of the whole source. */
  purge(source: string, account?: string): Promise<Purged>;
  /** From what the latest jobs on the source have paid, under the edge rule if one is named. */
  forecast(source: string, budget: ForecastBudget, edges?: string): Promise<Forecast>;
  /** What all workers together are doing, for metrics. */
  activity(): Promise<JobActivity>;
  /** Rejects unless storage could take a job, and let a worker run it. */
  ready(): Promise<void>;
  /** How many are alive to run jobs, in all processes. */
  workers(): Promise<number>;
}

export type JobsErrorKind =
  'invalid' | 'not-found' | 'conflict' | 'over-limit' | 'storage-full' | 'out-of-memory' | 'unavailable';

export class JobsError extends Error {
  override readonly name = 'JobsError';

  constructor(
    readonly kind: JobsErrorKind,
    message: string,
    /** The field of the request that is at fault, such as `stop.lookups`. */
    readonly field?: string,
  ) {
    super(message);
  }
}
