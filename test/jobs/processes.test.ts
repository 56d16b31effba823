import { execFileSync } from 'node:child_process';
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { runChaos } from '../../bench/chaos/chaos.js';
import { call, measured, post, until, waitFor } from '../../bench/service/client.js';
import { type Site, STORE_NAMES, withSite } from '../../bench/service/site.js';
import { followsFrom } from '../../src/graph/digraph.js';
import { socialGraph } from '../../src/graph/generate.js';
import { Random } from '../../src/graph/random.js';
import { startMock } from '../../src/mock/server.js';
import { lacksPrlimit } from '../support/child.js';
import { skipRedis } from '../support/redis.js';
import { spawnService } from '../support/service.js';
import { openForTest, temporaryDir } from '../support/stores.js';
import { REQUEST, rig } from './rig.js';

const MOCK = ['--nodes', '5000', '--latency-ms', '20'];
const JOB = { stop: { lookups: 1000 } };
const DRAWN = { start: undefined, stop: { lookups: 1000 } };
/** By default BullMQ would give up on a job at the second kill. */
const KILLS = 2;
const SLOW = { timeout: 240_000 };

function afterRequests(site: Site, requests: number): Promise<unknown> {
  return until(async () => (await site.stats()).requests >= requests, 10);
}

for (const store of STORE_NAMES) {
  describe.skipIf(store === 'redis' && skipRedis)(`a service on the ${store} store`, () => {
    test(
      'takes a job with no start through SIGTERM, which costs no request, and SIGKILL at random',
      SLOW,
      () => {
        const options = { mock: MOCK, source: { draws: true }, limits: { lockSeconds: 2 }, fromSource: true };
        return withSite({ store, ...options }, async (site) => {
          const random = new Random(STORE_NAMES.indexOf(store));
          let service = await site.serve();
          const id = await post(service, DRAWN);
          // The first requests are draws.
          await afterRequests(site, 3);
          expect(await service.stop('SIGTERM')).toBe(0);
          expect(service.output()).toContain(`"job":"${id}"`);
          service = await site.serve();
          await afterRequests(site, 150);
          expect((await site.stats()).repeats).toBe(0);

          for (let kill = 0; kill < KILLS; kill++) {
            await afterRequests(site, 200 + 300 * kill + random.below(300));
            await service.stop('SIGKILL');
            service = await site.serve();
          }
          await waitFor(service, id);
          // Only what was in flight at a kill may be asked for again.
          expect((await site.stats()).repeats).toBeLessThan(40 * KILLS);

          // The same job with nothing in its way has the lists from the cache, and draws for itself.
          const again = await waitFor(service, await post(service, DRAWN));
          const { draws, ...rest } = await measured(service, id);
          expect([again.progress.cacheHits, draws.accounts > 0]).toEqual([1000, true]);
          expect(again.progress.requests).toBeGreaterThan(0);
          expect(await measured(service, again.id)).toEqual({ draws, ...rest });
        });
      },
    );
  });
}

test(
  'a directed job that meets celebrities ends the same after SIGKILL as in a fresh store',
  SLOW,
  async () => {
    const graph = followsFrom(socialGraph({ nodes: 3000, meanDegree: 12, seed: 1 }));
    const mock = await startMock({ type: 'bluesky', graph, jitterMs: 20 });
    onTestFinished(() => mock.close());
    const config = { type: 'bluesky', url: mock.url, pageSize: 10, maxPages: 8, rateLimit: [] };
    const start = mock.account('2999').id;
    const job = { ...REQUEST, method: undefined, start, edges: 'directed', stop: { lookups: 250 } };

    const fresh = rig(await openForTest({ dataDir: await temporaryDir() }), mock, { config });
    fresh.work();
    const clean = await fresh.run(job);
    expect(clean.progress.unreadable).toBeGreaterThan(5);

    const dataDir = await temporaryDir();
    writeFileSync(join(dataDir, 'config.json'), JSON.stringify({ sources: { lab: config } }));
    const serve = async () => {
      const service = await spawnService(['--config', join(dataDir, 'config.json'), '--data-dir', dataDir]);
      onTestFinished(() => service.stop('SIGKILL'));
      return service;
    };
    let service = await serve();
    const id = await post(service, job);
    for (const share of [1.35, 1.7]) {
      await until(async () => mock.stats().requests >= share * clean.progress.requests, 5);
      await service.stop('SIGKILL');
      service = await serve();
    }
    await waitFor(service, id);
    const { motifs, triads, network, degrees, draws, warnings, progress } = await fresh.measured(clean.id);
    const { steps, lookups } = progress;
    expect(await measured(service, id)).toEqual({
      motifs,
      triads,
      network,
      degrees,
      draws,
      warnings,
      steps,
      lookups,
    });
  },
);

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
  const options = { seed: 1, workers: 3, jobs: 4, faults: 5, lookups: 200, lockSeconds: 2, log: () => {} };
  const { differing, limit, traffic } = await runChaos(options);
  expect([differing, traffic.throttled]).toEqual([[], 0]);
  expect(traffic.busiestWindow).toBeLessThanOrEqual(limit);
});
