import { StorageError } from '../../storage/error.js';
import type { TakeTurn } from '../../storage/queue.js';
import { type JobRecord, needsWorker } from '../stored/record.js';
import { EVEN_WHEN_FULL, patiently } from '../waiting.js';
import { Run } from './run.js';
import { SupersededError, Tenure } from './tenure.js';
import type { Workshop } from './workshop.js';

type Next = Awaited<ReturnType<TakeTurn>>;

const AGAIN: Next = { delayMs: 0 };

/** Claims a job, runs it until it stops, and says when it needs a worker again. */
export async function takeTurn(workshop: Workshop, id: string): Promise<Next> {
  const { storage, closing, rota } = workshop;
  const logger = workshop.logger.child({ job: id });
  if (closing.aborted) return AGAIN;
  rota.enter(id);
  try {
    const tenure = await patiently(() => Tenure.claim(storage.jobs, id), closing, EVEN_WHEN_FULL);
    if (tenure === null) return null;
    logger.info({ state: tenure.record.state, progress: tenure.record.progress }, 'Job taken up');
    await new Run(workshop, tenure, logger).execute();
    const { state, progress, stoppedBy, error } = tenure.record;
    logger[error ? 'warn' : 'info']({ state, progress, stoppedBy, error }, `Job ${state}`);
    return nextTurnOf(tenure.record);
  } catch (error) {
    if (error instanceof SupersededError || error instanceof StorageError) {
      logger.warn({ cause: error.message }, 'Job let go without a last checkpoint');
      return AGAIN;
    }
    logger.error({ err: error }, 'Job cannot be run');
    return { delayMs: 60_000 };
  } finally {
    rota.leave(id);
  }
}

function nextTurnOf(record: JobRecord): Next {
  if (!needsWorker(record)) return null;
  const until = record.waitingFor?.until;
  return until ? { delayMs: Math.max(0, Date.parse(until) - Date.now()) } : AGAIN;
}
