import fc from 'fast-check';
import Value from 'typebox/value';
import { describe, expect, test } from 'vitest';
import { TABLES } from '../../../src/api/formats/tables.js';
import { exactDocument } from '../../../src/cli/exact-document.js';
import { compare } from '../../../src/comparison/compare.js';
import { Estimates } from '../../../src/estimation/estimates.js';
import { estimateGraph } from '../../../src/estimation/local.js';
import { figureOf } from '../../../src/estimation/statistics/figure.js';
import { liftEstimates } from '../../../src/estimation/statistics/lift.js';
import { WARNINGS } from '../../../src/estimation/statistics/warning-codes.js';
import { graphFromEdges } from '../../../src/graph/build.js';
import { socialGraph } from '../../../src/graph/generate.js';
import { neighborsOf } from '../../../src/graph/graph.js';
import { Random } from '../../../src/graph/random.js';
import { platformOf, withDirections } from '../directed.js';
import { crawlNetwork, networkOf } from '../network.js';
import { figuresIn } from './figures.js';

const method = 'wrw-plus';
const range = (length: number) => Array.from({ length }, (_, i) => i);
const clique = (size: number, first = 0) =>
  range(size).flatMap((a) => range(a).map((b) => [first + a, first + b]));
const graphOf = (edges) => graphFromEdges(Math.max(...edges.flat()) + 1, edges);
const whole = (network, request = {}) =>
  crawlNetwork(network, { method, k: 3, ...request }, { lookups: 1e5 });
const compared = (...documents) =>
  compare(
    documents.map((estimates, i) => ({
      id: `${i}`,
      name: null,
      source: 'lab',
      seed: i,
      edges: null,
      date: null,
      estimates,
    })),
  );

/** Cliques of six, each with one link cut and its ends joined to the neighbouring cliques. Every degree is 5. */
const ringOfCliques = (count: number) =>
  range(count).flatMap((i) => [...clique(6, 6 * i).slice(1), [6 * i + 1, (6 * i + 6) % (6 * count)]]);

const SHAPES = {
  ring: (n: number) => range(4 * n).map((i) => [i, (i + 1) % (4 * n)]),
  lattice: (n: number) =>
    range(4 * n).flatMap((i) => [
      [i, (i + 4) % (4 * n)],
      [i, (i & ~3) + ((i + 1) % 4)],
    ]),
  ringOfCliques,
  chainOfCliques: (n: number) => range(n).flatMap((i) => clique(4, 3 * i)),
  star: (n: number) => range(4 * n).map((i) => [0, i + 1]),
  stars: (n: number) => range(5 * n - 1).map((i) => [i + 1, i - (i % 5)]),
  clique,
};

const social = socialGraph({ nodes: 400, seed: 1 });

describe('exact means counted', () => {
  test('on graphs of many shapes, with private accounts and small budgets', () => {
    const crawls = fc.record({
      shape: fc.constantFrom(...Object.keys(SHAPES)),
      size: fc.integer({ min: 3, max: 12 }),
      method: fc.constantFrom('wrw-plus', 'wrw-plus', 'wrw'),
      hidden: fc.constantFrom(0, 0, 0.15),
      lookups: fc.integer({ min: 2, max: 80 }),
      known: fc.constantFrom(undefined, undefined, undefined, { nodes: 50 }),
      seed: fc.nat(1000),
    });
    const statuses = new Set();
    const holds = fc.property(crawls, ({ shape, size, hidden, lookups, ...request }) => {
      const graph = graphOf(SHAPES[shape](size));
      const random = new Random(request.seed);
      const isPrivate = range(graph.nodeCount).map((node) => node > 0 && random.next() < hidden);
      const network = networkOf(graph, (node) => isPrivate[node]);
      const { crawl, estimates, warnings } = crawlNetwork(
        network,
        { k: [3, 4], ...request },
        { lookups, steps: 3000 },
      );
      const truths = figuresIn(exactDocument(graph, [3, 4]));
      for (const [key, { value, interval, status, reasons }] of figuresIn(estimates)) {
        statuses.add(status);
        const isSound =
          status === 'exact'
            ? !isPrivate.includes(true) &&
              Math.abs(value - truths.get(key).value) <= 1e-6 * (1 + Math.abs(value))
            : interval === null || interval[0] < interval[1];
        if (
          !isSound ||
          (status === 'unreliable') !== reasons.length > 0 ||
          (status === 'reliable' && !interval)
        )
          throw new Error(`${key} is ${value} (${interval}), ${status}`);
      }
      expect(estimates.network.nodesInterval?.[0] ?? Infinity).toBeGreaterThanOrEqual(
        [...crawl.nodes()].length,
      );
      expect(estimates.network.edgesInterval?.[0] ?? Infinity).toBeGreaterThanOrEqual(
        [...crawl.edges()].length,
      );
      expect(Object.keys(WARNINGS)).toEqual(expect.arrayContaining(warnings));
    });
    fc.assert(holds, { seed: 1, numRuns: 80 });
    expect(statuses.size).toBe(3);
  });

  test('walkers that agree on the part that they know have not counted the network', () => {
    const graph = graphOf(ringOfCliques(60));
    const { motifs, network, warnings } = estimateGraph(graph, {
      k: 3,
      seed: 1,
      draws: false,
      stop: { lookups: 100 },
    });
    expect(network.nodes).toBeLessThan(200);
    expect([network.nodesReliable, motifs[1].countReliable]).toEqual([false, false]);
    expect(warnings).not.toEqual([]);
  });

  test('two whole crawls of one graph with private accounts do not differ', () => {
    const [a, b] = [1, 2].map((seed) => {
      const random = new Random(seed);
      const isPrivate = range(400).map((node) => node > 0 && random.next() < 0.15);
      return whole(networkOf(social, (node) => isPrivate[node])).estimates;
    });
    expect(a.network.assortativityInterval[1] - a.network.assortativityInterval[0]).toBeGreaterThan(0.01);
    expect(compared(a, b).values.find(({ id }) => id === 'assortativity').entries[1].pValue).toBeGreaterThan(
      0.01,
    );
    expect(a.basis.map(({ code }) => code)).toContain('unreadable-accounts');
  });

  test('a whole crawl is exact throughout, even in a count that is 0, and rests on nothing', () => {
    const { estimates } = whole(networkOf(graphOf(clique(5))));
    expect(estimates.motifs.map((motif) => figureOf(motif, 'count'))).toMatchObject([
      { value: 0, status: 'exact' },
      { value: 10, status: 'exact' },
    ]);
    expect(estimates).toMatchObject({ basis: [], network: { leafShare: 0, leafShareReliable: true } });
  });

  test('no interval reaches below the triangles that the lists show', () => {
    for (const name of ['wrw', 'wrw-plus'] as const) {
      const { crawl, estimates } = crawlNetwork(networkOf(social), { method: name, k: 3 }, { lookups: 330 });
      const read = new Set(
        [...crawl.nodes()].filter(({ isLookedUp }) => isLookedUp).map(({ id }) => Number(id)),
      );
      let seen = 0;
      for (const a of range(400))
        for (const b of neighborsOf(social, a).filter((node) => node > a))
          for (const c of neighborsOf(social, b).filter((node) => node > b))
            seen += Number(
              neighborsOf(social, a).includes(c) && [a, b, c].filter((node) => read.has(node)).length > 1,
            );
      expect(estimates.motifs[1].countInterval[0]).toBeGreaterThanOrEqual(seen);
    }
  });
});

describe('a known size', () => {
  test('that a whole crawl disproves is not used', () => {
    const { estimates, warnings } = whole(networkOf(graphOf([...clique(3), [2, 3]])), {
      known: { nodes: 1000 },
    });
    expect([estimates.motifs[1].count, estimates.network.nodes]).toEqual([1, 4]);
    expect(warnings).toContain('known-size-contradicted');
  });

  test('is refused when the crawl has seen more, and is otherwise given and not exact', () => {
    const run = (nodes: number) =>
      crawlNetwork(networkOf(social), { method, k: 3, known: { nodes } }, { lookups: 150 });
    expect(run(100).warnings).toContain('known-size-contradicted');
    const { estimates, warnings } = run(400);
    expect(warnings).not.toContain('known-size-contradicted');
    expect(figureOf(estimates.network, 'nodes')).toMatchObject({
      value: 400,
      interval: null,
      reasons: ['given'],
    });
  });
});

describe('each value is judged from its own whole error', () => {
  test('a count that celebrities sway is unreliable, though its share is not', () => {
    const fans = range(3000).map((fan) => [0, 400 + fan]);
    const edges = range(400).flatMap((a) => [...neighborsOf(social, a)].map((b) => [a, b]));
    const graph = withDirections(graphOf([...edges, ...fans]), 1);
    const { estimates } = whole(
      platformOf(graph, (node) => node === 0),
      { start: '1', edges: 'directed' },
    );
    expect(estimates.motifs[0]).toMatchObject({
      reliable: true,
      countReliable: false,
      countReasons: expect.arrayContaining(['assumption']),
    });
  });

  test('a count that rests on 2 readable neighbours of 40 is unreliable', () => {
    const graph = graphOf([[1, 2], ...range(40).map((i) => [0, i + 1])]);
    const { estimates } = whole(networkOf(graph, (node) => node > 2));
    expect(estimates.motifs[1]).toMatchObject({ reliable: false, countReliable: false });
    expect(estimates.motifs[1].countReasons).toContain('too-uncertain');
  });

  test("the network's figures of a short crawl are unreliable, and are not tested", () => {
    const [a, b] = [1, 2].map((seed) =>
      estimateGraph(social, { k: 3, seed, draws: false, stop: { lookups: 60 } }),
    );
    expect(figureOf(a.network, 'averageClustering')).toMatchObject({
      value: expect.any(Number),
      status: 'unreliable',
    });
    expect(compared(a, b).tests).toBe(0);
  });
});

test.each([7, 60])(
  'a clique of %i is the only graph with its degrees, so it does not differ from chance',
  (size) => {
    const graph = graphOf(clique(size));
    for (const { motifs } of [exactDocument(graph, [3]), whole(networkOf(graph)).estimates]) {
      expect(motifs).toMatchObject([
        { profile: 0, ratio: null, ratioReliable: false },
        { profile: 0, ratio: 1 },
      ]);
    }
  },
);

test('sizes that fall back on the weaker method say so in the document', () => {
  const { warnings } = estimateGraph(social, { k: [4, 6], seed: 1, stop: { lookups: 20 } });
  expect(warnings.map(({ code }) => code)).toContain('weaker-method');
});

test('a declared figure reaches the schema, the table and the comparison', () => {
  const { estimates } = whole(networkOf(withDirections(graphOf(SHAPES.star(1)), 1)));
  expect([...Value.Errors(Estimates, estimates)]).toEqual([]);
  expect([...TABLES.network(estimates)].join('')).toMatch(/^leafShare,0\.8,0\.8,0\.8,/m);
  expect(compared(estimates, estimates).values.map(({ id }) => id)).toContain('leafShare');
});

describe('estimates that an earlier release stored', () => {
  const stored = (warnings) => ({
    method,
    seed: 1,
    progress: { steps: 2000, lookups: 100, unreadable: 0 },
    motifs: [
      {
        k: 3,
        id: 'G1',
        name: null,
        edges: [],
        concentration: 0.6,
        interval: [0.5, 0.7],
        reliable: true,
        count: 54,
        countInterval: [9, 329],
      },
    ],
    network: { nodes: 100, nodesInterval: [100, 100], meanDegree: 5, meanDegreeInterval: [4, 6] },
    warnings,
  });

  test('get the current shape, and a verdict on each value', () => {
    const lifted = liftEstimates(stored([]), {});
    expect([...Value.Errors(Estimates, lifted)]).toEqual([]);
    expect(lifted.motifs[0]).toMatchObject({ reliable: true, count: 54, countReliable: false });
    expect(lifted.network).toMatchObject({
      nodes: 100,
      nodesReliable: false,
      meanDegreeReliable: true,
      leafShare: null,
    });
    expect(liftEstimates(lifted, {})).toEqual(lifted);
  });

  test('are exact only if every account was looked up', () => {
    const warnings = [{ code: 'component-exhausted', message: 'All 100 accounts that can be reached …' }];
    expect(liftEstimates(stored(warnings), {}).network.nodesStatus).toBe('exact');
  });
});
