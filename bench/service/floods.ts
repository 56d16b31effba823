import { request } from 'undici';
import { call, post, until, waitFor } from './client.js';
import type { Part } from './part.js';
import { atMost, milliseconds, report } from './report.js';
import { withSite } from './site.js';

const HEAP_MEGABYTES = 512;
const COMPARED_JOBS = 20;
const LONG_JOBS = 900;
/** The most that a job may name, each as long as it may be. */
const STARTS = Array.from({ length: 1000 }, (_, index) => String(index).padEnd(512, 'x'));

/** The dearest requests that the API allows, many at once. */
export const floods: Part = {
  title: `floods of the dearest requests, under a heap of ${HEAP_MEGABYTES} MB`,
  methods: ['wrw'],
  run: ({ store, mock }) =>
    withSite({ store, mock, nodeFlags: [`--max-old-space-size=${HEAP_MEGABYTES}`] }, async (site) => {
      let service = await site.serve();

      async function get(path: string): Promise<number> {
        const { statusCode, body } = await request(service.url + path, { headersTimeout: 0 });
        for await (const _ of body);
        return statusCode;
      }

      async function watch(name: string, work: Promise<unknown>): Promise<void> {
        let [slowestMs, isDone] = [0, false];
        const probing = until(async () => {
          const startMs = performance.now();
          await get('/healthz');
          slowestMs = Math.max(slowestMs, performance.now() - startMs);
          return isDone;
        });
        await Promise.all([probing, work.finally(() => (isDone = true))]);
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
        for (let seed = 0; seed < COMPARED_JOBS; seed++)
          ids.push(await post(service, { k: [6, 7, 8], seed, stop: { steps: 3000 } }));
        for (const id of ids) await waitFor(service, id);
      }
      await watch(`${COMPARED_JOBS} jobs at k 8`, crawl());
      await flood(60, 'estimates', `/v1/jobs/${ids[0]}/estimates`);
      await flood(30, 'tables', `/v1/jobs/${ids[0]}/estimates?format=csv`);
      await flood(30, 'histories', `/v1/jobs/${ids[0]}/history?format=csv`);
      await flood(20, 'reports', `/v1/jobs/${ids[0]}/report`);
      await flood(60, 'catalogues', '/v1/motifs?k=6,7,8');
      await flood(3, 'comparisons', `/v1/comparison?jobs=${ids}`);

      await service.stop();
      service = await site.serve('--no-worker');
      for (let job = 0; job < LONG_JOBS; job++) await post(service, { start: STARTS });
      await flood(20, 'lists of long jobs', '/v1/jobs?limit=1000');
      await flood(20, 'forecasts', '/v1/sources/lab/forecast?lookups=1000');
      await flood(20, 'unknown names', '/v1/jobs/nobody');
      await call(service, `/${ids[0]}`);
    }),
};
