import { describe, expect, test } from 'vitest';
import { neighborsOf } from '../../src/graph/graph.js';
import type { JobRequest } from '../../src/jobs/job.js';
import { openForTest, temporaryDir } from '../support/stores.js';
import { GRAPH, startPlatform } from './platform.js';
import { REQUEST, rig } from './rig.js';

async function setUp(options?: Parameters<typeof rig>[2]) {
  const platform = await startPlatform();
  const storage = await openForTest({ dataDir: await temporaryDir() });
  return { platform, storage, jobs: rig(storage, platform, options) };
}

describe('a request', () => {
  test.each<[Partial<JobRequest>, string, string]>([
    [{ source: 'constructor' }, 'invalid', 'source'],
    [{ k: 9 }, 'invalid', 'k'],
    [{ motifs: ['G29'] }, 'invalid', 'motifs'],
    [{ start: ' ' }, 'invalid', 'start'],
    [{ start: [] }, 'invalid', 'start'],
    [{ start: undefined }, 'invalid', 'start'],
    [{ draws: true }, 'invalid', 'draws'],
    [{ stop: {} }, 'invalid', 'stop'],
    [{ stop: undefined }, 'invalid', 'stop'],
    [{ stop: { steps: 1.5 } }, 'invalid', 'stop.steps'],
    [{ stop: { seconds: 0 } }, 'invalid', 'stop.seconds'],
    [{ stop: { relativeError: 5 } }, 'invalid', 'stop.relativeError'],
    [{ stop: { lookups: 1e6 + 1 } }, 'over-limit', 'stop.lookups'],
    [{ start: [...'abcdefghijk'] }, 'over-limit', 'start'],
  ])('with %j is refused as %s, naming %s', async (fault, kind, field) => {
    const { jobs } = await setUp();
    await expect(jobs.create({ ...REQUEST, ...fault })).rejects.toMatchObject({ kind, field });
    expect((await jobs.list({ limit: 1 })).jobs).toEqual([]);
  });

  test('repeated under its idempotency key gives the same job, even with the queue full', async () => {
    const { jobs } = await setUp({ limits: { queuedJobs: 1 } });
    const job = await jobs.create({ source: 'lab', start: '0', k: 3, stop: { steps: 9, lookups: 5 } }, 'key');
    const reordered = { stop: { lookups: 5, steps: 9 }, k: 3, start: '0', source: 'lab' };

    expect(await jobs.create(reordered, 'key')).toEqual(job);
    await expect(jobs.create(REQUEST, 'key')).rejects.toMatchObject({ kind: 'conflict' });
    await expect(jobs.create(REQUEST)).rejects.toMatchObject({ kind: 'over-limit' });
    expect(await jobs.activity()).toEqual({ queued: 1, running: [] });
  });
});

test('a job that no worker has seen says so, and has null estimates', async () => {
  const { jobs } = await setUp();
  const job = await jobs.create(REQUEST);
  const { motifs, network } = await jobs.estimates(job.id);

  expect(job).toMatchObject({
    state: 'queued',
    start: ['0'],
    waitingFor: { reason: 'worker' },
    fractionDone: 0,
  });
  expect(motifs.map((motif) => motif.concentration)).toEqual(Array(8).fill(null));
  expect(network.nodes).toBeNull();
  expect([await jobs.history(job.id), [...(await jobs.crawled(job.id)).edges]]).toEqual([[], []]);
});

test('jobs are listed newest first, by page and by state, around a record that is damaged', async () => {
  const { storage, jobs } = await setUp();
  const ids = [];
  for (let count = 0; count < 5; count++) ids.unshift((await jobs.create(REQUEST)).id);
  await jobs.pause(ids[3]);
  await storage.jobs.write(ids[4], 1, { record: '{"format":1,"val', labels: ['all'] });
  const idsOf = ({ jobs }: { jobs: readonly { id: string }[] }) => jobs.map((job) => job.id);

  const first = await jobs.list({ limit: 3 });
  const rest = await jobs.list({ limit: 3, cursor: first.next as string });
  expect([idsOf(first), idsOf(rest), rest.next]).toEqual([ids.slice(0, 3), [ids[3]], null]);
  expect(idsOf(await jobs.list({ limit: 3, state: 'paused' }))).toEqual([ids[3]]);
  await expect(jobs.list({ limit: 3, cursor: 'x' })).rejects.toMatchObject({ field: 'cursor' });
  await expect(jobs.get(ids[4])).rejects.toThrow(/record is damaged/);
  await jobs.delete(ids[4]);
  await expect(jobs.get('x'.repeat(5000))).rejects.toMatchObject({ kind: 'not-found' });
});

test('the edges of a job are those of the lists that it fetched, each once', async () => {
  const { platform, jobs } = await setUp();
  jobs.work();
  const { id } = await jobs.run();
  const named = (a: unknown, b: unknown) => [a, b].map(String).sort().join();
  const fetched = platform.requests.flatMap(({ account }) =>
    Array.from(neighborsOf(GRAPH, Number(account)), (other) => named(account, other)),
  );
  expect([...(await jobs.crawled(id)).edges].map(([a, b]) => named(a, b)).sort()).toEqual(
    [...new Set(fetched)].sort(),
  );
});

test('handles are resolved once, and a purge makes the next job ask again for just what was purged', async () => {
  const resolved: string[] = [];
  const { platform, jobs } = await setUp({
    adapt: (source) =>
      Object.assign(source, { resolve: async (handle: string) => resolved.push(handle) && '7' }),
  });
  jobs.work();
  const request = { ...REQUEST, start: '@ann' };
  await jobs.run(request);
  await jobs.run(request);
  expect(resolved).toEqual(['@ann']);

  for (const account of ['7', '@ann']) {
    platform.requests.length = 0;
    expect((await jobs.purge('lab', account)).purged).toBe(1);
    await jobs.run(request);
    expect(new Set(platform.requests.map((page) => page.account))).toEqual(new Set(['7']));
  }
  expect(resolved).toHaveLength(3);
  expect((await jobs.purge('lab')).purged).toBe(200);
  expect((await jobs.run(request)).progress.cacheHits).toBe(0);
  await expect(jobs.purge('other')).rejects.toMatchObject({ kind: 'not-found' });
});
