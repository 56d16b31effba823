import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { METHODS } from '../../src/estimation/methods.js';
import { Random } from '../../src/graph/random.js';
import type { Job, JobRequest } from '../../src/jobs/job.js';
import type { MockStats } from '../../src/mock/traffic.js';
import { type Api, call, measured, post, until, waitFor } from '../service/client.js';
import { withSite } from '../service/site.js';
import { alive, FAULTS, type Victims } from './faults.js';

export interface ChaosOptions {
  readonly seed: number;
  readonly workers: number;
  readonly jobs: number;
  readonly faults: number;
  /** Of each job. */
  readonly lookups: number;
  readonly lockSeconds: number;
  readonly log: (line: string) => void;
}

export interface ChaosOutcome {
  /** The seeds of the jobs whose estimates are not those of the undisturbed run. */
  readonly differing: readonly number[];
  /** How many faults struck while some job was still unfinished. */
  readonly faultsMet: number;
  readonly limit: number;
  readonly traffic: MockStats;
}

const LIMIT = 50;
const NODES = 20_000;

/** Runs the same jobs twice: alone on the embedded store, and on several workers through a series of faults. */
export async function runChaos(options: ChaosOptions): Promise<ChaosOutcome> {
  const { seed, log, lockSeconds } = options;
  const random = new Random(seed);
  const graph = ['--nodes', String(NODES), '--seed', String(seed)];
  const requests = Array.from(
    { length: options.jobs },
    (_, index): Partial<JobRequest> => ({
      seed: index,
      start: String(random.below(NODES)),
      k: [[3, 4], [4], [5]][index % 3],
      method: METHODS[index % METHODS.length].name,
      stop: { lookups: options.lookups },
    }),
  );
  const postAll = (api: Api) => Promise.all(requests.map((request) => post(api, request)));
  const resultsOf = async (api: Api, ids: string[]) => {
    for (const id of ids) await waitFor(api, id);
    return Promise.all(ids.map((id) => measured(api, id)));
  };

  const undisturbed = await withSite(
    { store: 'embedded', mock: graph, fromSource: true, source: { pageSize: 20 } },
    async (site) => {
      const service = await site.serve();
      return { results: await resultsOf(service, await postAll(service)), ...(await site.stats()) };
    },
  );
  log(`The undisturbed run made ${undisturbed.requests} requests.`);

  const disturbed = {
    store: 'redis',
    fromSource: true,
    mock: [...graph, '--latency-ms', '20', '--jitter-ms', '40', '--rate-limit', String(LIMIT)],
    source: { pageSize: 20, timeoutSeconds: 2, rateLimit: { requests: LIMIT, perSeconds: 1 } },
    // Fewer slots than jobs whenever a worker is down, so that jobs also take turns.
    limits: { lockSeconds, runningJobs: Math.ceil(options.jobs / options.workers) },
  } as const;
  return withSite(disturbed, async (site) => {
    const workers = await Promise.all(Array.from({ length: options.workers }, () => site.worker()));
    const api = await site.serve('--no-worker');
    const ids = await postAll(api);
    const victims: Victims = { site, workers, lockMs: lockSeconds * 1000, random };
    const jobsNow = () =>
      until(() => call<{ jobs: Job[] }>(api, `?limit=${ids.length}`).catch(() => undefined));
    let faultsMet = 0;
    let deck: typeof FAULTS = [];
    for (let count = 1; count <= options.faults; count++) {
      if (deck.length === 0) deck = [...FAULTS];
      const [fault] = deck.splice(random.below(deck.length), 1);
      // Half of the faults strike while the last one's effects are still being mended.
      const pauseMs = random.next() < 0.5 ? 0 : random.below(victims.lockMs);
      await until(async () => (await site.stats()).requests > 0);
      await sleep(pauseMs);
      const unfinished = (await jobsNow()).jobs.filter((job) => job.state !== 'completed').length;
      if (unfinished > 0) faultsMet++;
      log(`Fault ${count}, ${unfinished} jobs unfinished: ${await fault(victims)}`);
    }
    await jobsNow();
    const results = await resultsOf(api, ids);
    workers.forEach(alive);
    const differing = [...results.keys()].filter(
      (index) => !isDeepStrictEqual(results[index], undisturbed.results[index]),
    );
    return { differing, faultsMet, limit: LIMIT, traffic: await site.stats() };
  });
}
