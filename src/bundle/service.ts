import { addAbortListener } from 'node:events';
import { extname } from 'node:path';
import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import type { Logger } from 'pino';
import { Piscina } from 'piscina';
import { CheckpointError } from '../estimation/crawl.js';
import type { CrawledEdge, CrawledNode, UnreadableAccount, WeightedNode } from '../estimation/crawled.js';
import { jobEstimates } from '../jobs/estimates/document.js';
import { newJobId } from '../jobs/id.js';
import type { Job, JobEstimates } from '../jobs/job.js';
import { JobsError } from '../jobs/jobs.js';
import { idBytesIn, isAllocationFailure, type Memory, MemoryError } from '../jobs/memory.js';
import { refusing } from '../jobs/service.js';
import { viewOf } from '../jobs/view.js';
import type { JobStore } from '../storage/job-store.js';
import { asBuffer, inBatches, type JobCopy, resultsOf, revived } from './copy.js';
import { BundleError } from './error.js';
import { readBundle, writeBundle } from './format.js';
import { restore } from './restore.js';
import { readCopy, removeAbandonedImports, storeCopy } from './stored.js';
import type { Outcome, SentCopy, Tasks } from './thread.js';

export interface BundlesOptions {
  readonly store: JobStore;
  readonly memory: Memory;
  readonly limits: { readonly bundleMegabytes: number; readonly exports: number };
  readonly logger: Logger;
}

/** `done` aborts when the caller has finished with the result, or has left. That stops the work and frees its memory. */
export interface Reading {
  readonly done: AbortSignal;
  readonly pseudonymise?: boolean;
}

/** What a job has fetched. Each part can be read once. */
export interface Crawled {
  /** Whether the job keeps the directions of its edges. */
  readonly isDirected: boolean;
  readonly edges: Iterable<CrawledEdge>;
  readonly nodes: Iterable<CrawledNode>;
  readonly unreadable: Iterable<UnreadableAccount>;
  readonly labelNames: readonly string[];
  weightedNodes(): Promise<Iterable<WeightedNode>>;
}

/** The ways in which evidence leaves a store or enters one. Refusals are thrown as `JobsError` or `BundleError`. */
export interface Bundles {
  export(id: string, reading: Reading): Promise<Readable>;
  crawled(id: string, reading: Reading): Promise<Crawled>;
  /** The job gets a new id, and does not run until it is resumed. */
  import(bundle: AsyncIterable<Uint8Array>, done: AbortSignal): Promise<Job>;
  /** Gives a `Recomputed` as JSON, and changes nothing that is stored. */
  recompute(
    id: string,
    question: { readonly k?: readonly number[]; readonly table?: AsyncIterable<Uint8Array> },
    reading: Pick<Reading, 'done'>,
  ): Promise<string>;
  /** The stored estimates, or those of another size `k`. */
  estimates(id: string, k: number | undefined, reading: Reading): Promise<JobEstimates>;
  close(): Promise<void>;
}

const TASK_MINUTES = 60;
const SWEEP_MS = 3_600_000;

export function createBundles({ store, memory, limits, logger }: BundlesOptions): Bundles {
  // These threads are not the jobs' own, so that no question holds up a running job's estimates.
  const pool = new Piscina<object, Outcome>({
    filename: new URL(`./thread${extname(import.meta.url)}`, import.meta.url).href,
    minThreads: 0,
    maxThreads: limits.exports,
    idleTimeout: 30_000,
    niceIncrement: process.platform === 'linux' ? 5 : 0,
  });
  const sweep = (): Promise<void> => removeAbandonedImports(store).catch(() => {});
  const firstSweep = sweep();
  const sweeper = setInterval(sweep, SWEEP_MS).unref();

  let running = 0;
  /** Most of this work holds a whole crawl in memory, so little of it may go on at once. */
  function takePlace(done: AbortSignal): void {
    if (running >= limits.exports) {
      const message = `The service is at its limit of ${limits.exports} exports, imports and recomputations at once, set by limits.exports. Try again when one has ended.`;
      throw new JobsError('over-limit', message);
    }
    running++;
    addAbortListener(done, () => running--);
  }

  async function onThread<Task extends keyof Tasks>(
    task: Task,
    args: Parameters<Tasks[Task]>,
    done: AbortSignal,
  ): Promise<Awaited<ReturnType<Tasks[Task]>>> {
    const timeout = AbortSignal.timeout(TASK_MINUTES * 60_000);
    const transferList = (args[0] as Partial<SentCopy>).batches?.map(({ buffer }) => buffer as ArrayBuffer);
    const outcome = await pool
      .run({ task, args }, { transferList, signal: AbortSignal.any([done, timeout]) })
      .catch((error) => {
        done.throwIfAborted();
        if (isAllocationFailure(error)) throw new MemoryError('The computation ran out of memory.');
        if (!timeout.aborted) throw error;
        const message = `The computation was stopped after ${TASK_MINUTES} minutes. waddle estimate BUNDLE has no such limit.`;
        throw new JobsError('conflict', message);
      });
    if ('result' in outcome) return outcome.result as Awaited<ReturnType<Tasks[Task]>>;
    const { name, message, code, field } = outcome.refusal;
    if (name === 'BundleError') throw new BundleError(code as BundleError['code'], message);
    if (name === 'CheckpointError') throw new CheckpointError(code as CheckpointError['code'], message);
    throw new JobsError('invalid', message, field);
  }

  /** The same copy, whose segments count against the memory for crawls as they are read. */
  function counted(copy: JobCopy, done: AbortSignal): JobCopy {
    const hold = memory.forReading();
    addAbortListener(done, hold.release);
    async function* segments(): AsyncGenerator<Uint8Array> {
      // A pseudonymised crawl keeps its walk and its labels in its head.
      hold.add(copy.parts.head?.length ?? 0);
      for await (const segment of copy.segments) {
        done.throwIfAborted();
        hold.add(segment.length, idBytesIn(segment));
        yield segment;
      }
    }
    return { ...copy, segments: segments() };
  }

  async function sent(copy: JobCopy, done: AbortSignal): Promise<SentCopy> {
    const { segments, ...rest } = counted(copy, done);
    const batches: Uint8Array[] = [];
    for await (const batch of inBatches(segments)) batches.push(batch);
    return { ...rest, batches };
  }

  async function copyOf(id: string, { done, pseudonymise }: Reading): Promise<JobCopy> {
    takePlace(done);
    const copy = await readCopy(store, id);
    if (!pseudonymise || copy.record.pseudonymised) return copy;
    return revived(await onThread('pseudonymise', [await sent(copy, done)], done));
  }

  async function crawled(id: string, reading: Reading): Promise<Crawled> {
    const copy = await copyOf(id, reading);
    const crawl = await restore(counted(copy, reading.done));
    const [first] = crawl?.nodes() ?? [];
    return {
      isDirected: copy.record.plan.edges === 'directed',
      edges: crawl?.edges() ?? [],
      nodes: crawl?.nodes() ?? [],
      unreadable: crawl?.unreadableAccounts() ?? [],
      labelNames: Object.keys(first?.labels ?? {}),
      weightedNodes: async () =>
        crawl ? weighted(crawl.nodes(), await onThread('weigh', [crawl.evidence()], reading.done)) : [],
    };
  }

  async function estimates(id: string, k: number | undefined, reading: Reading): Promise<JobEstimates> {
    const copy = await copyOf(id, reading);
    if (k === undefined || copy.record.plan.sizes.includes(k))
      return jobEstimates(copy.record, resultsOf(copy).latest);
    const { done } = reading;
    return JSON.parse(await onThread('recompute', [await sent(copy, done), [k]], done)).estimates;
  }

  async function importJob(bundle: AsyncIterable<Uint8Array>, done: AbortSignal): Promise<Job> {
    takePlace(done);
    const limit = { megabytes: limits.bundleMegabytes, origin: 'the limit set by limits.bundleMegabytes' };
    const record = await readBundle(bundle, limit, (copy) => {
      // Cached lists name a job by the first id that it had.
      const job = copy.record.imported?.job ?? copy.record.id;
      return storeCopy(store, { ...copy, record: { ...copy.record, id: newJobId() } }, async (stored) => {
        const { isConfirmed, fields, estimates } = await onThread('verify', [await sent(stored, done)], done);
        return {
          record: {
            ...stored.record,
            ...fields,
            imported: { job, at: new Date().toISOString(), isConfirmed },
          },
          parts: { ...stored.parts, ...(estimates && { estimates: asBuffer(estimates) }) },
        };
      });
    });
    logger.info({ job: record.id }, 'Job imported');
    return viewOf(record);
  }

  return {
    export: refusing(async (id, reading) => writeBundle(await copyOf(id, reading))),
    crawled: refusing(crawled),
    estimates: refusing(estimates),
    import: refusing(importJob),
    recompute: refusing(async (id, { k, table }, { done }) => {
      const copy = await copyOf(id, { done });
      const bytes = table && (await buffer(table));
      return onThread('recompute', [await sent(copy, done), k, bytes], done);
    }),
    async close() {
      clearInterval(sweeper);
      await Promise.all([firstSweep, pool.destroy()]);
    },
  };
}

/** The lookups come first, in the order of their weights. */
function* weighted(nodes: Iterable<CrawledNode>, weights: Float64Array): Generator<WeightedNode> {
  let lookup = 0;
  for (const node of nodes) {
    const weight = weights[lookup++];
    yield { ...node, weight: Number.isFinite(weight) ? weight : null };
  }
}
