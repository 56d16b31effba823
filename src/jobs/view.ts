import { sizeWarnings } from '../estimation/compute/wrw/size-warnings.js';
import type { StorageError } from '../storage/error.js';
import type { Job, JobWait } from './job.js';
import { fractionDone } from './stop-rule.js';
import { edgeRuleOf, type JobRecord } from './stored/record.js';

/** A runner writes every second, so after this long its worker is dead, frozen or cut off from storage. */
export const SILENCE_SECONDS = 5;

export const ESTIMATING: JobWait = { reason: 'estimating', message: 'Computing the estimates.', until: null };

export const NO_WORKER: JobWait = {
  reason: 'worker',
  message: 'No worker is running. Start one with waddle serve, or with waddle worker on the same Redis.',
  until: null,
};

export function storageWait({ fault, message }: StorageError): JobWait {
  return { reason: 'storage', message: fault === 'full' ? `${message} Make room.` : message, until: null };
}

export function checkpointAgeSeconds({ checkpointedAt, createdAt }: JobRecord): number {
  return Math.max(0, Date.now() - Date.parse(checkpointedAt ?? createdAt)) / 1000;
}

export function viewOf(record: JobRecord): Job {
  const { start, sizes, method, seed, motifs, known, frame } = record.plan;
  const { maxCacheAgeSeconds, fetched, imported, pseudonymised } = record;
  const edges = edgeRuleOf(record);
  const isMoving = record.state === 'running' && checkpointAgeSeconds(record) < SILENCE_SECONDS;
  return {
    id: record.id,
    ...(record.name && { name: record.name }),
    state: record.state,
    source: record.source.name,
    start,
    k: sizes,
    ...(edges && { edges }),
    method,
    seed,
    ...(motifs && { motifs }),
    ...(known && { known }),
    draws: frame !== undefined,
    ...(maxCacheAgeSeconds !== undefined && { maxCacheAgeSeconds }),
    stop: record.stop,
    progress: record.progress,
    runningSeconds: record.runningSeconds,
    fractionDone: record.state === 'completed' ? 1 : fractionDone(record.stop, record),
    etaSeconds: isMoving ? record.etaSeconds : null,
    requestsPerSecond: isMoving ? record.requestsPerSecond : null,
    waitingFor: isMoving ? record.waitingFor : idleWait(record),
    stoppedBy: record.stoppedBy,
    error: record.error,
    warnings: sizeWarnings(sizes),
    ...(fetched && { fetched }),
    ...(imported && { imported }),
    ...(pseudonymised && { pseudonymised }),
    createdAt: record.createdAt,
    startedAt: record.startedAt,
    finishedAt: record.finishedAt,
    estimatedAt: record.estimatedAt,
  };
}

function idleWait({ state, waitingFor, isEstimateDue }: JobRecord): JobWait | null {
  if (state === 'running' && waitingFor?.reason === 'storage') {
    return { ...waitingFor, message: `Its worker has saved nothing since this: ${waitingFor.message}` };
  }
  if (state === 'running') {
    return {
      reason: 'worker',
      message: 'Its worker has gone silent. Waiting for one to take over.',
      until: null,
    };
  }
  if (state !== 'queued') return isEstimateDue ? ESTIMATING : null;
  const isParked = waitingFor?.until && Date.parse(waitingFor.until) > Date.now();
  return isParked ? waitingFor : { reason: 'worker', message: 'Waiting for a free worker.', until: null };
}
