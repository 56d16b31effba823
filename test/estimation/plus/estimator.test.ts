import { describe, expect, test } from 'vitest';
import { estimateGraph, randomStart } from '../../../src/estimation/local.js';
import { graphFromEdges } from '../../../src/graph/build.js';
import { heavyTailedGraph, socialGraph } from '../../../src/graph/generate.js';
import { type Graph, neighborsOf } from '../../../src/graph/graph.js';
import { Random } from '../../../src/graph/random.js';
import { countExactly } from '../../../src/motifs/exact/count.js';
import { measureNetwork } from '../../../src/motifs/exact/network.js';
import { crawlNetwork, networkFrom, networkOf } from '../network.js';
import { listsOf, small } from './small.js';

const method = 'wrw-plus';
const graph = socialGraph({ nodes: 4000, seed: 1 });
const counts = countExactly(graph, 4);
const sharesOf = (values: number[]) => values.map((value) => value / values.reduce((a, b) => a + b));
const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
const seeds = (count: number) => Array.from({ length: count }, (_, seed) => seed);
const holds = (interval: readonly number[] | null, truth: number) =>
  Number(interval !== null && interval[0] <= truth && truth <= interval[1]);

describe('over many crawls of a sixth of a graph', () => {
  const run = (name: 'wrw' | 'wrw-plus', seed: number) =>
    estimateGraph(graph, { k: 4, method: name, seed, stop: { lookups: 700 } });
  const runs = seeds(40).map((seed) => run(method, seed));
  const shares = sharesOf(counts);

  test('the means agree with the exact counts and network values', () => {
    for (const [i, count] of counts.entries()) {
      expect(mean(runs.map(({ motifs }) => Number(motifs[i].count))) / count).toBeCloseTo(1, 1);
    }
    for (const [name, value] of Object.entries(measureNetwork(graph))) {
      expect(mean(runs.map(({ network }) => network[name])) / value).toBeCloseTo(1, 1);
    }
  });

  test('about 95% of the intervals hold', () => {
    const held = runs.flatMap(({ motifs }) =>
      motifs.flatMap((motif, i) => [holds(motif.interval, shares[i]), holds(motif.countInterval, counts[i])]),
    );
    expect(mean(held)).toBeGreaterThan(0.9);
    expect(mean(held)).toBeLessThan(1);
  });

  test('the squared error is under a tenth of that of wrw', () => {
    const logError = (some: typeof runs) =>
      mean(
        shares.map((share, i) =>
          Math.log(mean(some.map(({ motifs }) => (Number(motifs[i].concentration) / share - 1) ** 2))),
        ),
      );
    expect(Math.exp(logError(seeds(40).map((seed) => run('wrw', seed))) - logError(runs))).toBeGreaterThan(
      10,
    );
  });
});

test('the estimates depend on the lists that were looked up, and on nothing else in the graph', () => {
  const request = { k: [4, 5], method, seed: 1 } as const;
  const stop = { lookups: 500 };
  const network = networkOf(graph);
  const seen = new Set<number>();
  const start = String(randomStart(graph, 1));
  const { estimates } = crawlNetwork(
    (id) => seen.add(Number(id)) && network(id),
    { ...request, start },
    stop,
  );
  expect(seen.size).toBe(500);

  const edges = listsOf(graph).flatMap((list, a) => list.map((b): [number, number] => [a, b]));
  const [first, ...unseen] = seeds(graph.nodeCount).filter((node) => !seen.has(node));
  const withStar = (centre: number): Graph =>
    graphFromEdges(graph.nodeCount, [...edges, ...unseen.map((node): [number, number] => [centre, node])]);
  expect(estimateGraph(withStar(first), { ...request, stop, draws: false })).toEqual(estimates);
  expect(estimateGraph(withStar(Number(start)), { ...request, stop, draws: false })).not.toEqual(estimates);
});

describe('a component that is looked up whole', () => {
  test('ends the crawl with exact values', () => {
    const { outcome, estimates } = crawlNetwork(
      networkOf(small),
      { k: [3, 4, 5], method },
      { lookups: 1000 },
    );
    const exact = [3, 4, 5].flatMap((k) => countExactly(small, k));
    expect(outcome).toEqual({ kind: 'ended', reason: 'exhausted' });
    expect(estimates.motifs.map((motif) => motif.countInterval)).toEqual(
      exact.map((count) => [count, count]),
    );
    expect(estimates.network).toMatchObject({ nodes: 20, edges: small.edgeCount });
  });

  test('gives 0 for a motif that it lacks, and leaves out a link that one end omits', () => {
    const lists = { a: ['b', 'c', 'd'], b: ['a', 'c', 'd'], c: ['a', 'b'], d: ['a'] };
    const { estimates } = crawlNetwork(networkFrom(lists), { start: 'a', method }, { lookups: 10 });
    expect(estimates.motifs.map((motif) => motif.concentration)).toEqual([0, 0, 0, 1, 0, 0]);
  });

  test('gives near-exact values when it has too many subgraphs to list', () => {
    const dense = heavyTailedGraph({ nodes: 600, meanDegree: 16, seed: 1 });
    const { motifs } = estimateGraph(dense, { k: 5, method, seed: 1, stop: { lookups: 1000 } });
    const exact = countExactly(dense, 5);
    for (const [i, { count }] of motifs.entries())
      expect(Math.abs(Number(count) / exact[i] - 1)).toBeLessThan(0.02);
    expect(mean(motifs.map((motif, i) => holds(motif.countInterval, exact[i])))).toBeGreaterThan(0.8);
    expect(motifs[0].countInterval?.[0]).toBeLessThan(Number(motifs[0].count));
  });
});

test('with a fifth of the accounts hidden at random, the mean still agrees with the whole graph', () => {
  const even = socialGraph({ nodes: 3000, meanDegree: 12, seed: 2 });
  const runs = seeds(40).map((seed) => {
    const random = new Random(seed, 99);
    const hidden = Array.from({ length: 3000 }, () => random.next() < 0.2);
    const start = hidden.findLastIndex((flag, node) => !flag && neighborsOf(even, node).length > 8);
    return crawlNetwork(
      networkOf(even, (node) => hidden[node]),
      { start: String(start), method, seed },
      { lookups: 900 },
    );
  });
  for (const [i, count] of countExactly(even, 4).entries()) {
    expect(
      Math.abs(mean(runs.map(({ estimates }) => Number(estimates.motifs[i].count))) / count - 1),
    ).toBeLessThan(0.1);
  }
  expect(mean(runs.map(({ estimates }) => Number(estimates.network.nodes))) / 3000).toBeCloseTo(1, 1);
  expect(runs[0].warnings).toContain('unreadable-accounts');
});

test('a short crawl of a large graph gives no counts, and trusts no interval', () => {
  const large = heavyTailedGraph({ nodes: 100_000, seed: 1 });
  const { motifs, network } = estimateGraph(large, { k: 4, method, seed: 1, stop: { lookups: 40 } });
  expect([network.edges, motifs.some((motif) => motif.reliable)]).toEqual([null, false]);
  expect(motifs[1].concentration).toBeGreaterThan(0);
});

test('walkers that linger near the start make a clustered network look no smaller than its interval allows', () => {
  const random = new Random(1);
  const ring = seeds(20_000).flatMap((node) =>
    [1, 2, 3, 4, 5].map((gap): [number, number] => [
      node,
      random.next() < 0.1 ? random.below(20_000) : (node + gap) % 20_000,
    ]),
  );
  const smallWorld = graphFromEdges(20_000, ring);
  const sizesAt = (lookups: number, draws: boolean) =>
    seeds(16).map(
      (seed) => estimateGraph(smallWorld, { k: 3, method, seed, draws, stop: { lookups } }).network,
    );
  expect(mean(sizesAt(500, true).map(({ nodes }) => Number(nodes))) / 20_000).toBeCloseTo(1, 1);
  expect(new Set(sizesAt(500, false).map(({ nodes }) => nodes))).toEqual(new Set([null]));
  const given = sizesAt(1400, false).filter(({ nodes }) => nodes !== null);
  expect(mean(given.map(({ nodesInterval }) => holds(nodesInterval, 20_000)))).toBeGreaterThan(0.9);
});

test('a component with a private account is not said to be measured exactly', () => {
  const { estimates } = crawlNetwork(
    networkOf(small, (node) => node === 9),
    { method },
    { lookups: 100 },
  );
  const { nodesInterval, nodesStatus } = estimates.network;
  // The lists name all 20, so the interval cannot reach lower.
  expect([nodesInterval?.[0], nodesStatus]).toEqual([20, 'reliable']);
  expect(nodesInterval?.[1]).toBeGreaterThan(20);
});

test('walkers in unlike parts are warned of, even when some lists are empty', () => {
  const lists = listsOf(graph);
  const network = networkFrom({
    ...Object.fromEntries(lists.map((list, node) => [node, node % 30 === 7 ? [] : list.map(String)])),
    a: ['b'],
    b: ['a'],
  });
  expect(crawlNetwork(network, { start: ['0', 'a'], method }, { steps: 1000 }).warnings).toContain(
    'poor-mixing',
  );
});

test('the only motif that a crawl has seen gets no interval', () => {
  const tree = graphFromEdges(
    5000,
    seeds(4999).map((node): [number, number] => [node >> 2, node + 1]),
  );
  const [wedge] = estimateGraph(tree, { k: 3, method, seed: 1, stop: { lookups: 500 } }).motifs;
  expect(wedge).toMatchObject({ concentration: 1, interval: null, reliable: false });
});
