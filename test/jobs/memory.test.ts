import { expect, test } from 'vitest';
import { Crawl } from '../../src/estimation/crawl.js';
import { makePlan } from '../../src/estimation/make-plan.js';
import { Column } from '../../src/estimation/walk/lists/column.js';
import { idBytesIn, Memory } from '../../src/jobs/memory.js';
import { Lease } from '../../src/jobs/run/lease.js';
import { openForTest, temporaryDir } from '../support/stores.js';
import { startPlatform } from './platform.js';
import { eventually, REQUEST, rig, undisturbed } from './rig.js';

const MEGABYTE = 2 ** 20;

test('a job that outgrows its memory pauses, the others go on, and with more memory it ends as if it had not', async () => {
  const storage = await openForTest({ dataDir: await temporaryDir() });
  const platform = await startPlatform();
  const request = { ...REQUEST, stop: { lookups: 700 } };
  const cramped = rig(storage, platform, { limits: { memoryMegabytes: 0.18 } });
  const worker = cramped.work();
  // The job has to last until a checkpoint.
  const release = platform.hold(() => platform.requests.length > 800);
  const { id } = await cramped.create(request);
  const { error, progress } = await cramped.until(id, 'paused');
  release();
  expect(error).toMatchObject({
    code: 'out-of-memory',
    message: expect.stringContaining('limits.memoryMegabytes'),
  });
  await eventually(async () =>
    expect((await cramped.estimates(id)).motifs[0].concentration).toBeGreaterThan(0),
  );
  await cramped.run({ ...REQUEST, stop: { lookups: 20 } });

  const { steps } = (await cramped.get(id)).progress;
  await cramped.resume(id);
  expect(await cramped.until(id, 'paused')).toMatchObject({
    error: { code: 'out-of-memory' },
    progress: { steps },
  });
  await worker.stop();
  expect([progress.lookups < 700, await storage.jobs.count('open')]).toEqual([true, 0]);

  const roomy = rig(storage, platform);
  roomy.work();
  await roomy.resume(id);
  await roomy.until(id, 'completed');
  expect((await roomy.measured(id)).motifs).toEqual(undisturbed(request).motifs);
  expect(platform.repeats()).toBe(0);
});

test('the largest job makes way, whichever grows, and no job makes way for an export', () => {
  const memory = new Memory(1600);
  const evicted: string[] = [];
  const [large, small] = ['large', 'small'].map((name) => memory.forRunning(() => evicted.push(name)));
  large.add(150 * MEGABYTE);
  const reading = memory.forReading();
  expect(() => reading.add(100 * MEGABYTE)).toThrow('does not fit');
  small.add(40 * MEGABYTE);
  expect(evicted).toEqual([]);
  small.add(40 * MEGABYTE);
  small.add(40 * MEGABYTE);
  expect(evicted).toEqual(['large']);
});

test('a large job whose workers keep dying is soon refused its memory, and a small one never', async () => {
  const storage = await openForTest({ dataDir: await temporaryDir() });
  const { id } = await rig(storage, await startPlatform()).create(REQUEST);
  const fits = (megabytes, deaths) => {
    try {
      new Memory(24_000).forRunning(() => {}, deaths).add(megabytes * MEGABYTE);
      return true;
    } catch (error) {
      expect(error.message).toContain(`died ${deaths} times`);
      return false;
    }
  };
  const starts = [];
  for (let start = 0; start < 6; start++) {
    const { deaths } = (await Lease.claim(storage.jobs, id)).record;
    starts.push(fits(1000, deaths));
  }
  expect(starts).toEqual([true, true, true, true, false, false]);
  expect(fits(10, 1000)).toBe(true);
});

test.each([10, 1000, 5000])('the %i ids of a segment are told from the rest', (count) => {
  const crawl = Crawl.start(makePlan(REQUEST));
  const neighbors = Array.from({ length: count }, (_, index) => String(index).padEnd(20, 'x'));
  crawl.supply('0', { kind: 'listed', neighbors });
  const { segment } = crawl.checkpoint();
  expect([segment, segment.subarray(0, 14), new Uint8Array()].map(idBytesIn)).toEqual([20 * count, 0, 0]);
});

test('a large column grows without a copy, and what a thread was given stays as it was', () => {
  const column = new Column();
  column.growTo(3_000_000);
  column.push(7);
  const given = column.view();
  column.growTo(20_000_000);
  column.push(8);
  expect(column.values.buffer === given.buffer).toBe(true);
  expect([given.length, given.at(-1), ...column.view(19_999_999)]).toEqual([3_000_001, 7, 0, 8]);
});
