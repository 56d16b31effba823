import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { METHODS } from '../../src/estimation/methods.js';
import { Random } from '../../src/graph/random.js';
import type { Job, JobRequest } from '../../src/jobs/job.js';
import type { MockStats } from '../../src/mock/traffic.js';
import { type Api, call, measured, post, until, waitFor } from '../service/client.js';
import { type Site, withSite } from '../service/site.js';
import { alive, FAULTS, type Victims } from './faults.js';

export interface ChaosOptions {
  readonly seed: number;
  readonly workers: number;
  readonly jobs: number;
  readonly faults: number;
  /** Of each job. One that completes while faults remain is extended by as many again. */
  readonly lookups: number;
  readonly lockSeconds: number;
  readonly log: (line: string) => void;
}

export interface ChaosOutcome {
  /** The seeds of the jobs whose estimates are not those of the undisturbed run. */
  readonly differing: readonly number[];
  readonly limit: number;
  readonly traffic: MockStats;
}

const LIMIT = 50;
const NODES = 50_000;
/** Of both runs, since a walk weighs a list by the pages that it costs. */
const SOURCE = { pageSize: 20, draws: true };

/** Runs the same jobs twice: on several workers through a series of faults, and alone on the embedded store. */
export async function runChaos(options: ChaosOptions): Promise<ChaosOutcome> {
  const { seed, lockSeconds } = options;
  const graph = ['--nodes', String(NODES), '--seed', String(seed)];
  const stormy = {
    store: 'redis',
    isReplicated: true,
    mock: [...graph, '--latency-ms', '20', '--jitter-ms', '40', '--rate-limit', String(LIMIT)],
    source: { ...SOURCE, timeoutSeconds: 2, rateLimit: { requests: LIMIT, perSeconds: 1 } },
    // Fewer slots than jobs whenever a worker is down, so that jobs also take turns.
    limits: { lockSeconds, runningJobs: Math.ceil(options.jobs / options.workers) },
    fromSource: true,
  } as const;
  const { jobs, results, traffic } = await withSite(stormy, (site) => runDisturbed(site, options));

  const calm = { store: 'embedded', mock: graph, source: SOURCE, fromSource: true } as const;
  const expected = await withSite(calm, async (site) => {
    const api = await site.serve();
    const again = ({ start, k, method, seed, draws, stop }: Job) =>
      post(api, { start, k, method, seed, draws, stop });
    return (await finish(api, await Promise.all(jobs.map(again)))).results;
  });
  const differing = jobs.filter((_, index) => !isDeepStrictEqual(results[index], expected[index]));
  return { differing: differing.map((job) => job.seed), limit: LIMIT, traffic };
}

async function runDisturbed(site: Site, options: ChaosOptions) {
  const random = new Random(options.seed);
  const workers = await Promise.all(Array.from({ length: options.workers }, () => site.worker()));
  const api = await site.serve('--no-worker');
  const requests = Array.from(
    { length: options.jobs },
    (_, index): Partial<JobRequest> => ({
      seed: index,
      // Each method meets a start with draws, no start, and a start without draws.
      ...[{ start: String(random.below(NODES)) }, { start: [] }, { start: '0', draws: false }][
        (index >> 1) % 3
      ],
      k: [[3, 4], [4], [5]][index % 3],
      method: METHODS[index % METHODS.length].name,
      stop: { lookups: options.lookups },
    }),
  );
  const ids = await Promise.all(requests.map((request) => post(api, request)));
  await until(async () => (await site.stats()).requests > 0);

  const victims: Victims = { site, workers, lockMs: options.lockSeconds * 1000, random };
  let deck: typeof FAULTS = [];
  for (let count = 1; count <= options.faults; count++) {
    if (deck.length === 0) deck = [...FAULTS];
    const [fault] = deck.splice(random.below(deck.length), 1);
    // Half of the faults strike while the last one's effects are still being mended.
    if (random.next() < 0.5) await sleep(random.below(victims.lockMs));
    await extendCompleted(api, options);
    options.log(`Fault ${count}, after ${(await site.stats()).requests} requests: ${await fault(victims)}`);
  }
  await until(() => call(api, '').catch(() => undefined));
  const finished = await finish(api, ids);
  workers.forEach(alive);
  return { ...finished, traffic: await site.stats() };
}

/** So that every fault meets every job unfinished. The API may still be waiting for Redis. */
function extendCompleted(api: Api, { jobs: count, lookups }: ChaosOptions): Promise<boolean> {
  async function extend(): Promise<boolean> {
    const { jobs } = await call<{ jobs: Job[] }>(api, `?state=completed&limit=${count}`);
    for (const { id, progress } of jobs)
      await call(api, `/${id}/resume`, { stop: { lookups: progress.lookups + lookups } });
    return true;
  }
  return until(() => extend().catch(() => false));
}

async function finish(api: Api, ids: readonly string[]) {
  const jobs: Job[] = [];
  // The API answers 503 for as long as Redis is coming back from the last fault.
  const retry503 = (error: Error): undefined => {
    if (!error.message.includes('gave 503')) throw error;
  };
  for (const id of ids) jobs.push(await until(() => waitFor(api, id).catch(retry503)));
  return { jobs, results: await Promise.all(ids.map((id) => measured(api, id))) };
}
