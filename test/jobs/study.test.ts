import { expect, onTestFinished, test } from 'vitest';
import { followsFrom } from '../../src/graph/digraph.js';
import { socialGraph } from '../../src/graph/generate.js';
import { neighborsOf } from '../../src/graph/graph.js';
import { Random } from '../../src/graph/random.js';
import { sharingOf } from '../../src/jobs/fetched.js';
import { startMock } from '../../src/mock/server.js';
import { clientOf } from '../api/client.js';
import { follows } from '../sources/harness.js';
import { startTestService } from '../support/service.js';

const NETWORK = followsFrom(socialGraph({ nodes: 1500, meanDegree: 12, seed: 1 }));

/** The network with this share of its follows, and their number. */
function thinned(share: number) {
  const random = new Random(1);
  const lists = Array.from({ length: NETWORK.nodeCount }, (_, node) =>
    [...neighborsOf(NETWORK, node)].filter(() => random.next() < share).map(String),
  );
  return { graph: follows({ ...lists }), arcs: lists.flat().length };
}

test('a fall in follows is found by a fresh job, and one that reuses old lists is warned of and not tested', async () => {
  const [before, after] = [thinned(1), thinned(2 / 3)];
  const platform = { directed: true, pageSize: 1000 } as const;
  let mock = await startMock({ ...platform, graph: before.graph });
  onTestFinished(() => mock.close());
  const lab = {
    type: 'custom',
    url: mock.url,
    edges: 'directed',
    following: '/nodes/{id}/following?limit=1000',
    followers: '/nodes/{id}/followers?limit=1000',
    ids: 'neighbors',
    rateLimit: [],
    retryDelayMs: 5,
  };
  const service = await startTestService({ sources: { lab } });
  onTestFinished(service.close);
  const api = clientOf(service.url);
  const study = { start: '0', k: 3, edges: 'directed', method: 'wrw-plus' };
  const crawl = (job) => api.complete({ ...study, stop: { lookups: 600 }, ...job });
  const compare = async (names) => (await api.get(`/v1/comparison?jobs=${names}`)).json;
  const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

  const first = await crawl({ name: 'before', seed: 1 });
  await mock.close();
  mock = await startMock({ ...platform, graph: after.graph, port: Number(new URL(lab.url).port) });
  const stale = await crawl({ name: 'stale', seed: 2 });
  const fresh = await crawl({ name: 'fresh', seed: 3, maxCacheAgeSeconds: 0 });

  expect(stale.fetched.reused).toEqual([{ job: first.id, lists: stale.progress.cacheHits }]);
  expect([stale.fetched.from < first.finishedAt, stale.fetched.to > stale.startedAt]).toEqual([true, true]);
  const spoiled = await compare('before,stale');
  expect(codesOf(spoiled)).toEqual(expect.arrayContaining(['shared-lists', 'lists-disagree']));
  expect(spoiled.tests).toBe(0);

  expect([fresh.progress.cacheHits, fresh.fetched.from >= fresh.startedAt]).toEqual([0, true]);
  const sound = await compare('before,fresh');
  expect(codesOf(sound).filter((code) => code.includes('lists'))).toEqual([]);
  const [, arcs] = sound.values.find(({ id }) => id === 'arcs').entries;
  expect(arcs.differs).toBe(true);
  expect(Math.abs(arcs.ratio - after.arcs / before.arcs)).toBeLessThan(0.1);

  // With the same seed no list is new, so none can disagree.
  await crawl({ name: 'repeated', seed: 3 });
  const repeated = await compare('fresh,repeated');
  expect([codesOf(repeated), repeated.tests]).toEqual([expect.arrayContaining(['shared-lists']), 0]);
});

const day = (number: number) => `2030-01-${number + 10}T00:00:00.000Z`;

/** A job of 100 lookups that ran for a day. One with no `reused` is of an earlier version. */
function job(origin, start, { reused, cacheHits = 0, from = start, source = 'lab' } = {}) {
  const fetched = reused && {
    from: day(from),
    to: day(start + 1),
    reused: reused.map(([job, lists]) => ({ job, lists })),
  };
  const times = { startedAt: day(start), estimatedAt: day(start + 1) };
  return { source, provenance: { origin, fetched, progress: { lookups: 100, cacheHits }, ...times } };
}

test.each([
  ['one took from the other', job('a', 0, { reused: [] }), job('b', 2, { reused: [['a', 30]] }), [30, true]],
  [
    'both took from a third',
    job('a', 1, { reused: [['c', 9]] }),
    job('b', 2, { reused: [['c', 30]] }),
    [9, false],
  ],
  ['one took from a third', job('a', 0, { reused: [] }), job('b', 2, { reused: [['c', 30]] }), null],
  ['one is an imported copy', job('a', 0, { reused: [] }), job('a', 0, { reused: [] }), [100, true]],
  ['both are of an earlier version', job('a', 0), job('b', 2, { cacheHits: 42 }), [42, false]],
  ['they are of other sources', job('a', 0), job('b', 2, { cacheHits: 42, source: 'other' }), null],
  ['only the first had hits', job('a', 0, { cacheHits: 42 }), job('b', 2), null],
  ['the old lists are from its time', job('a', 0), job('b', 5, { reused: [[null, 7]], from: 0 }), [7, false]],
  ['the old lists are later', job('a', 0), job('b', 5, { reused: [[null, 7]], from: 3 }), null],
])('the lists that two jobs share, when %s', (_, one, other, expected) => {
  for (const sharing of [sharingOf(one, other), sharingOf(other, one)])
    expect(sharing && [sharing.lists, sharing.isCounted]).toEqual(expected);
});
