import { describe, expect, test } from 'vitest';
import { Crawl } from '../../src/estimation/crawl.js';
import { estimateCrawl } from '../../src/estimation/drive/in-process.js';
import type { Estimates } from '../../src/estimation/estimates.js';
import { makePlan } from '../../src/estimation/make-plan.js';
import { graphFromEdges } from '../../src/graph/build.js';
import { digraphFromArcs } from '../../src/graph/digraph.js';
import { heavyTailedGraph } from '../../src/graph/generate.js';
import { degreeOf, neighborsOf } from '../../src/graph/graph.js';
import type { Lookup } from '../../src/graph/lookup.js';
import { networkUnder } from '../../src/graph/network.js';
import { Random } from '../../src/graph/random.js';
import { countExactly } from '../../src/motifs/exact/count.js';
import { measureNetwork } from '../../src/motifs/exact/network.js';
import { rehearse } from '../../src/rehearsal/rehearse.js';
import { platformOf, triadsByHand, withDirections } from './directed.js';
import { crawlNetwork, type Network } from './network.js';

const seeds = (count: number) => Array.from({ length: count }, (_, seed) => seed);
const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
const holds = (interval: readonly number[] | null, truth: number) =>
  Number(interval !== null && interval[0] <= truth && truth <= interval[1]);
const request = { method: 'wrw-plus', edges: 'directed', k: [3, 4] } as const;
const warningOf = ({ warnings }: Estimates, code: string) =>
  warnings.find((warning) => warning.code === code);

/** With no list to set beside its count, a count is taken to be this much too high. */
const USUAL_EXCESS = 1 / 0.97;

test.each([1, 2, 7, 36])(
  'with all the rest listed, %i celebrities are counted exactly without their lists',
  (count) => {
    // The others form a ring, so that none is out of reach.
    const random = new Random(count);
    const size = count + 14;
    const edges = seeds(size).flatMap((b) =>
      seeds(b).flatMap((a): [number, number][] =>
        random.next() < 0.45 || (a >= count && b === a + 1) || (a < count && b === size - 1) ? [[a, b]] : [],
      ),
    );
    const graph = withDirections(graphFromEdges(size, edges), count);
    const network = platformOf(graph, (node) => node < count, USUAL_EXCESS);
    const { estimates } = crawlNetwork(network, { ...request, start: `${size - 1}` }, { lookups: 1000 });
    const near = (values: number[]) => values.map((value) => expect.closeTo(value, 4));
    expect(estimates.unreadable?.['too-large']).toBe(count);
    expect(estimates.motifs.map((motif) => motif.count ?? 0)).toEqual(
      near([3, 4].flatMap((k) => countExactly(graph, k))),
    );
    expect(estimates.triads?.map((triad) => triad.count ?? 0)).toEqual(near(triadsByHand(graph)));
    for (const [name, value] of Object.entries(measureNetwork(graph)))
      expect(estimates.network[name], name).toBeCloseTo(value, 6);
  },
);

describe('a network whose twelve largest accounts cannot be listed', () => {
  const graph = withDirections(heavyTailedGraph({ nodes: 5000, seed: 1 }), 1);
  const largest = seeds(5000)
    .sort((a, b) => degreeOf(graph, b) - degreeOf(graph, a))
    .slice(0, 12);
  const network = platformOf(graph, (node) => largest.includes(node), USUAL_EXCESS);
  const crawl = (source: Network, more = {}, seed = 1) =>
    crawlNetwork(source, { ...request, start: '4000', seed, ...more }, { lookups: 800 }).estimates;
  const withOutline =
    (change: object): Network =>
    (id) => {
      const lookup = network(id);
      return (
        lookup.kind === 'listed' ? lookup : { ...lookup, outline: { ...lookup.outline, ...change } }
      ) as Lookup;
    };
  const trusted = ({ motifs, triads = [] }: Estimates) =>
    [...motifs, ...triads].filter(({ reliable }) => reliable);

  test('is measured whole, with intervals that hold', () => {
    const exact = [3, 4].flatMap((k) => countExactly(graph, k));
    const runs = seeds(10).map((seed) => crawl(network, {}, seed));
    for (const [i, count] of exact.entries()) {
      expect(Math.abs(mean(runs.map(({ motifs }) => Number(motifs[i].count))) / count - 1)).toBeLessThan(
        0.08,
      );
    }
    const held = runs.flatMap(({ motifs }) =>
      motifs.flatMap((motif, i) => (motif.reliable ? [holds(motif.countInterval, exact[i])] : [])),
    );
    expect(held.length).toBeGreaterThan(55);
    expect(mean(held)).toBeGreaterThan(0.9);
    expect(warningOf(runs[0], 'celebrities')?.message).toMatch(
      new RegExp(`12 accounts .*"${largest[0]}".*maxPages`),
    );
  });

  test.each([
    ['by wrw', () => crawl(network, { method: 'wrw' }), /wrw cannot count/],
    ['without their counts', () => crawl(withOutline({ counts: null })), /does not say how many/],
    ['without the links among them', () => crawl(withOutline({ following: undefined })), /links among them/],
  ])('has no reliable value when it is crawled %s, and a warning says why', (_, run, cause) => {
    const estimates = run();
    expect(trusted(estimates)).toEqual([]);
    expect(estimates.network).toMatchObject({ reciprocity: expect.any(Number), reciprocityReliable: false });
    expect(estimates.degrees?.total.filter(({ reliable }) => reliable)).toEqual([]);
    expect(warningOf(estimates, 'unlisted-accounts')?.message).toMatch(cause);
    expect(warningOf(estimates, 'unlisted-accounts')?.message).toMatch(/"\d+".*maxPages/);
  });

  test('has reliable motifs of 4 nodes and none of 5', () => {
    const estimates = crawl(network, { k: [4, 5] });
    expect(new Set(estimates.motifs.filter(({ reliable }) => reliable).map(({ k }) => k))).toEqual(
      new Set([4]),
    );
    expect(warningOf(estimates, 'unlisted-accounts')?.sizes).toEqual([5]);
  });

  test('is reached from a start that follows a celebrity and nobody else', () => {
    const fan = seeds(5000).find(
      (node) => degreeOf(graph, node) === 1 && largest.includes(neighborsOf(graph, node)[0]),
    );
    const { progress, network: figures } = crawl(network, { start: `${fan}` });
    expect(progress.lookups).toBe(800);
    expect(holds(figures.nodesInterval, 5000)).toBe(1);
  });
});

test('a count a fifth above its list, with no long list to measure that by, leaves no reliable value outside its interval', () => {
  const size = 120;
  const edges = seeds(size).flatMap((node): [number, number][] => [
    [node, (node + 1) % size],
    [node, size],
  ]);
  const graph = withDirections(graphFromEdges(size + 1, edges), 1);
  const { estimates } = crawlNetwork(
    platformOf(graph, (node) => node === size, 1.2),
    { ...request, k: 3, start: '1' },
    { lookups: 400 },
  );
  const [wedges] = estimates.motifs;
  expect([wedges.reliable, holds(wedges.countInterval, countExactly(graph, 3)[0])]).toEqual([true, 1]);
});

test('cycles that accounts out of reach may hold are not called reliable', () => {
  // Each of 2,000 fans follows two celebrities and nobody else.
  const core = heavyTailedGraph({ nodes: 300, seed: 1 });
  const edges = seeds(300).flatMap((a) => Array.from(neighborsOf(core, a), (b): [number, number] => [a, b]));
  for (const node of seeds(2300)) {
    if (node >= 300 || node % 3 === 0) edges.push([node, 2300]);
    if (node >= 300 || node % 4 === 0) edges.push([node, 2301]);
  }
  const graph = withDirections(graphFromEdges(2302, edges), 1);
  const { estimates } = crawlNetwork(
    platformOf(graph, (node) => node >= 2300, USUAL_EXCESS),
    { ...request, k: 4, start: '1' },
    { lookups: 400 },
  );
  const [, star, cycle] = estimates.motifs;
  expect([holds(star.countInterval, countExactly(graph, 4)[1]), cycle.reliable]).toEqual([1, false]);
});

describe('a celebrity on a server whose lists are mostly remote', () => {
  // A ring in which each follows its four nearest. Two in three follow the celebrity, which follows a few.
  const size = 150;
  const follows = seeds(size).flatMap((node) => [
    ...[1, 2, size - 1, size - 2].flatMap((step) => [node, (node + step) % size]),
    ...(node % 3 > 0 ? [node, size] : []),
    ...(node % 30 === 1 ? [size, node] : []),
  ]);
  const ring = digraphFromArcs(size + 1, Int32Array.from(follows));
  const [wedges, triangles] = countExactly(ring, 3);

  test.each([0.05, 0.3, 0.9])('has its degree from its own pages, when %d of it is local', async (share) => {
    const localShares = { [size]: share };
    // Only the celebrity has more entries than these pages hold.
    const paging = { pageSize: 20, maxPages: Math.floor(4.5 / share) };
    const options = { as: 'mastodon', k: 3, edges: 'either', localShares, ...paging, stop: { lookups: 200 } };
    const runs = await Promise.all(seeds(20).map((seed) => rehearse(ring, { ...options, seed })));
    expect(runs.map(({ unreadable }) => unreadable?.['too-large'])).toEqual(runs.map(() => 1));
    const truth = triangles / (wedges + triangles);
    expect(Math.abs(mean(runs.map(({ motifs }) => Math.log(motifs[1].concentration / truth))))).toBeLessThan(
      0.3,
    );
    expect(mean(runs.map(({ motifs }) => holds(motifs[1].interval, truth)))).toBeGreaterThanOrEqual(0.9);
    expect(mean(runs.map(({ motifs }) => holds(motifs[0].countInterval, wedges)))).toBeGreaterThanOrEqual(
      0.9,
    );
  });

  function crawlWith(outline: object, more = {}) {
    const network = platformOf(ring, (node) => node === size);
    const changed: Network = (id) => {
      const lookup = network(id);
      return lookup.kind === 'listed' ? lookup : { ...lookup, outline: { ...lookup.outline, ...outline } };
    };
    return crawlNetwork(changed, { ...request, k: 3, start: '1', ...more }, { lookups: 1000 }).estimates;
  }

  test.each([0.9, 0.02])(
    'is not trusted when a tenth of its followers are local, but %d of the newest',
    (share) => {
      const tallies = { following: { read: 5, kept: 5 }, followers: { read: 400, kept: 400 * share } };
      const { motifs } = crawlWith({ counts: { following: 5, followers: 1000 }, tallies });
      expect(motifs[1].reliable).toBe(false);
    },
  );

  test('is not counted around from an outline that tells no share', () => {
    const paging = {
      pageSize: 80,
      maxPages: 7,
      isDirected: true,
      countsPerRequest: 0,
      pairsPerRequest: 0,
      leavesOut: true,
    };
    expect(warningOf(crawlWith({}, { paging }), 'unlisted-accounts')?.message).toMatch(
      /does not say how many/,
    );
  });

  test('is counted around under mutual without pair tests, since its follows bound its degree', async () => {
    const { motifs, warnings } = await rehearse(ring, {
      as: 'mastodon',
      k: 3,
      seed: 1,
      maxPages: 2,
      localShares: { [size]: 0.3 },
      stop: { lookups: 1000 },
    });
    expect(warnings.map(({ code }) => code)).toContain('celebrities');
    expect(motifs.map(({ count }) => Math.round(count))).toEqual(
      countExactly(networkUnder(ring, 'mutual').graph, 3),
    );
  });
});

test('a pair test that failed leaves the link between two celebrities unknown', async () => {
  const edges = seeds(40).flatMap((node) => [(node + 1) % 40, 40, 41].map((other) => [node, other]));
  const graph = withDirections(graphFromEdges(42, [...edges, [40, 41]]), 1);
  const network = platformOf(graph, (node) => node >= 40);
  const paging = { pageSize: 5, maxPages: 2, isDirected: true, countsPerRequest: 0, pairsPerRequest: 30 };
  const codesAfter = async (answer) => {
    const lookUp = async (id) => {
      const lookup = network(id);
      return lookup.outline ? { ...lookup, outline: { ...lookup.outline, following: undefined } } : lookup;
    };
    const supplier = { concurrency: 1, requestsLeft: Infinity, lookUp, answer: async () => answer };
    const crawl = Crawl.start(makePlan({ ...request, start: '1', seed: 1, paging }));
    return (await estimateCrawl(crawl, supplier, { stop: { lookups: 100 } })).warnings.map(
      ({ code }) => code,
    );
  };
  const none = { kind: 'links', directions: [0] };
  expect(await codesAfter(none)).not.toContain('unlisted-accounts');
  expect(await codesAfter({ ...none, isFailed: true })).toContain('unlisted-accounts');
});

test('an account is left unlisted only where it can be counted around, and when it would eat the budget', () => {
  const paging = {
    pageSize: 100,
    maxPages: 1000,
    isDirected: true,
    countsPerRequest: 25,
    pairsPerRequest: 30,
  };
  const pagesOf = (change: object) =>
    makePlan({ start: 'a', k: 4, edges: 'either', paging, requests: 3000, ...change }).listPages;
  expect([{}, { requests: 100 }].map(pagesOf)).toEqual([300, 50]);
  const listAll = [
    { requests: 1e6 },
    { k: 5 },
    { method: 'wrw' },
    { edges: 'mutual' },
    { edges: undefined, paging: { ...paging, isDirected: false } },
  ];
  expect(listAll.map(pagesOf)).toEqual(listAll.map(() => undefined));
});
