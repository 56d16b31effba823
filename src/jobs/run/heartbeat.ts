import type { Logger } from 'pino';
import { sleepOrAbort } from '../../async/waiting.js';
import { isFault } from '../../storage/error.js';
import type { JobWait } from '../job.js';
import { isAllocationFailure } from '../memory.js';
import { ESTIMATING, storageWait } from '../view.js';
import type { Checkpointer } from './checkpointer.js';
import { type Ending, INTERRUPTED } from './ending.js';
import type { Lease } from './lease.js';
import type { WorkerContext } from './worker-context.js';

/** What the heartbeat needs of a run. */
interface Run {
  readonly worker: WorkerContext;
  readonly lease: Lease;
  readonly logger: Logger;
  readonly checkpointer: Checkpointer;
  readonly restoreMs: number;
  readonly isEnding: boolean;
  end(ending: Ending): void;
  fail(error: unknown): void;
}

/** A pause, a cancel or a successor is noticed within one beat. */
const BEAT_MS = 200;
const CHECKPOINT_MS = 1000;

/** What goes on beside a run's walk until `signal` aborts: checkpoints, live estimates, and orders from outside. */
export async function beatUntil(run: Run, signal: AbortSignal): Promise<void> {
  let checkpointMs = Number.NEGATIVE_INFINITY;
  for (await sleepOrAbort(BEAT_MS, signal); !signal.aborted; await sleepOrAbort(BEAT_MS, signal)) {
    try {
      refreshEstimates(run);
      if (
        run.checkpointer.hasUnsavedEstimates ||
        performance.now() - checkpointMs > CHECKPOINT_MS - BEAT_MS
      ) {
        checkpointMs = performance.now();
        await checkpoint(run);
      } else {
        await run.lease.refresh();
      }
      if (run.lease.record.state !== 'running') run.end(INTERRUPTED);
    } catch (error) {
      // While storage is away the changes are held, and go out with the first checkpoint that succeeds.
      if (!isFault(error, 'unavailable')) run.fail(error);
    }
  }
}

function refreshEstimates(run: Run): void {
  const { checkpointer, worker, logger, isEnding } = run;
  const estimates = checkpointer.work?.estimates;
  if (isEnding || !estimates?.isDue(worker.scheduler.runningJobs, checkpointer.fractionDone)) return;
  estimates.refresh().catch((error) => {
    if (isAllocationFailure(error)) run.fail(error);
    else logger.error({ err: error }, 'A live estimate failed');
  });
}

async function checkpoint(run: Run): Promise<void> {
  const { checkpointer, lease, worker } = run;
  const wait = await waitOf(run);
  await checkpointer.checkpoint(() => ({ waitingFor: wait }), run.isEnding);
  if (run.isEnding) return;
  const overheadMs = run.restoreMs + (checkpointer.work?.estimates.latest?.costMs ?? 0);
  const ending = await worker.scheduler.review({
    id: lease.record.id,
    elapsedMs: checkpointer.elapsedMs,
    overheadMs,
    wait,
  });
  if (ending) run.end(ending);
}

async function waitOf({ checkpointer, worker, isEnding }: Run): Promise<JobWait | null> {
  const fault = worker.storage.recentFault();
  if (fault) return storageWait(fault);
  return isEnding ? ESTIMATING : ((await checkpointer.supplier?.wait()) ?? null);
}
