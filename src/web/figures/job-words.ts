import type { Estimates } from '../../estimation/estimates.js';
import { UNREADABLE_REASONS, type UnreadableReason } from '../../graph/lookup.js';
import type { Job, JobRequest } from '../../jobs/job.js';
import { stopWords } from '../../jobs/stop-rule.js';
import { listed } from '../../summary/words.js';
import { grouped } from '../../text/numbers.js';

const MOST_STARTS_SHOWN = 2;

export const UNCONFIRMED =
  'These estimates came in a bundle. Recomputed from its evidence when it was imported, they came out differently, as they do when another version made them.';

const REASON_WORDS: Record<UnreadableReason, string> = {
  private: 'private',
  gone: 'deleted or suspended',
  'too-large': 'too large to list',
  'opted-out': 'opted out',
  broken: 'failing at the source',
};

export function originOf(job: Job): string {
  return job.pseudonymised
    ? `${job.source}, pseudonymised`
    : `${job.source}, from ${startWords(job, MOST_STARTS_SHOWN)}`;
}

/** A pseudonymised job withholds its seed, which would retrace its walk. */
export function methodWords({
  method,
  seed,
  pseudonymised,
}: Pick<Job, 'method' | 'seed' | 'pseudonymised'>): string {
  return pseudonymised ? method : `${method}, seed ${seed}`;
}

export function titleOf(job: Job): string {
  return job.name ?? originOf(job);
}

/** What a job's walk began with, as in "accounts 17, 40 and 3 more". */
export function startWords({ start }: Job, mostNamed: number): string {
  if (start.length === 0) return 'random accounts';
  const more = start.length > mostNamed ? [`${start.length - mostNamed} more`] : [];
  return `account${start.length > 1 ? 's' : ''} ${listed([...start.slice(0, mostNamed), ...more])}`;
}

/** What a completed job reached. */
export function limitWords({ stoppedBy, stop }: Job): string {
  const rule = stoppedBy && stoppedBy !== 'exhausted' ? stopWords(stop)[stoppedBy] : undefined;
  return rule ?? "the service's limit on lookups";
}

/** How many random accounts were drawn, and what they rule out. */
export function drawWords({ draws }: Estimates): string {
  if (!draws) return 'none';
  const bound = draws.largestUnseenDegree;
  return `${grouped(draws.accounts)}; ${bound === null ? 'no bound on unseen degree' : `unseen degree at most ${grouped(bound)}`}`;
}

/** As in "12 private", for each reason that occurred. */
export function unreadableWords(unreadable: Estimates['unreadable']): string[] {
  return UNREADABLE_REASONS.flatMap((reason) =>
    unreadable?.[reason] ? [`${grouped(unreadable[reason])} ${REASON_WORDS[reason]}`] : [],
  );
}

/** The request that makes this job again. */
export function requestOf(job: Job): JobRequest {
  const { name, source, edges, k, method, seed, motifs, known, draws, maxCacheAgeSeconds, stop } = job;
  const start = job.start.length > 0 ? job.start : undefined;
  return { name, source, edges, start, k, method, seed, motifs, known, draws, maxCacheAgeSeconds, stop };
}

/** Those that are known before a job starts, unless its estimates now give them. */
export function requestWarnings(job: Job, { warnings }: Estimates): Job['warnings'] {
  return job.warnings.filter(({ code }) => !warnings.some((other) => other.code === code));
}
