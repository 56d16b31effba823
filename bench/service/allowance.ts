import { setTimeout as sleep } from 'node:timers/promises';
import { call, post, until, waitFor } from './client.js';
import type { Part, Subject } from './part.js';
import { atLeast, atMost, percent, report } from './report.js';
import { type Site, type SiteOptions, withSite } from './site.js';

const LIMIT = 50;
const SECONDS = 30;

function limited({ store, mock }: Subject, runningJobs?: number): SiteOptions {
  return {
    store,
    mock: [...mock, '--latency-ms', '100', '--rate-limit', String(LIMIT)],
    source: { rateLimit: { requests: LIMIT, perSeconds: 1 } },
    limits: { runningJobs },
  };
}

/** Judged by the mock, from the first request that it saw to the last. */
async function reportUse(site: Site, leastShare: number): Promise<void> {
  const { requests, seconds, busiestWindow, repeats } = await site.stats();
  const share = (requests - 1) / seconds / LIMIT;
  report(
    `allowance used over ${seconds.toFixed(0)} s`,
    percent(share),
    atLeast(share, leastShare, percent(leastShare)),
  );
  report('busiest second', `${busiestWindow} requests`, atMost(busiestWindow, LIMIT));
  report('pages asked for twice', String(repeats), atMost(repeats, 0));
}

export const allowance: Part = {
  title: 'one job against 50 requests a second with 100 ms of latency',
  run: (subject) =>
    withSite(limited(subject), async (site) => {
      const service = await site.serve();
      await waitFor(
        service,
        await post(service, { method: subject.method, stop: { requests: 2 * SECONDS * LIMIT } }),
      );
      await reportUse(site, 0.95);
    }),
};

/** With one slot each, both workers must take part. The jobs start from one account, so they want the same lists. */
export const workers: Part = {
  title: 'two workers, each with one job, against one limit of 50 requests a second',
  stores: ['redis'],
  run: (subject) =>
    withSite(limited(subject, 1), async (site) => {
      const [api] = await Promise.all([site.serve('--no-worker'), site.worker(), site.worker()]);
      const request = { method: subject.method, stop: { seconds: SECONDS } };
      const ids = await Promise.all([1, 2].map((seed) => post(api, { ...request, seed })));
      const jobs = await Promise.all(ids.map((id) => waitFor(api, id)));
      report('requests of each worker', jobs.map((job) => job.progress.requests).join(' '));
      await reportUse(site, 0.9);
    }),
};

export const fairness: Part = {
  title: 'four jobs on one worker and one on another, against one limit',
  stores: ['redis'],
  run: (subject) =>
    withSite(limited(subject, 4), async (site) => {
      const api = await site.serve();
      const start = (seed: number) => post(api, { method: subject.method, seed, start: String(1000 * seed) });
      const ids = await Promise.all([1, 2, 3, 4].map(start));
      for (const id of ids) await waitFor(api, id, (job) => job.state === 'running');
      await site.worker();
      ids.push(await start(5));
      const requests = () =>
        Promise.all(ids.map(async (id) => (await call(api, `/${id}`)).progress.requests));
      await until(async () => Math.min(...(await requests())) > 30);
      const before = await requests();
      await sleep(SECONDS * 1000);
      const made = (await requests()).map((count, index) => count - before[index]);
      const evenness = Math.min(...made) / Math.max(...made);
      report(`requests of each job in ${SECONDS} s`, made.join(' '));
      report('smallest share against the largest', percent(evenness), atLeast(evenness, 0.8, '80%'));
    }),
};
