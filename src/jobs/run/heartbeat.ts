import { isFault } from '../../storage/error.js';
import type { JobWait } from '../job.js';
import { ESTIMATING } from '../view.js';
import { nap } from '../waiting.js';
import { INTERRUPTED } from './ending.js';
import type { Run } from './run.js';

/** A pause, a cancel or a successor is noticed within one beat. */
const BEAT_MS = 200;
const CHECKPOINT_MS = 1000;

/** What goes on beside a run's walk until `signal` aborts: checkpoints, live estimates, and orders from outside. */
export async function beatUntil(run: Run, signal: AbortSignal): Promise<void> {
  let checkpointMs = Number.NEGATIVE_INFINITY;
  for (await nap(BEAT_MS, signal); !signal.aborted; await nap(BEAT_MS, signal)) {
    try {
      refreshEstimates(run);
      if (run.ledger.hasUnsavedEstimates || performance.now() - checkpointMs > CHECKPOINT_MS - BEAT_MS) {
        checkpointMs = performance.now();
        await checkpoint(run);
      } else {
        await run.tenure.refresh();
      }
      if (run.tenure.record.state !== 'running') run.end(INTERRUPTED);
    } catch (error) {
      // While storage is away the changes are held, and go out with the first checkpoint that succeeds.
      if (!isFault(error, 'unavailable')) run.fail(error);
    }
  }
}

function refreshEstimates({ ledger, workshop, logger, isEnding }: Run): void {
  const estimates = ledger.work?.estimates;
  if (isEnding || !estimates?.isDue(workshop.rota.runningJobs)) return;
  estimates.refresh().catch((error) => logger.error({ err: error }, 'A live estimate failed'));
}

async function checkpoint(run: Run): Promise<void> {
  const { ledger, tenure, workshop } = run;
  const wait: JobWait | null = run.isEnding ? ESTIMATING : ((await ledger.fetcher?.wait()) ?? null);
  await ledger.checkpoint(() => ({ waitingFor: wait }), run.isEnding);
  if (run.isEnding) return;
  const overheadMs = run.restoreMs + (ledger.work?.estimates.latest?.costMs ?? 0);
  const ending = await workshop.rota.review({
    id: tenure.record.id,
    elapsedMs: ledger.elapsedMs,
    overheadMs,
    wait,
  });
  if (ending) run.end(ending);
}
