import { setMaxListeners } from 'node:events';
import { sleepOrAbort, untilAborted } from '../async/waiting.js';
import { StorageError } from '../storage/error.js';
import type { TakeTurn } from '../storage/queue.js';
import { NeighborCache } from './cache/neighbor-cache.js';
import { SharedFetches } from './cache/shared-fetches.js';
import { type EstimatorPool, startEstimatorPool } from './estimates/pool.js';
import { Notifier } from './notices/notifier.js';
import { Webhook } from './notices/webhook.js';
import { removeExpiredJobs } from './retention.js';
import { Scheduler } from './run/scheduler.js';
import { takeTurn } from './run/turn.js';
import type { WorkerContext } from './run/worker-context.js';
import { NEEDS_WORKER, needsWorker } from './stored/record.js';
import { idsLabelled, readRecord } from './stored/records.js';

export interface WorkerOptions
  extends Pick<WorkerContext, 'storage' | 'sources' | 'maxLookups' | 'memory' | 'logger' | 'observer'> {
  /** How many jobs run at once. More than that take turns. */
  readonly concurrency: number;
  /** How long a job keeps its slot while others wait. */
  readonly turnMs?: number;
  /** How long finished jobs are kept. For ever when absent. */
  readonly retentionMs?: number;
  readonly webhook?: { readonly url: string; readonly heldUpMs: number };
  /** Threads that outlive this worker. It has its own when absent. */
  readonly pool?: EstimatorPool;
}

export interface Worker {
  /** Checkpoints the running jobs and hands them back to the queue. */
  stop(): Promise<void>;
}

const DEFAULT_TURN_MS = 20_000;
const REQUEUE_MS = 5000;
const SECOND_LOOK_MS = 200;
const SWEEP_MS = 60_000;
const NOTICES_MS = 1000;
const LAST_NOTICES_MS = 3000;

export function startWorker(options: WorkerOptions): Worker {
  const { storage, concurrency, turnMs = DEFAULT_TURN_MS, retentionMs, logger } = options;
  const webhook = options.webhook && new Webhook(options.webhook.url);
  const notifier = new Notifier(storage.jobs, webhook, logger);
  const closer = new AbortController();
  const closing = closer.signal;
  setMaxListeners(0, closing);
  const worker: WorkerContext = {
    ...options,
    closing,
    cache: new NeighborCache(new SharedFetches(storage.cache, closing, logger)),
    pool: options.pool ?? startEstimatorPool(),
    scheduler: new Scheduler(storage.queue, concurrency, turnMs),
  };

  const turns = new Map<string, ReturnType<TakeTurn>>();
  /** A job whose lock lapsed may be handed to the worker that is still running it, and then simply goes on. */
  const takeOrJoinTurn: TakeTurn = (id) => {
    const turn =
      turns.get(id) ??
      takeTurn(worker, id).finally(() => {
        turns.delete(id);
        void lookAgain(id);
      });
    turns.set(id, turn);
    return turn;
  };

  /** The queue ignores a job that is resumed while its last turn is still being closed. */
  async function lookAgain(id: string): Promise<void> {
    await sleepOrAbort(SECOND_LOOK_MS, closing);
    await attempt(async () => {
      const record = await readRecord(storage.jobs, id);
      if (record && needsWorker(record)) await storage.queue.add([id]);
    });
  }

  async function attempt(chore: () => Promise<void>): Promise<void> {
    if (closing.aborted) return;
    await chore().catch(logFailure);
  }

  function logFailure(error: unknown): void {
    if (!(error instanceof StorageError)) logger.error({ err: error }, 'Upkeep failed');
  }

  /** A command that runs its own service stops it the moment that its job ends, and that must still be told. */
  async function tell(): Promise<void> {
    await repeat(webhook ? NOTICES_MS : REQUEUE_MS, () => notifier.sendAll(closing));
    await untilAborted(notifier.sendAll().catch(logFailure), AbortSignal.timeout(LAST_NOTICES_MS));
  }

  async function repeat(intervalMs: number, chore: () => Promise<void>): Promise<void> {
    for (; !closing.aborted; await sleepOrAbort(intervalMs, closing)) await attempt(chore);
  }

  /** The first look comes late, since jobs have stood still for as long as no worker was running. */
  async function findHeldUp(afterMs: number): Promise<void> {
    const intervalMs = Math.min(SWEEP_MS, Math.max(250, afterMs / 4));
    await sleepOrAbort(intervalMs, closing);
    await repeat(intervalMs, () => notifier.findHeldUp(afterMs));
  }

  const heldUpMs = options.webhook?.heldUpMs;
  const consumer = storage.queue.consume(takeOrJoinTurn, concurrency);
  const upkeep = [
    repeat(REQUEUE_MS, async () => storage.queue.add(await idsLabelled(storage.jobs, NEEDS_WORKER))),
    repeat(SWEEP_MS, () => storage.cache.sweep()),
    retentionMs !== undefined &&
      repeat(Math.min(SWEEP_MS, Math.max(250, retentionMs / 2)), () =>
        removeExpiredJobs(storage.jobs, retentionMs, logger),
      ),
    heldUpMs !== undefined && findHeldUp(heldUpMs),
    tell(),
  ];

  return {
    async stop() {
      const closed = consumer.close();
      closer.abort();
      await Promise.all([closed, ...upkeep]);
      await webhook?.close();
      if (!options.pool) await worker.pool.destroy();
    },
  };
}
