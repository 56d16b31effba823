import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runChaos } from '../../bench/chaos/chaos.js';
import { type Api, call, measured, post, until, waitFor } from '../../bench/service/client.js';
import { type Site, STORE_NAMES, withSite } from '../../bench/service/site.js';
import { lacksPrlimit } from '../support/child.js';
import { skipRedis } from '../support/redis.js';

const MOCK = ['--nodes', '5000', '--latency-ms', '20'];
const JOB = { stop: { lookups: 1000 } };
/** By default BullMQ would give up on a job at the second kill. */
const KILLS_AT = { embedded: [700], redis: [400, 800] };
const SLOW = { timeout: 240_000 };

/** The same job once more, with nothing in its way. */
async function expectUndisturbed(api: Api, id: string): Promise<void> {
  await waitFor(api, id);
  const again = await waitFor(api, await post(api, JOB));
  expect(again.progress.requests).toBe(0);
  expect(await measured(api, id)).toEqual(await measured(api, again.id));
}

function afterRequests(site: Site, requests: number): Promise<unknown> {
  return until(async () => (await site.stats()).requests >= requests, 10);
}

for (const store of STORE_NAMES) {
  describe.skipIf(store === 'redis' && skipRedis)(`a service on the ${store} store`, () => {
    test('goes on unasked after SIGTERM, which costs no request, and after SIGKILL', SLOW, () =>
      withSite({ store, mock: MOCK, fromSource: true, limits: { lockSeconds: 2 } }, async (site) => {
        let service = await site.serve();
        const id = await post(service, JOB);
        await afterRequests(site, 50);
        expect(await service.stop('SIGTERM')).toBe(0);
        expect(service.output()).toContain(`"job":"${id}"`);
        service = await site.serve();
        await afterRequests(site, 150);
        expect((await site.stats()).repeats).toBe(0);

        for (const requests of KILLS_AT[store]) {
          await afterRequests(site, requests);
          await service.stop('SIGKILL');
          service = await site.serve();
        }
        await expectUndisturbed(service, id);
        // Only what was in flight at a kill may be asked for again.
        expect((await site.stats()).repeats).toBeLessThan(40 * KILLS_AT[store].length);
      }),
    );
  });
}

test.skipIf(lacksPrlimit())(
  'a data directory turns a second process away, and when it cannot grow its job pauses and loses nothing',
  SLOW,
  () =>
    withSite({ store: 'embedded', mock: MOCK, fromSource: true }, async (site) => {
      const service = await site.serve();
      await expect(site.serve()).rejects.toThrow(`in use by process ${service.child.pid}`);

      const limitFileSize = (bytes: number | 'unlimited') =>
        execFileSync('prlimit', [`--pid=${service.child.pid}`, `--fsize=${bytes}:`]);
      const id = await post(service, JOB);
      await afterRequests(site, 100);
      limitFileSize(statSync(join(site.dataDir, 'waddle.mdb')).size + 50_001);
      const paused = await waitFor(service, id, (job) => job.state === 'paused');
      expect(paused.error?.code).toBe('storage-full');
      await expect(post(service, JOB)).rejects.toThrow('507');

      limitFileSize('unlimited');
      await call(service, `/${id}/resume`, {});
      await waitFor(service, id);
      const again = await waitFor(service, await post(service, JOB));
      expect(await measured(service, id)).toEqual(await measured(service, again.id));
    }),
);

test.skipIf(skipRedis)('a short run of chaos changes no estimate and breaks no limit', SLOW, async () => {
  const options = { seed: 1, workers: 3, jobs: 4, faults: 4, lookups: 200, lockSeconds: 2, log: () => {} };
  const { differing, limit, traffic } = await runChaos(options);
  expect([differing, traffic.throttled]).toEqual([[], 0]);
  expect(traffic.busiestWindow).toBeLessThanOrEqual(limit);
});
