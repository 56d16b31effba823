import { setTimeout as sleep } from 'node:timers/promises';
import { request } from 'undici';
import { post, waitFor } from './client.js';
import type { Part } from './part.js';
import { atMost, milliseconds, report } from './report.js';
import { withSite } from './site.js';

const HEAP_MEGABYTES = 512;
/** The most that a job may name, each as long as it may be. */
const STARTS = Array.from({ length: 1000 }, (_, index) => String(index).padEnd(512, 'x'));

/** The dearest requests that the API allows, many at once. */
export const floods: Part = {
  title: `floods of the dearest requests, under a heap of ${HEAP_MEGABYTES} MB`,
  methods: ['wrw'],
  run: ({ store, mock, runs = 20 }) =>
    withSite({ store, mock, nodeFlags: [`--max-old-space-size=${HEAP_MEGABYTES}`] }, async (site) => {
      let service = await site.serve();

      async function get(path: string): Promise<number> {
        const { statusCode, body } = await request(service.url + path, { headersTimeout: 0 });
        for await (const _ of body);
        return statusCode;
      }

      async function watch(name: string, work: Promise<unknown>): Promise<void> {
        let [slowestMs, isDone] = [0, false];
        async function probe(): Promise<void> {
          for (; !isDone; await sleep(50)) {
            const startMs = performance.now();
            await get('/healthz');
            slowestMs = Math.max(slowestMs, performance.now() - startMs);
          }
        }
        await Promise.all([probe(), work.finally(() => (isDone = true))]);
        report(`/healthz during ${name}`, milliseconds(slowestMs), atMost(slowestMs, 1000, '1 s'));
      }

      async function flood(count: number, name: string, path: string): Promise<void> {
        const ask = async (): Promise<void> => {
          const status = await get(path);
          if (status === 500) throw new Error(`${path} failed:\n${service.output()}`);
        };
        await watch(`${count} ${name}`, Promise.all(Array.from({ length: count }, ask)));
      }

      const ids: string[] = [];
      async function crawl(): Promise<void> {
        for (let seed = 0; seed < runs; seed++)
          ids.push(await post(service, { k: [6, 7, 8], seed, stop: { steps: 200 } }));
        for (const id of ids) await waitFor(service, id);
      }
      await watch(`${runs} jobs at k 8`, crawl());
      await flood(3 * runs, 'estimates', `/v1/jobs/${ids[0]}/estimates`);
      await flood(runs, 'tables', `/v1/jobs/${ids[0]}/estimates?format=csv`);
      await flood(runs, 'histories', `/v1/jobs/${ids[0]}/history?format=csv`);
      await flood(runs, 'reports', `/v1/jobs/${ids[0]}/report`);
      await flood(3 * runs, 'catalogues', '/v1/motifs?k=6,7,8');
      await flood(3, 'comparisons of all', `/v1/comparison?jobs=${ids}`);
      await flood(3, 'comparisons of four', `/v1/comparison?jobs=${ids.slice(0, 4)}`);

      await service.stop();
      service = await site.serve('--no-worker');
      for (let job = 0; job < 45 * runs; job++) await post(service, { start: STARTS });
      await flood(runs, 'lists of long jobs', '/v1/jobs?limit=1000');
      await flood(runs, 'forecasts', '/v1/sources/lab/forecast?lookups=1000');
      await flood(runs, 'unknown names', '/v1/jobs/nobody');
    }),
};
