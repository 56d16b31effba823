import type { Origin } from './cache/entry.js';
import type { Fetched, Provenance } from './job.js';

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

export interface Crawler {
  readonly source: string;
  readonly provenance?: Provenance;
}

export interface Sharing {
  readonly lists: number;
  /** False when `lists` is only the most that they can share. */
  readonly isCounted: boolean;
  /** Of the lookups of the job that began later. */
  readonly share: number;
}

/** The lists that two jobs took from the same fetch. Null when there are none. */
export function sharingOf(one: Crawler, other: Crawler): Sharing | null {
  const [a, b] = [one.provenance, other.provenance];
  if (!a?.startedAt || !b?.startedAt) return null;
  const [ofA, ofB] = [reusedBy(a), reusedBy(b)];
  const counted = a.origin === b.origin ? Infinity : (ofA.get(b.origin) ?? 0) + (ofB.get(a.origin) ?? 0);
  // Both may have taken lists from a third job, and perhaps the same ones.
  let possible = 0;
  for (const [job, lists] of ofA) if (job !== null) possible += Math.min(lists, ofB.get(job) ?? 0);
  if (one.source === other.source) possible += Math.max(untraced(a, b), untraced(b, a));
  const lists = Math.min(counted + possible, a.progress.lookups, b.progress.lookups);
  const later = a.startedAt > b.startedAt ? a : b;
  return lists === 0 ? null : { lists, isCounted: possible === 0, share: lists / later.progress.lookups };
}

/** A job of an earlier version knows only how many of its lists came from the cache. */
function reusedBy({ fetched, progress }: Provenance): Map<string | null, number> {
  return new Map(fetched?.reused.map(({ job, lists }) => [job, lists]) ?? [[null, progress.cacheHits]]);
}

/** The most lists that `taker` can have in common with `other`, among those whose fetcher is not known. */
function untraced(taker: Provenance, other: Provenance): number {
  const lists = reusedBy(taker).get(null) ?? 0;
  const isBefore = (a?: string | null, b?: string | null): boolean => !!a && !!b && a < b;
  if (isBefore(other.estimatedAt, taker.fetched?.from) || isBefore(taker.estimatedAt, other.fetched?.from))
    return 0;
  const untracedOfOther = reusedBy(other).get(null) ?? 0;
  const canHaveLent = !other.fetched && isBefore(other.startedAt, taker.estimatedAt);
  return canHaveLent ? lists : Math.min(lists, untracedOfOther);
}
