import { CheckpointError } from '../../estimation/crawl.js';
import { SourceRefusedError } from '../../sources/source.js';
import { isFault } from '../../storage/error.js';
import type { Job, JobError, JobWait } from '../job.js';
import { isAllocationFailure, MemoryError } from '../memory.js';
import { withNotice } from '../notices/notifier.js';
import type { JobRecord } from '../stored/record.js';

/** Why a run is over. */
export type Ending =
  | { readonly kind: 'completed'; readonly stoppedBy: NonNullable<Job['stoppedBy']> }
  | { readonly kind: 'failed' | 'paused'; readonly error: JobError }
  /** It makes way for others. With a wait, it is parked until that is over. */
  | { readonly kind: 'yielded'; readonly wait: JobWait | null }
  /** A user changed its state, or its worker is stopping, or it is no longer this run's. */
  | { readonly kind: 'interrupted' };

export const INTERRUPTED: Ending = { kind: 'interrupted' };

export function paused(code: string, message: string): Ending {
  return { kind: 'paused', error: { code, message } };
}

/** Only what can never be mended fails a job. Anything else pauses it, which keeps its progress. */
export function endingOf(error: unknown): Ending {
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof SourceRefusedError) return paused('source-refused', message);
  if (isFault(error, 'full')) return paused('storage-full', `${message} Make room, then resume the job.`);
  if (error instanceof MemoryError) return paused('out-of-memory', message);
  if (isAllocationFailure(error)) {
    return paused(
      'out-of-memory',
      `The worker was refused memory (${message}). Give it more, with Node's --max-old-space-size if that is set, then resume the job.`,
    );
  }
  if (error instanceof CheckpointError) {
    return {
      kind: error.code === 'checkpoint-damaged' ? 'failed' : 'paused',
      error: { code: error.code, message },
    };
  }
  return paused('internal-error', `The job met an unexpected error, and can be resumed: ${message}`);
}

/** What an ending does to the record. A state that a user has set in the meantime stands. */
export function fieldsAfter(ending: Ending, record: JobRecord): Partial<JobRecord> {
  if (record.state !== 'running') {
    return 'error' in ending && record.state !== 'queued' ? { error: ending.error } : {};
  }
  const finishedAt = new Date().toISOString();
  switch (ending.kind) {
    case 'completed':
      return withNotice('completed', record, { state: 'completed', stoppedBy: ending.stoppedBy, finishedAt });
    case 'failed':
      return withNotice('failed', record, { state: 'failed', error: ending.error, finishedAt });
    case 'paused':
      return withNotice('paused', record, { state: 'paused', error: ending.error });
    case 'yielded':
      return { state: 'queued', waitingFor: ending.wait };
    case 'interrupted':
      return { state: 'queued' };
  }
}
