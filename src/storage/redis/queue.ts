import { setTimeout as sleep } from 'node:timers/promises';
import { DelayedError, type Job, Queue, Worker } from 'bullmq';
import type { Consumer, JobQueue, TakeTurn } from '../queue.js';
import type { StorageOptions } from '../storage.js';
import { RECONNECT_MS } from './client.js';
import type { Connection } from './connection.js';
import { PREFIX } from './keys.js';
import { announceWorker, countWorkers } from './workers.js';

const QUEUE_NAME = 'queue';
const HAND_BACK_MS = 1000;
/** BullMQ asks for the version once, and if that fails it stays broken and its worker spins. */
const SHARED = { prefix: PREFIX, skipVersionCheck: true };

/** BullMQ holds nothing but the id, and forgets a job whose turns are over, so that it can be added again. */
export class RedisQueue implements JobQueue {
  private queue?: Queue;

  constructor(
    private readonly connection: Connection,
    private readonly options: Required<StorageOptions>,
  ) {}

  async add(ids: readonly string[]): Promise<void> {
    const jobs = ids.map((jobId) => ({
      name: 'crawl',
      data: {},
      opts: { jobId, removeOnComplete: true, removeOnFail: true },
    }));
    await this.call((queue) => queue.addBulk(jobs));
  }

  waiting(): Promise<number> {
    return this.call((queue) => queue.getWaitingCount());
  }

  workers(): Promise<number> {
    return countWorkers(this.connection);
  }

  consume(takeTurn: TakeTurn, concurrency: number): Consumer {
    const { lockMs, logger } = this.options;
    const turns = new Set<Promise<unknown>>();
    let isClosed = false;
    // BullMQ's workers need a connection that holds their commands while Redis is away.
    const client = this.connection.client.duplicate({
      enableOfflineQueue: true,
      maxRetriesPerRequest: null,
      autoResendUnfulfilledCommands: true,
      // A pause that Redis's absence held up opens BullMQ's own copy of this connection again, even after a close.
      retryStrategy: () => (isClosed ? null : RECONNECT_MS),
      // It repeats a refused script with no pause. Reconnecting makes one, and finds the primary after a failover.
      reconnectOnError: isRefusedScript,
    });
    const noteError = (error: Error) => logger.debug({ cause: error.message }, 'The queue met an error');

    async function process(job: Job, token?: string): Promise<void> {
      const turn = takeTurn(job.id as string);
      turns.add(turn);
      const next = await turn.finally(() => turns.delete(turn));
      if (next === null) return;
      await job.moveToDelayed(Date.now() + next.delayMs, token);
      throw new DelayedError();
    }

    const worker = new Worker(QUEUE_NAME, process, {
      ...SHARED,
      connection: client,
      concurrency,
      lockDuration: Math.ceil(lockMs),
      lockRenewTime: Math.ceil(lockMs / 3),
      stalledInterval: Math.ceil(lockMs / 6),
      // By default the second stall fails a job, and a long crawl must outlive any number of crashes.
      maxStalledCount: 2 ** 31 - 1,
      runRetryDelay: RECONNECT_MS,
      drainDelay: 1,
    });
    worker.on('error', noteError);
    const withdraw = announceWorker(this.connection, lockMs);

    return {
      async close() {
        const paused = Promise.all([worker.pause().catch(noteError), withdraw()]);
        await Promise.allSettled(turns);
        // Without Redis the jobs cannot be handed back, and move on when their locks expire.
        await Promise.race([paused, sleep(HAND_BACK_MS, undefined, { ref: false })]);
        isClosed = true;
        await Promise.race([worker.close(true), sleep(HAND_BACK_MS, undefined, { ref: false })]);
        client.disconnect();
      },
    };
  }

  async close(): Promise<void> {
    await this.queue?.close();
  }

  /** A `Queue` whose first contact fails stays broken, so one is made when Redis is there and kept while it works. */
  private call<T>(command: (queue: Queue) => Promise<T>): Promise<T> {
    return this.connection.call(async (client) => {
      this.queue ??= new Queue(QUEUE_NAME, {
        ...SHARED,
        connection: client,
        streams: { events: { maxLen: 100 } },
      }).on('error', () => {});
      const queue = this.queue;
      try {
        await queue.waitUntilReady();
      } catch (error) {
        this.queue = undefined;
        await queue.close();
        throw error;
      }
      return command(queue);
    });
  }
}

function isRefusedScript({ command, message }: Error & { command?: { name: string } }): boolean {
  return /^eval/.test(command?.name ?? '') && !message.startsWith('NOSCRIPT');
}
