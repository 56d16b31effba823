import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { METHODS } from '../../../src/estimation/methods.js';
import { CHECKPOINT_FORMAT } from '../../../src/estimation/walk/checkpoint.js';
import { readRecord } from '../../../src/jobs/stored/records.js';
import type { StorageLocation } from '../../../src/storage/open.js';
import { clientOf } from '../../api/client.js';
import { startTestService } from '../../support/service.js';
import { openForTest, STORES, temporaryDir, temporaryRedis } from '../../support/stores.js';
import { startPlatform } from '../platform.js';
import { rig, undisturbed } from '../rig.js';
import { graphIn, SAMPLES, sampleName, saveRedis } from './files.js';

const FOR_EVER_MS = 1e13;

async function unpack(store: string, sample: string): Promise<StorageLocation> {
  const content = gunzipSync(readFileSync(sample));
  if (store === 'embedded') {
    const dataDir = await temporaryDir();
    writeFileSync(join(dataDir, 'waddle.mdb'), content);
    return { dataDir };
  }
  const redis = await temporaryRedis();
  writeFileSync(await saveRedis(redis), content);
  await redis.restart();
  return { redisUrl: redis.url };
}

test('the present format has a sample of each method on each store, or `npm run samples` is due', () => {
  const wanted = METHODS.flatMap(({ name }) => STORES.map((store) => sampleName(name, store.name)));
  expect(readdirSync(join(SAMPLES, `format-${CHECKPOINT_FORMAT}`))).toEqual(expect.arrayContaining(wanted));
});

for (const format of readdirSync(SAMPLES)) {
  test.each(METHODS)(
    `the $name jobs of ${format} are listed, compared and reported as they were stored`,
    async ({ name }) => {
      const location = await unpack('embedded', join(SAMPLES, format, sampleName(name, 'embedded')));
      const service = await startTestService({}, { ...location, worker: false });
      onTestFinished(service.close);
      const { get } = clientOf(service.url);
      const [killed, completed] = (await get('/v1/jobs')).json.jobs;
      const [{ concentration }] = (await get(`/v1/jobs/${completed.id}/estimates`)).json.motifs;
      const { values } = (await get(`/v1/comparison?jobs=${completed.id},${killed.id}`)).json;
      expect([concentration > 0, values[0].entries[0].value]).toEqual([true, concentration]);
      for (const path of ['report', 'history?format=csv', 'estimates?format=csv&table=network']) {
        const { status, text } = await get(`/v1/jobs/${completed.id}/${path}`);
        expect([status, /\b(NaN|undefined)\b/.test(text)], path).toEqual([200, false]);
      }
    },
  );

  for (const { name: store, skip } of STORES) {
    const folder = join(SAMPLES, format);
    const methods = METHODS.map(({ name }) => name).filter((name) =>
      existsSync(join(folder, sampleName(name, store))),
    );

    describe.skipIf(skip)(`a stored sample of ${format} on the ${store} store`, () => {
      test.each(methods)('goes on with its %s jobs as if they had never stopped', async (method) => {
        const graph = graphIn(folder);
        const platform = await startPlatform(graph);
        const location = await unpack(store, join(folder, sampleName(method, store)));
        const storage = await openForTest(location, { cacheLifetimeMs: FOR_EVER_MS, lockMs: 1000 });
        // The platform has another port than it had then, which would make it another graph.
        const stored = await readRecord(storage.jobs, (await storage.jobs.list('all', 1))[0]);
        const jobs = rig(storage, platform, {
          config: { draws: true },
          adapt: (source) => Object.assign(source, { graphKey: () => stored?.graphKey }),
        });
        const [killed, completed] = (await jobs.list({ limit: 2 })).jobs;
        expect([killed.state, killed.method, completed.state]).toEqual(['running', method, 'completed']);
        expect((await jobs.history(completed.id)).at(-1)?.lookups).toBe(200);
        expect((await jobs.estimates(completed.id)).motifs[0].concentration).toBeGreaterThan(0);

        async function expectUndisturbed(job) {
          const expected = undisturbed(job, graph, (await readRecord(storage.jobs, job.id))?.plan);
          // A wrw walk of format 1 kept no sums for assortativity.
          if (format === 'format-1' && method === 'wrw') {
            Object.assign(expected.network, {
              assortativity: null,
              assortativityInterval: null,
            });
          }
          expect(await jobs.measured(job.id)).toEqual(expected);
        }

        jobs.work();
        const { progress } = await jobs.until(killed.id, 'completed');
        await expectUndisturbed(killed);
        // A list that was half read goes on from its stored pages.
        const begun = new Set(
          platform.requests.filter(({ offset }) => offset === 0).map(({ account }) => account),
        );
        expect(platform.requests.some(({ account }) => !begun.has(account))).toBe(true);
        const fetched = new Set(platform.requests.map(({ account }) => account)).size;
        const obtained = fetched + progress.cacheHits - killed.progress.cacheHits;
        expect(obtained).toBeLessThanOrEqual(progress.lookups - killed.progress.lookups);

        const { source, start, k, seed, stop } = completed;
        // A new job may walk another way than one of format 1, and asks for no list that the old one had.
        const cached = [...(await jobs.crawled(completed.id)).nodes].filter((node) => node.isLookedUp);
        platform.requests.length = 0;
        const again = await jobs.run({ source, start, k, method, seed, draws: false, stop });
        const asked = new Set(platform.requests.map(({ account }) => account));
        expect([cached.length, cached.filter(({ id }) => asked.has(id))]).toEqual([200, []]);
        if (format !== 'format-1' || method === 'wrw') expect(again.progress.requests).toBe(0);
        const extended = await jobs.resume(completed.id, { lookups: 250 });
        await jobs.until(completed.id, 'completed');
        await expectUndisturbed(extended);
        const [{ count, expected, ratio }] = (await jobs.estimates(completed.id)).motifs;
        expect(expected).toBeGreaterThan(0);
        expect(ratio).toBeCloseTo(count / expected);
      });
    });
  }
}
