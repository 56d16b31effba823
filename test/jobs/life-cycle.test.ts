import { describe, expect, test } from 'vitest';
import { METHODS } from '../../src/estimation/methods.js';
import { openForTest, STORES } from '../support/stores.js';
import { startPlatform } from './platform.js';
import { eventually, REQUEST, rig, undisturbed } from './rig.js';

const REQUESTS = METHODS.map(({ name }) => ({ ...REQUEST, method: name }));

for (const { name, skip, locate } of STORES) {
  async function setUp() {
    const platform = await startPlatform();
    const storage = await openForTest(await locate());
    return { platform, storage, jobs: rig(storage, platform) };
  }

  describe.skipIf(skip)(`a job on the ${name} store`, () => {
    test.each(REQUESTS)(
      'of $method gives the estimates of a walk in memory, asks for no page twice, and costs nothing the second time',
      async (request) => {
        const { platform, jobs } = await setUp();
        jobs.work();
        const first = await jobs.run(request);
        const requests = platform.requests.length;
        const second = await jobs.run(request);

        expect(first).toMatchObject({ stoppedBy: 'lookups', fractionDone: 1, waitingFor: null, error: null });
        expect(first.progress).toMatchObject({ lookups: 200, requests, cacheHits: 0 });
        expect(second.progress).toMatchObject({ lookups: 200, requests: 0, cacheHits: 200 });
        expect([platform.requests.length, platform.repeats()]).toEqual([requests, 0]);
        expect(await jobs.measured(first.id)).toEqual(undisturbed(request));
        expect(await jobs.measured(second.id)).toEqual(undisturbed(request));
        expect((await jobs.estimates(first.id)).progress).toEqual(first.progress);
        expect((await jobs.history(first.id)).at(-1)).toMatchObject({ lookups: 200, requests });
      },
    );

    test.each(REQUESTS)(
      'of $method shows live estimates, pauses with fresh ones, resumes and extends as if never stopped',
      async (request) => {
        const { platform, jobs } = await setUp();
        const release = platform.hold(() => platform.requests.length > 300);
        jobs.work();
        const { id } = await jobs.create({ ...request, stop: { lookups: 400 } });
        await eventually(async () => expect((await jobs.estimates(id)).progress.steps).toBeGreaterThan(0));
        const running = await jobs.get(id);
        expect(running.fractionDone).toBe(running.progress.lookups / 400);

        const pausing = jobs.pause(id);
        await jobs.until(id, 'paused');
        await eventually(async () => expect((await jobs.get(id)).waitingFor?.reason).toBe('estimating'));
        release();
        await pausing;
        await eventually(async () => {
          const paused = await jobs.get(id);
          expect(paused).toMatchObject({
            waitingFor: null,
            progress: { requests: platform.requests.length },
          });
          expect((await jobs.estimates(id)).progress).toEqual(paused.progress);
        });

        await jobs.resume(id);
        await jobs.until(id, 'completed');
        await expect(jobs.resume(id)).rejects.toMatchObject({ kind: 'conflict', field: 'stop' });
        await expect(jobs.resume(id, { lookups: 400 })).rejects.toMatchObject({ field: 'stop.lookups' });
        expect(await jobs.resume(id, { lookups: 600 })).toMatchObject({
          finishedAt: null,
          fractionDone: 4 / 6,
        });
        await jobs.until(id, 'completed');
        expect(await jobs.measured(id)).toEqual(undisturbed({ ...request, stop: { lookups: 600 } }));
        expect(platform.repeats()).toBe(0);
      },
    );

    test('survives being paused and resumed faster than its worker can follow', async () => {
      const { platform, jobs } = await setUp();
      platform.intercept = () => new Promise((resolve) => setTimeout(resolve, 20, undefined));
      jobs.work();
      const { id } = await jobs.create(REQUEST);
      for (let round = 1; round <= 5; round++) {
        await eventually(() => expect(platform.requests.length).toBeGreaterThan(round * 20));
        await Promise.allSettled([jobs.pause(id), jobs.resume(id, REQUEST.stop)]);
        await jobs.resume(id).catch(() => {});
      }
      await jobs.until(id, 'completed');
      expect(await jobs.measured(id)).toEqual(undisturbed());
      expect(platform.repeats()).toBe(0);
    });

    test('hands a half-fetched list to the job that waits for it when it is cancelled', async () => {
      const { platform, jobs } = await setUp();
      const release = platform.hold(({ account, offset }) => account === '0' && offset === 10);
      jobs.work();
      const first = await jobs.create(REQUEST);
      await eventually(() => expect(platform.requests).toHaveLength(2));
      const second = await jobs.create(REQUEST);
      await jobs.until(second.id, 'running');
      expect(await jobs.cancel(first.id)).toMatchObject({ state: 'cancelled' });
      release();

      await jobs.until(second.id, 'completed');
      expect(platform.repeats()).toBe(0);
      expect(await jobs.measured(second.id)).toEqual(undisturbed());
      await expect(jobs.resume(first.id)).rejects.toMatchObject({ kind: 'conflict' });
      await expect(jobs.pause(second.id)).rejects.toMatchObject({ kind: 'conflict' });
    });

    test('leaves nothing behind when it is deleted while running, and frees its slot', async () => {
      const { platform, storage, jobs } = await setUp();
      jobs.work({ concurrency: 1 });
      const { id } = await jobs.create({ ...REQUEST, stop: { steps: 1e15 } });
      await eventually(async () => expect(await storage.jobs.segments(id, 0, 1)).toHaveLength(1));
      await jobs.delete(id);
      const next = await jobs.run();

      await expect(jobs.get(id)).rejects.toMatchObject({ kind: 'not-found' });
      expect([await storage.jobs.part(id, 'head'), await storage.jobs.segments(id, 0, 1)]).toEqual([
        null,
        [],
      ]);
      expect((await jobs.list({ limit: 9 })).jobs).toEqual([next]);
      expect(platform.repeats()).toBe(0);
    });

    test('is removed at the end of its retention, unless it is only paused', async () => {
      const { jobs } = await setUp();
      const paused = await jobs.pause((await jobs.create(REQUEST)).id);
      await jobs.cancel((await jobs.create(REQUEST)).id);
      jobs.work({ retentionMs: 100 });
      await eventually(async () => expect((await jobs.list({ limit: 9 })).jobs).toEqual([paused]));
    });
  });
}
