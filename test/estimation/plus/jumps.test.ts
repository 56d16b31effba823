import { describe, expect, test } from 'vitest';
import { estimateGraph } from '../../../src/estimation/local.js';
import { makePlan } from '../../../src/estimation/make-plan.js';
import { Walker } from '../../../src/estimation/walk/plus/walker.js';
import { graphFromEdges } from '../../../src/graph/build.js';
import { socialGraph } from '../../../src/graph/generate.js';
import type { Graph } from '../../../src/graph/graph.js';
import { Random } from '../../../src/graph/random.js';
import { countExactly } from '../../../src/motifs/exact/count.js';
import { crawlNetwork, FAIR, networkFrom, networkOf, withFrame } from '../network.js';
import { listsOf, small, storeOf } from './small.js';

const upTo = (count: number) => Array.from({ length: count }, (_, i) => i);
const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
const edgesOf = (graph: Graph, shift = 0) =>
  listsOf(graph).flatMap((list, a) => list.map((b): [number, number] => [a + shift, b + shift]));
const holds = (interval: readonly number[] | null, truth: number) =>
  Number(interval !== null && interval[0] <= truth && truth <= interval[1]);

test.each([0.5, 1, 3])(
  'with an alpha of %d, a walker visits each account d + α times for each crossing of an edge',
  (alpha) => {
    // A paw with a private neighbour, a pair, and an isolated account.
    const lists = [[1, 2, 3], [0, 2], [0, 1, 7], [0], [5], [4], [], 'private' as const];
    const store = storeOf(lists);
    const random = new Random(2);
    const gate = { open: () => true, draw: () => random.below(lists.length) };
    const walker = Walker.startingAt(0, new Random(1), { alpha, stream: 0, count: 0 });
    const visits = lists.map(() => 0);
    const crossings = new Map<string, number>();
    for (let step = 0; step < 300_000; step++) {
      const { here, jumping } = walker;
      walker.step(store, gate);
      visits[walker.here]++;
      const edge = `${here} ${walker.here}`;
      if (walker.jumping === jumping) crossings.set(edge, (crossings.get(edge) ?? 0) + 1);
    }
    const frequency = (walker.jumping?.count ?? 0) / (alpha * lists.length);
    expect([...crossings.values()].map((count) => count / frequency)).toEqual(
      new Array(12).fill(expect.closeTo(1, 1)),
    );
    expect([3, 2, 3, 1, 1, 1, 0].map((degree, node) => visits[node] / frequency / (degree + alpha))).toEqual(
      new Array(7).fill(expect.closeTo(1, 1)),
    );
  },
);

describe('with a second component of a fifth of the accounts, and a third of them isolated', () => {
  const [large, second, isolated] = [2800, 1200, 2000];
  const linked = large + second;
  const graph = graphFromEdges(linked + isolated, [
    ...edgesOf(socialGraph({ nodes: large, meanDegree: 6, seed: 1 })),
    ...edgesOf(socialGraph({ nodes: second, meanDegree: 16, seed: 2 }), large),
  ]);
  const counts = countExactly(graph, 3);

  test.each([
    ['every place holds an account', graph.nodeCount, true],
    ['half the places are empty', 2 * graph.nodeCount, true],
    ['the frame does not tell its size', graph.nodeCount, false],
  ])('the estimates describe all accounts with links, when %s', (_, places, tellsPlaces) => {
    const network = withFrame(networkOf(graph), graph.nodeCount, places, tellsPlaces);
    const runs = upTo(16).map(
      (seed) =>
        crawlNetwork(network, { start: [], frame: FAIR, method: 'wrw-plus', k: 3, seed }, { lookups: 700 })
          .estimates,
    );
    const figures = runs.map(({ network, motifs }) => [
      [network.nodes, network.nodesInterval, linked],
      [network.edges, network.edgesInterval, graph.edgeCount],
      ...motifs.map(({ count, countInterval }, i) => [count, countInterval, counts[i]]),
    ]);
    for (const i of upTo(4))
      expect(Math.abs(mean(figures.map((run) => Number(run[i][0]) / Number(run[i][2]))) - 1)).toBeLessThan(
        0.04,
      );
    expect(mean(figures.flat().map(([, interval, truth]) => holds(interval, truth)))).toBeGreaterThan(0.9);
    expect(runs.flatMap(({ warnings }) => warnings.map(({ code }) => code))).not.toContain(
      'separate-components',
    );
  });

  test.each([
    ['wrw', FAIR],
    ['wrw-plus', { ...FAIR, isFair: false }],
  ] as const)(
    '%s, which then draws only its start, describes one component and gives no bound',
    (method, frame) => {
      const network = withFrame(networkOf(graph), graph.nodeCount);
      for (const seed of upTo(4)) {
        const { estimates, warnings } = crawlNetwork(
          network,
          { start: [], frame, method, k: 3, seed },
          { lookups: 700 },
        );
        const nodes = Number(estimates.network.nodes);
        expect(Math.min(Math.abs(nodes / large - 1), Math.abs(nodes / second - 1))).toBeLessThan(0.25);
        expect(warnings).not.toContain('separate-components');
        expect(estimates.draws).toEqual({ accounts: expect.any(Number), largestUnseenDegree: null });
      }
    },
  );
});

describe('a hub with 1,000 leaves and one other link', () => {
  const world = socialGraph({ nodes: 6000, meanDegree: 6, seed: 1 });
  const leaves = upTo(3000).map((leaf): [number, number] => [leaf % 500, 7001 + leaf]);
  const graph = graphFromEdges(10_001, [
    ...edgesOf(world),
    ...upTo(1000).map((leaf): [number, number] => [7000, 6000 + leaf]),
    [7000, 5999],
    ...leaves,
  ]);
  const [wedges] = countExactly(graph, 3);
  const stop = { lookups: 600 };

  test('is found through random accounts, which also bound what is left', () => {
    for (const seed of upTo(8)) {
      const { motifs, draws, warnings } = estimateGraph(graph, { k: 3, seed, stop });
      expect(Math.abs(Number(motifs[0].count) / wedges - 1)).toBeLessThan(0.05);
      expect(draws?.largestUnseenDegree).toBeGreaterThan((3 * graph.nodeCount) / Number(draws?.accounts) - 1);
      expect(draws?.largestUnseenDegree).toBeLessThan(1000);
      expect(warnings.map(({ code }) => code)).not.toContain('hubs-unchecked');
    }
  });

  test.each(['wrw', 'wrw-plus'] as const)(
    'is warned of by %s without them, unlike a network with no leaves',
    (method) => {
      const codesOn = (some: Graph) =>
        estimateGraph(some, { k: 3, method, seed: 1, stop, draws: false }).warnings.map(({ code }) => code);
      expect(codesOn(graph)).toContain('hubs-unchecked');
      const ring = upTo(6000).map((node): [number, number] => [node, (node + 1) % 6000]);
      expect(codesOn(graphFromEdges(6000, [...edgesOf(world), ...ring]))).not.toContain('hubs-unchecked');
    },
  );
});

test.each([30, 90])('a whole crawl from a frame of %i places counts every component exactly', (places) => {
  const graph = graphFromEdges(30, [...edgesOf(small), [20, 21], [21, 22]]);
  const network = withFrame(networkOf(graph), 30, places);
  const request = { start: [], frame: FAIR, method: 'wrw-plus', k: 3 } as const;
  const { outcome, estimates } = crawlNetwork(network, request, { lookups: 1000 });
  expect(outcome).toEqual({ kind: 'ended', reason: 'exhausted' });
  expect(estimates.motifs.map(({ count, countStatus }) => [count, countStatus])).toEqual(
    countExactly(graph, 3).map((count) => [count, 'exact']),
  );
  expect([estimates.network.nodes, estimates.draws?.largestUnseenDegree]).toEqual([
    23,
    places === 30 ? 0 : 1,
  ]);
});

test('a crawl that has used up its lists, but not its frame, calls nothing exact', () => {
  const triangles = upTo(900).map((node): [number, number] => [node, node - (node % 3) + ((node + 1) % 3)]);
  const network = withFrame(networkOf(graphFromEdges(900, triangles)), 900);
  for (const lookups of [30, 60, 90, 300]) {
    const { estimates, warnings } = crawlNetwork(
      network,
      { start: [], frame: FAIR, method: 'wrw-plus', k: 3 },
      { lookups },
    );
    expect(estimates.network.nodesStatus).not.toBe('exact');
    expect(warnings).not.toContain('component-exhausted');
  }
});

test.each([
  ['no account', withFrame(networkFrom({}), 0, 10)],
  ['only accounts that are gone', withFrame(networkFrom({}), 10)],
])('a frame with %s fails the crawl', (_, network) => {
  const { outcome } = crawlNetwork(network, { start: [], frame: FAIR, method: 'wrw-plus' }, { lookups: 100 });
  expect(outcome).toMatchObject({ kind: 'failed', code: 'frame-empty' });
});

test('a crawl that has a start goes on without a frame that is closed', () => {
  const network = Object.assign(networkOf(small), { draw: () => ({ ids: [], tried: 0, places: null }) });
  const { estimates } = crawlNetwork(network, { frame: FAIR, method: 'wrw-plus', k: 3 }, { lookups: 100 });
  expect([estimates.network.nodes, estimates.network.nodesStatus, estimates.draws]).toEqual([
    20,
    'exact',
    undefined,
  ]);
});

test('a frame that grows during the crawl does not make the network look small', () => {
  const grown = withFrame(networkOf(socialGraph({ nodes: 5000, seed: 1 })), 5000);
  let batches = 0;
  const draw = (seed: number) => ({ ...grown.draw(seed), ...(batches++ === 0 && { places: 4000 }) });
  const network = Object.assign((id: string) => grown(id), { draw });
  const { estimates } = crawlNetwork(network, { frame: FAIR, method: 'wrw-plus', k: 3 }, { lookups: 1500 });
  expect(Number(estimates.network.nodes) / 5000).toBeCloseTo(1, 1);
});

test('a plan needs a start unless it may draw one', () => {
  expect(makePlan({ k: 3, frame: FAIR })).toMatchObject({ start: [], frame: FAIR });
  expect(makePlan({ k: 3, frame: FAIR, start: 'ann', method: 'wrw' }).frame).toBeUndefined();
  expect(makePlan({ k: 3, frame: FAIR, start: 'ann', requests: 20 }).frame).toBeUndefined();
  expect(() => makePlan({ k: 6, frame: FAIR, start: 'ann', draws: true })).toThrow(/only wrw-plus/);
  expect(() => makePlan({ k: 3 })).toThrow(/cannot draw/);
  expect(() => makePlan({ k: 3, frame: FAIR, draws: false })).toThrow(/turned off/);
  expect(() => makePlan({ k: 3, start: 'ann', draws: true })).toThrow(/cannot draw/);
});
