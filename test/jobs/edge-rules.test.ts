import { describe, expect, onTestFinished, test } from 'vitest';
import { followsFrom } from '../../src/graph/digraph.js';
import { socialGraph } from '../../src/graph/generate.js';
import { NeighborCache } from '../../src/jobs/cache/neighbor-cache.js';
import { purgeCache } from '../../src/jobs/cache/purge.js';
import { SharedFetches } from '../../src/jobs/cache/shared-fetches.js';
import { startMock } from '../../src/mock/server.js';
import { TRIADS } from '../../src/motifs/triads.js';
import { caller, lopsided, pageLog, setUp } from '../sources/harness.js';
import { openForTest, silent, temporaryDir } from '../support/stores.js';
import { startPlatform } from './platform.js';
import { REQUEST, rig } from './rig.js';

const openStorage = async () => openForTest({ dataDir: await temporaryDir() });

describe("a job's edge rule", () => {
  test("is its source's unless it names one, and a directed job's lists serve the other two", async () => {
    const graph = followsFrom(socialGraph({ nodes: 150, meanDegree: 8, seed: 1 }));
    const mock = await startMock({ type: 'bluesky', graph });
    onTestFinished(() => mock.close());
    const config = { type: 'bluesky', edges: 'directed', pageSize: 100, rateLimit: [] };
    const jobs = rig(await openStorage(), mock, { config });
    const request = {
      ...REQUEST,
      method: undefined,
      start: mock.account('0').id,
      k: 3,
      stop: { lookups: 150 },
    };
    const { id, edges } = await jobs.create(request);
    const blank = await jobs.estimates(id);
    expect([edges, blank.edges, blank.network.reciprocity]).toEqual(['directed', 'directed', null]);
    expect(blank.triads.map((triad) => [triad.id, triad.count])).toEqual(
      TRIADS.map((triad) => [triad.id, null]),
    );

    jobs.work();
    expect((await jobs.until(id, 'completed')).progress.lookups).toBe(150);
    for (const rule of ['either', 'mutual']) {
      const job = await jobs.run({ ...request, edges: rule, stop: { lookups: 50 } });
      expect([job.edges, job.progress.lookups, job.progress.requests]).toEqual([rule, 50, 0]);
      expect((await jobs.estimates(job.id)).source.edges).toBe(rule);
    }
  });

  test('cannot be directed on a source without direction, where the other two change nothing', async () => {
    const jobs = rig(await openStorage(), await startPlatform());
    await expect(jobs.create({ ...REQUEST, edges: 'directed' })).rejects.toMatchObject({
      field: 'edges',
      message: expect.stringContaining('have no direction'),
    });
    expect((await jobs.create({ ...REQUEST, edges: 'either' })).edges).toBeUndefined();
  });
});

describe('the cache', () => {
  const reader = { job: 'one', oldestMs: 0 };

  async function cached(type = 'bluesky') {
    const lab = await setUp({ type, graph: lopsided(45, 75, 30) }, { pageSize: 10 });
    const { cache: store } = await openStorage();
    const cache = new NeighborCache(new SharedFetches(store, new AbortController().signal, silent));
    const me = lab.idOf('me');
    const lookUp = (edges, maxPages) => cache.lookUp(lab.source, me, { edges, maxPages }, reader, caller());
    return { ...lab, store, cache, me, lookUp };
  }

  test.each(['bluesky', 'mastodon', 'github'])(
    'gives what %s would, whatever it holds already',
    async (type) => {
      const { source, store, cache, me, lookUp } = await cached(type);
      const requests = ['directed', 'mutual'].flatMap((edges) =>
        [9, 6, 2].map((maxPages) => ({ edges, maxPages })),
      );
      const fetchList = async (request) => (await source.fetchList(me, pageLog(), caller(), request)).lookup;
      const cold = await Promise.all(requests.map(fetchList));
      expect(cold.map(({ kind }) => kind).slice(0, 2)).toEqual(['listed', 'unreadable']);
      for (const order of ['012345', '543210', '140352']) {
        await purgeCache(store, 'lab');
        for (const round of ['first', 'again']) {
          for (const index of order) {
            const { value, isHit } = await lookUp(requests[index].edges, requests[index].maxPages);
            expect(value).toEqual(cold[index]);
            expect(isHit || round === 'first').toBe(true);
          }
        }
        await cache.settled();
      }
      await purgeCache(store, 'lab');
      const together = await Promise.all(requests.map(({ edges, maxPages }) => lookUp(edges, maxPages)));
      expect(together.map(({ value }) => value)).toEqual(cold);
      await cache.settled();
    },
  );

  test('repeats no query, and forgets an account under every rule and in every query', async () => {
    const { source, store, cache, me, idOf, lookUp, mock } = await cached();
    const queries = [
      { kind: 'counts', ids: [idOf('m1'), me] },
      { kind: 'links', id: idOf('m1'), others: [me] },
      { kind: 'counts', ids: [idOf('m1')] },
    ];
    const ask = () =>
      Promise.all(queries.map(async (query) => (await cache.answer(source, query, reader, caller())).value));
    expect(await ask()).toEqual(await ask());
    expect(mock.stats().requests).toBe(3);

    for (const edges of ['mutual', 'either']) for (const maxPages of [9, 2]) await lookUp(edges, maxPages);
    await cache.settled();
    expect(await purgeCache(store, 'lab', me)).toBe(4);
    expect(await store.keys('')).toHaveLength(1);
  });
});
