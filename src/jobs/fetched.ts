import type { Origin } from './cache/entry.js';
import type { Fetched } from './job.js';

const MOST_JOBS_NAMED = 20;

/** Follows when, and by which jobs, the data of one job was fetched. */
export class FetchSpan {
  private fromMs: number;
  private toMs: number;
  private readonly reused: Map<string | null, number>;

  constructor(
    private readonly job: string,
    soFar?: Fetched,
  ) {
    this.fromMs = soFar ? Date.parse(soFar.from) : Infinity;
    this.toMs = soFar ? Date.parse(soFar.to) : -Infinity;
    this.reused = new Map(soFar?.reused.map(({ job, lists }) => [job, lists]));
  }

  get fetched(): Fetched | undefined {
    if (this.fromMs === Infinity) return undefined;
    return {
      from: new Date(this.fromMs).toISOString(),
      to: new Date(this.toMs).toISOString(),
      reused: Array.from(this.reused, ([job, lists]) => ({ job, lists })),
    };
  }

  add({ job, fromMs, toMs }: Origin, isList: boolean): void {
    this.fromMs = Math.min(this.fromMs, fromMs);
    this.toMs = Math.max(this.toMs, toMs);
    if (!isList || job === this.job) return;
    const lender = this.reused.has(job) || this.reused.size < MOST_JOBS_NAMED ? job : null;
    this.reused.set(lender, (this.reused.get(lender) ?? 0) + 1);
  }
}
