import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { skipRedis } from '../support/redis.js';
import { openForTest, STORES, temporaryDir, temporaryRedis } from '../support/stores.js';
import { startPlatform } from './platform.js';
import { ENDLESS, eventually, pool, REQUEST, rig, undisturbed } from './rig.js';

for (const { name, skip, locate } of STORES) {
  describe.skipIf(skip)(`a worker on the ${name} store`, () => {
    test('with more jobs than slots gives each its turns', async () => {
      const platform = await startPlatform();
      const jobs = rig(await openForTest(await locate()), platform);
      const release = platform.hold(({ account }) => account === '1499');
      jobs.work({ concurrency: 1, turnMs: 100 });
      const stuck = await jobs.create({ ...REQUEST, start: '1499' });
      await jobs.until(stuck.id, 'running');

      await jobs.run({ ...REQUEST, stop: { lookups: 20 } });
      release();
      await jobs.until(stuck.id, 'completed');
      expect(await jobs.measured(stuck.id)).toEqual(undisturbed({ ...REQUEST, start: '1499' }));
    });

    test('parks a job that faces a long throttle, so that one with nothing to ask can run', async () => {
      const platform = await startPlatform();
      const jobs = rig(await openForTest(await locate()), platform);
      jobs.work({ concurrency: 1, turnMs: 600_000 });
      await jobs.run();
      platform.intercept = () => ({ status: 429, headers: { 'retry-after': '3000' } });
      const { id } = await jobs.create({ ...REQUEST, seed: 2 });
      await eventually(async () => expect((await jobs.get(id)).waitingFor?.reason).toBe('throttled'));

      await jobs.run();
      expect(await jobs.get(id)).toMatchObject({ state: 'queued', waitingFor: { reason: 'throttled' } });
    });

    test('that is stopped hands back its job with every request kept', async () => {
      const platform = await startPlatform();
      const location = await locate();
      const storage = await openForTest(location, { lockMs: 600_000 });
      const jobs = rig(storage, platform);
      const release = platform.hold(() => platform.requests.length > 100);
      const worker = jobs.work();
      const { id } = await jobs.create(REQUEST);
      await eventually(() => expect(platform.requests.length).toBeGreaterThan(100));
      const stopped = worker.stop();
      release();
      await stopped;
      expect(await jobs.get(id)).toMatchObject({
        state: 'queued',
        progress: { requests: platform.requests.length },
      });
      await storage.close();

      const restarted = rig(await openForTest(location), platform);
      restarted.work();
      await restarted.until(id, 'completed');
      expect(await restarted.measured(id)).toEqual(undisturbed());
      expect(platform.repeats()).toBe(0);
    });
  });
}

test('while an estimate is out in its thread, the crawl keeps fetching and checkpointing, and polls are answered', async () => {
  const platform = await startPlatform();
  const jobs = rig(await openForTest({ dataDir: await temporaryDir() }), platform);
  const run = pool.run.bind(pool);
  const held: (() => void)[] = [];
  const handOver = vi.spyOn(pool, 'run').mockImplementationOnce(async (...args) => {
    await new Promise<void>((resolve) => held.push(resolve));
    return run(...args);
  });
  onTestFinished(() => handOver.mockRestore());
  const releaseFirst = platform.hold(() => platform.requests.length > 100);
  jobs.work();
  const { id } = await jobs.create(REQUEST);
  await eventually(() => expect(held).toHaveLength(1));

  const releaseRest = platform.hold(() => platform.requests.length > 250);
  releaseFirst();
  await eventually(async () => expect((await jobs.get(id)).progress.requests).toBeGreaterThan(250));
  expect((await jobs.estimates(id)).estimatedAt).toBeNull();
  held[0]();
  await eventually(async () => expect((await jobs.estimates(id)).estimatedAt).not.toBeNull());
  releaseRest();
  await jobs.until(id, 'completed');
  expect(await jobs.measured(id)).toEqual(undisturbed());
});

describe.skipIf(skipRedis)('workers on one Redis', () => {
  test('fetch no page twice between them, and a third process can cancel their jobs', async () => {
    const platform = await startPlatform();
    const location = { redisUrl: (await temporaryRedis()).url };
    const join = async () => rig(await openForTest(location), platform);
    const jobs = await join();
    for (const worker of [await join(), await join()]) worker.work({ concurrency: 1 });
    const release = platform.hold(() => true);
    const [short, long] = [await jobs.create(REQUEST), await jobs.create(ENDLESS)];
    await eventually(async () => expect((await jobs.activity()).running).toHaveLength(2));
    release();

    await jobs.until(short.id, 'completed');
    await jobs.cancel(long.id);
    await eventually(async () => {
      const { waitingFor, progress } = await jobs.get(long.id);
      expect([waitingFor, (await jobs.estimates(long.id)).progress]).toEqual([null, progress]);
    });
    expect(platform.repeats()).toBe(0);
    expect(await jobs.measured(short.id)).toEqual(undisturbed());
  });

  test('keep their locks through a long walk that needs no request', async () => {
    const platform = await startPlatform();
    const storage = await openForTest({ redisUrl: (await temporaryRedis()).url }, { lockMs: 3000 });
    const jobs = rig(storage, platform);
    jobs.work();
    const { id } = await jobs.create(ENDLESS);
    await eventually(async () => expect((await jobs.get(id)).runningSeconds).toBeGreaterThan(4));
    expect(await storage.redis?.hget(`waddle:queue:${id}`, 'ats')).toBe('1');
  });
});
