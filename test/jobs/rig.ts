import { afterAll, expect, onTestFinished, vi } from 'vitest';
import { computeEstimates } from '../../src/estimation/compute/compute.js';
import { Crawl } from '../../src/estimation/crawl.js';
import type { CrawledEdge, CrawledNode } from '../../src/estimation/crawled.js';
import type { Estimates } from '../../src/estimation/estimates.js';
import { makePlan } from '../../src/estimation/make-plan.js';
import { type Graph, neighborsOf } from '../../src/graph/graph.js';
import type { Paging } from '../../src/graph/lookup.js';
import type { JobLimits } from '../../src/jobs/admission.js';
import { startEstimatorPool } from '../../src/jobs/estimates/pool.js';
import type { Job, JobRequest, JobState } from '../../src/jobs/job.js';
import type { Jobs } from '../../src/jobs/jobs.js';
import { Memory } from '../../src/jobs/memory.js';
import { createJobs, findRecord } from '../../src/jobs/service.js';
import { restoreCrawl } from '../../src/jobs/stored/restore.js';
import { startWorker, type WorkerOptions } from '../../src/jobs/worker.js';
import { createSource } from '../../src/sources/create.js';
import type { Source } from '../../src/sources/source.js';
import type { Storage } from '../../src/storage/storage.js';
import { silent } from '../support/stores.js';
import { drawFrom, GRAPH } from './platform.js';

export const REQUEST: JobRequest = {
  source: 'lab',
  start: '0',
  k: [3, 4],
  method: 'wrw',
  seed: 1,
  stop: { lookups: 200 },
};
/** Of the source `lab`. A walk weighs a list by the pages that it costs, but for a job of format 1. */
const PAGING: Paging = {
  pageSize: 10,
  maxPages: 1000,
  isDirected: false,
  countsPerRequest: 0,
  pairsPerRequest: 0,
};
export const ENDLESS = { ...REQUEST, stop: { steps: 1e15 } };

/** One for all the tests of a file, since a thread takes longer to start than most of them run. */
export const pool = startEstimatorPool();
afterAll(() => pool.destroy());

export function eventually<T>(check: () => T): Promise<Awaited<T>> {
  return vi.waitFor(check, { timeout: 50_000, interval: 20 }) as Promise<Awaited<T>>;
}

export interface Rig extends Jobs {
  /** Starts a worker that is stopped when the test ends, unless the test has stopped it. */
  work(options?: Partial<WorkerOptions>): { stop(): Promise<void> };
  until(id: string, state: JobState): Promise<Job>;
  /** What its checkpoint holds. */
  crawled(id: string): Promise<{ edges: CrawledEdge[]; nodes: CrawledNode[] }>;
  /** Creates a job and waits for it to complete. */
  run(request?: JobRequest): Promise<Job>;
  /** What a job measured, without what depends on the cache and the clock. */
  measured(id: string): Promise<Estimates>;
}

/** The jobs of some storage, with the source `lab` on a platform. */
export function rig(
  storage: Storage,
  { url }: { url: string },
  {
    limits,
    config,
    adapt = (source) => source,
  }: {
    limits?: Partial<JobLimits & { memoryMegabytes: number }>;
    config?: object;
    adapt?: (source: Source) => Source;
  } = {},
): Rig {
  const parts = { limitStore: storage.limitStore('lab'), redis: storage.redis, logger: silent };
  const source = createSource(
    'lab',
    { type: 'plain', url, pageSize: 10, retryDelayMs: 20, ...config },
    parts,
  );
  onTestFinished(() => source.close());
  const sources = new Map([['lab', adapt(source)]]);
  const memory = new Memory(limits?.memoryMegabytes);
  const allLimits = { startAccounts: 10, lookups: 1e6, queuedJobs: 100, ...limits };
  const jobs = createJobs({ storage, sources, limits: allLimits, logger: silent });
  const until = (id: string, state: JobState) =>
    eventually(async () => {
      const job = await jobs.get(id);
      expect(job.state, JSON.stringify(job)).toBe(state);
      return job;
    });
  return {
    ...jobs,
    until,
    async crawled(id) {
      const crawl = await restoreCrawl(storage.jobs, await findRecord(storage.jobs, id));
      return { edges: [...(crawl?.edges() ?? [])], nodes: [...(crawl?.nodes() ?? [])] };
    },
    run: async (request = REQUEST) => until((await jobs.create(request)).id, 'completed'),
    work(options) {
      const defaults = { storage, sources, concurrency: 4, maxLookups: allLimits.lookups, logger: silent };
      const worker = startWorker({ ...defaults, memory, pool, ...options });
      onTestFinished(() => worker.stop());
      return worker;
    },
    async measured(id) {
      const {
        job,
        name,
        version,
        source,
        start,
        stop,
        known,
        startedAt,
        estimatedAt,
        fetched,
        maxCacheAgeSeconds,
        ...measured
      } = await jobs.estimates(id);
      const { steps, lookups, unreadable } = measured.progress;
      return { ...measured, progress: { steps, lookups, unreadable } };
    },
  };
}

/** The estimates of a request, from a walk over the graph in memory with no storage, source or runner. */
export function undisturbed(
  request: JobRequest = REQUEST,
  graph: Graph = GRAPH,
  plan = makePlan({ ...request, paging: PAGING }),
): Estimates {
  const crawl = Crawl.start(plan);
  while (crawl.advance(request.stop, Number.POSITIVE_INFINITY).kind === 'waiting') {
    for (const seed of crawl.wantedDraws()) {
      const tried = PAGING.pageSize;
      crawl.supplyDraw(seed, { ids: drawFrom(graph, seed, tried), tried, places: graph.nodeCount });
    }
    for (const id of crawl.wanted(request.stop, 1))
      crawl.supply(id, { kind: 'listed', neighbors: Array.from(neighborsOf(graph, Number(id)), String) });
  }
  return JSON.parse(JSON.stringify(computeEstimates(crawl.evidence())));
}
