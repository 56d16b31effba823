import { JobsError } from './jobs.js';
import { withNotice } from './notices/notifier.js';
import { type StopRule, shares } from './stop-rule.js';
import { isActive, type JobRecord } from './stored/record.js';
import type { RecordChange } from './stored/records.js';

/** What a user can do to a job. Asking for the state that it is already in changes nothing. */

export function pause(record: JobRecord): RecordChange | null {
  if (record.state === 'paused') return null;
  if (!isActive(record)) throw refusal(record, 'paused');
  return { fields: { state: 'paused', waitingFor: null }, isUrgent: true };
}

export function cancel(record: JobRecord): RecordChange | null {
  if (record.state === 'cancelled') return null;
  if (record.finishedAt !== null) throw refusal(record, 'cancelled');
  const fields = { state: 'cancelled', waitingFor: null, finishedAt: new Date().toISOString() } as const;
  return { fields: withNotice('cancelled', record, fields), isUrgent: true };
}

/** A new stop rule replaces the old one whole. A running job takes it up by passing through the queue. */
export function resume(record: JobRecord, stop?: StopRule): RecordChange | null {
  if (record.state === 'failed' || record.state === 'cancelled') throw refusal(record, 'resumed');
  if (record.state === 'completed') checkExtension(record, stop);
  if (isActive(record) && stop === undefined) return null;
  return {
    fields: {
      state: 'queued',
      stop: stop ?? record.stop,
      waitingFor: null,
      stoppedBy: null,
      error: null,
      finishedAt: null,
      movedAt: new Date().toISOString(),
    },
  };
}

function checkExtension(record: JobRecord, stop?: StopRule): void {
  if (stop === undefined) {
    throw new JobsError(
      'conflict',
      `Job ${record.id} is completed. Give a larger stop rule to extend it.`,
      'stop',
    );
  }
  const [reached] = shares(stop, record).find(([, share]) => share >= 1) ?? [];
  if (reached === undefined) return;
  throw new JobsError(
    'invalid',
    `Job ${record.id} has already reached stop.${reached} ${stop[reached]}. A stop rule counts from the job's start, so give one that lies further on.`,
    `stop.${reached}`,
  );
}

function refusal({ id, state }: JobRecord, done: string): JobsError {
  const next =
    done === 'resumed'
      ? 'Start a new job: it will reuse the cached lists.'
      : 'It makes no more requests, and can be deleted.';
  return new JobsError(
    'conflict',
    `Job ${id} ${state === 'failed' ? 'has' : 'is'} ${state}, so it cannot be ${done}. ${next}`,
  );
}
