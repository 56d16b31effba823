import type { Estimates } from '../../estimation/estimates.js';
import { blankEstimates } from '../../estimation/statistics/document.js';
import { liftEstimates, precisionNoteOf } from '../../estimation/statistics/lift.js';
import type { RaisedWarning } from '../../estimation/statistics/warning-codes.js';
import type { JobStore } from '../../storage/job-store.js';
import { VERSION } from '../../version.js';
import type { JobEstimates, JobProgress } from '../job.js';
import { parseStored, withFormat } from '../stored/format.js';
import type { JobRecord } from '../stored/record.js';

/** When, at what cost and by which version estimates were made. */
export interface Stamp {
  readonly at: string;
  readonly progress: JobProgress;
  readonly version: string;
}

/** Estimates as they are stored, which may be as an earlier release wrote them. */
export interface Stamped {
  readonly stamp: Stamp;
  readonly estimates: Estimates;
}

const SOURCE_CHANGED: RaisedWarning = {
  code: 'source-changed',
  message: "The source's settings changed during the crawl, so its lists may come from two different graphs.",
};

export function encodeEstimates(stamp: Stamp, json: string): Buffer {
  return Buffer.from(withFormat(`{"stamp":${JSON.stringify(stamp)},"estimates":${json}}`));
}

export async function readStamped(store: JobStore, id: string): Promise<Stamped | null> {
  const stored = await store.part(id, 'estimates');
  return stored && parseStored(stored, 'estimates document');
}

export async function readEstimates(store: JobStore, record: JobRecord): Promise<JobEstimates> {
  return jobEstimates(record, await readStamped(store, record.id));
}

/** A job's estimates document, in the current shape. */
export function jobEstimates(record: JobRecord, stored: Stamped | null): JobEstimates {
  const estimates = stored ? liftEstimates(stored.estimates, record.plan) : blankEstimates(record.plan);
  return {
    ...estimates,
    ...(stored &&
      record.stop.relativeError && {
        basis: [...(estimates.basis ?? []), precisionNoteOf(stored.estimates)],
      }),
    progress: stored?.stamp.progress ?? record.progress,
    warnings: record.hasSourceChanged ? [...estimates.warnings, SOURCE_CHANGED] : estimates.warnings,
    job: record.id,
    name: record.name,
    version: stored?.stamp.version ?? VERSION,
    source: record.source,
    start: record.plan.start,
    stop: record.stop,
    known: record.plan.known,
    maxCacheAgeSeconds: record.maxCacheAgeSeconds,
    fetched: record.fetched,
    pseudonymised: record.pseudonymised,
    startedAt: record.startedAt,
    estimatedAt: stored?.stamp.at ?? null,
  };
}
