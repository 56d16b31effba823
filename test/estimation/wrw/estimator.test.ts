import { describe, expect, test } from 'vitest';
import type { Estimates } from '../../../src/estimation/estimates.js';
import { estimateGraph, type LocalOptions } from '../../../src/estimation/local.js';
import { relativeErrorOf } from '../../../src/estimation/precision.js';
import { graphFromEdges } from '../../../src/graph/build.js';
import { heavyTailedGraph, socialGraph } from '../../../src/graph/generate.js';
import { neighborsOf } from '../../../src/graph/graph.js';
import { Random } from '../../../src/graph/random.js';
import { countExactly } from '../../../src/motifs/exact/count.js';
import { measureNetwork } from '../../../src/motifs/exact/network.js';
import { crawlNetwork, type Network, networkFrom, networkOf } from '../network.js';

const graph = socialGraph({ nodes: 3000, seed: 1 });
const run = (options: Partial<LocalOptions>, on = graph) =>
  estimateGraph(on, { k: 4, method: 'wrw', seed: 1, stop: { steps: 300_000 }, ...options });
const shares = (counts: number[]) => counts.map((count) => count / counts.reduce((a, b) => a + b));
const codes = (estimates: Estimates) => estimates.warnings.map((warning) => warning.code);

function expectNear(actual: (number | null)[], expected: number[], tolerance: number) {
  expect(actual).toHaveLength(expected.length);
  const errors = expected.map((value, i) => Math.abs((actual[i] ?? 0) / value - 1));
  expect(Math.max(...errors), `relative errors ${errors}`).toBeLessThan(tolerance);
}

describe('a long walk', () => {
  test('gives the exact counts and concentrations of several sizes from one crawl', () => {
    const small = socialGraph({ nodes: 60, meanDegree: 10, seed: 2 });
    const { motifs } = run({ k: [3, 4, 5], stop: { steps: 600_000 } }, small);
    const exact = [3, 4, 5].map((k) => countExactly(small, k));
    expectNear(
      motifs.map((motif) => motif.count),
      exact.flat(),
      0.1,
    );
    expectNear(
      motifs.map((motif) => motif.concentration),
      exact.flatMap(shares),
      0.1,
    );
  });

  test.each([6, 7])('agrees with enumeration on the common motifs of %i nodes', (k) => {
    const small = socialGraph({ nodes: 30, meanDegree: 4, seed: 3 });
    const { motifs } = run({ k, stop: { steps: 1_000_000 } }, small);
    const exact = shares(countExactly(small, k));
    const common = (_, i: number) => exact[i] > 0.03;
    expectNear(
      motifs.filter(common).map((motif) => motif.concentration),
      exact.filter(common),
      0.15,
    );
    expect(motifs.filter((motif, i) => exact[i] === 0 && motif.concentration !== null)).toEqual([]);
  });

  test('gives the size and clustering of the network', () => {
    const { network } = run({});
    const exact = measureNetwork(graph);
    expectNear(
      Object.keys(exact).map((name) => network[name]),
      Object.values(exact),
      0.025,
    );
  });
});

test('intervals hold the true value about 95 times in 100', () => {
  const counts = countExactly(graph, 4);
  const concentrations = shares(counts);
  const held: boolean[] = [];
  for (let seed = 0; seed < 100; seed++) {
    run({ seed, stop: { lookups: 1200 } }).motifs.forEach(({ reliable, interval, countInterval }, i) => {
      if (!reliable || !interval || !countInterval) return;
      held.push(interval[0] <= concentrations[i] && concentrations[i] <= interval[1]);
      held.push(countInterval[0] <= counts[i] && counts[i] <= countInterval[1]);
    });
  }
  expect(held.length).toBeGreaterThan(700);
  expect(held.filter(Boolean).length / held.length).toBeGreaterThan(0.91);
  expect(held.filter(Boolean).length / held.length).toBeLessThan(0.995);
});

test('a motif that lies mostly on edges between hubs is not called reliable while the walk has missed them', () => {
  const hubbed = heavyTailedGraph({ nodes: 50_000, seed: 1 });
  const diamond = shares(countExactly(hubbed, 4))[4];
  const runs = Array.from({ length: 30 }, (_, seed) => run({ seed, stop: { lookups: 4000 } }, hubbed).motifs);
  const misled = runs.filter((motifs) => (motifs[4].interval?.[1] ?? Infinity) < diamond / 1.5);
  expect(misled.length).toBeGreaterThan(2);
  expect(misled.filter((motifs) => motifs[4].reliable)).toEqual([]);
  expect(runs.filter((motifs) => motifs[0].reliable).length).toBeGreaterThan(20);
});

describe('before there is enough to go on', () => {
  test('every value is null during the burn-in', () => {
    const { motifs, network } = run({ stop: { lookups: 5 } });
    expect(new Set(Object.values(network))).toEqual(new Set([null, false]));
    for (const motif of motifs) {
      expect(motif).toMatchObject({ concentration: null, interval: null, count: null, reliable: false });
    }
  });

  const large = heavyTailedGraph({ nodes: 100_000, meanDegree: 4, seed: 1 });
  const stop = { steps: 180 };

  test('counts are null, with a warning, until the walkers collide', () => {
    const estimates = run({ stop }, large);
    expect(estimates.motifs[0]).toMatchObject({ concentration: expect.any(Number), count: null });
    expect(estimates.network).toMatchObject({ nodes: null, edges: null, meanDegree: expect.any(Number) });
    expect(codes(estimates)).toContain('too-few-collisions');
  });

  test.each([{ nodes: large.nodeCount }, { edges: large.edgeCount }])(
    'a known size %o gives counts',
    (known) => {
      const estimates = run({ k: 3, stop, known }, large);
      expect(estimates.network).toMatchObject(known);
      expect(estimates.motifs[0].count).toBeGreaterThan(0);
      expect(codes(estimates)).not.toContain('too-few-collisions');
    },
  );
});

test.each([{ nodes: 2 * graph.nodeCount }, { edges: 2 * graph.edgeCount }])(
  'counts follow the known size %o',
  (known) => {
    const { motifs } = run({ k: 3, known, stop: { steps: 100_000 } });
    expectNear(
      motifs.map((motif) => motif.count),
      countExactly(graph, 3).map((count) => 2 * count),
      0.05,
    );
  },
);

describe('chosen motifs', () => {
  test('keep their concentration when the other waddles cost nothing', () => {
    const stop = { lookups: 500 };
    expect(run({ motifs: ['G8'], stop }).motifs).toEqual([run({ stop }).motifs[5]]);
  });

  test('spend no lookup on other waddles, and then get a count but no share', () => {
    const estimates = run({ k: 5, motifs: ['G9', 'G10'], stop: { steps: 100_000 } });
    expect(estimates.motifs.map((motif) => motif.concentration)).toEqual([null, null]);
    expectNear(
      estimates.motifs.map((motif) => motif.count),
      countExactly(graph, 5).slice(0, 2),
      0.1,
    );
    expect(codes(estimates)).toContain('counts-only');

    const sparse = heavyTailedGraph({ nodes: 20_000, seed: 1 });
    const stepsFor = (motifs?: string[]) =>
      run({ k: 6, motifs, stop: { lookups: 2000 } }, sparse).progress.steps;
    expect(stepsFor(['E~~w'])).toBeGreaterThanOrEqual(2000);
    expect(stepsFor()).toBeLessThan(1500);
  });
});

describe('the precision rule', () => {
  test('ends the walk once the chosen motifs are that precise', () => {
    const stopAt = (relativeError: number) => run({ motifs: ['G6'], stop: { relativeError } });
    const precise = stopAt(0.08);
    expect(relativeErrorOf(precise)).toBeLessThanOrEqual(0.08);
    expect(precise.progress.steps).toBeGreaterThan(4 * stopAt(0.4).progress.steps);
  });

  test('is not met by a handful of samples that happen to agree', () => {
    const ring = graphFromEdges(
      50,
      Array.from({ length: 50 }, (_, i) => [i, (i + 1) % 50]),
    );
    const estimates = run({ k: 3, motifs: ['G1'], stop: { steps: 140 } }, ring);
    expect(estimates.motifs[0]).toMatchObject({ concentration: 1, interval: null, reliable: false });
    expect(relativeErrorOf(estimates)).toBeNull();
  });
});

describe('dead ends', () => {
  const even = socialGraph({ nodes: 1000, meanDegree: 12, seed: 4 });

  /** Who is hidden moves a single result by a lot, so this averages over draws of it. */
  function meanOver(networkFor: (random: Random) => Network, k: number) {
    const runs = Array.from({ length: 24 }, (_, seed) =>
      crawlNetwork(networkFor(new Random(seed, 99)), { start: '500', k, seed }, { steps: 20_000 }),
    );
    const mean = (pick: (estimates: Estimates) => number | null) =>
      runs.reduce((sum, { estimates }) => sum + (pick(estimates) ?? 0), 0) / runs.length;
    return { mean, warnings: runs[0].warnings };
  }

  test.each([4, 5])('a fifth of the accounts hidden at random leaves the values at k %i right', (k) => {
    const { mean, warnings } = meanOver((random) => {
      const hidden = Array.from({ length: even.nodeCount }, (_, node) => random.next() < 0.2 && node !== 500);
      return networkOf(even, (node) => hidden[node]);
    }, k);
    const counts = countExactly(even, k).slice(0, 6);
    const concentrations = shares(countExactly(even, k)).slice(0, 6);
    const exact = measureNetwork(even);
    expectNear(
      counts.map((_, i) => mean(({ motifs }) => motifs[i].concentration)),
      concentrations,
      0.12,
    );
    expectNear(
      counts.map((_, i) => mean(({ motifs }) => motifs[i].count)),
      counts,
      0.12,
    );
    expectNear(
      Object.keys(exact).map((name) => mean(({ network }) => network[name])),
      Object.values(exact),
      0.06,
    );
    expect(warnings).toContain('unreadable-accounts');
  });

  test('however long the walk, intervals allow for the chance of who is hidden', () => {
    const hubs = socialGraph({ nodes: 300, meanDegree: 12, seed: 5 });
    const counts = countExactly(hubs, 3);
    const held = Array.from({ length: 40 }, (_, seed) => {
      const random = new Random(seed, 99);
      const hidden = Array.from({ length: hubs.nodeCount }, (_, node) => random.next() < 0.2 && node !== 150);
      const network = networkOf(hubs, (node) => hidden[node]);
      const [{ countInterval }] = crawlNetwork(network, { start: '150', k: 3, seed }, { steps: 40_000 })
        .estimates.motifs;
      return countInterval !== null && countInterval[0] <= counts[0] && counts[0] <= countInterval[1];
    });
    expect(held.filter(Boolean).length).toBeGreaterThanOrEqual(34);
  });

  test('with lists that disagree, the motifs are those of the edges that both ends list', () => {
    const random = new Random(1);
    const lists = Array.from({ length: even.nodeCount }, (_, node) =>
      Array.from(neighborsOf(even, node)).filter(() => random.next() < 0.9),
    );
    const confirmed = lists.flatMap((list, node) =>
      list.filter((other) => lists[other].includes(node)).map((other) => [node, other] as const),
    );
    const mutual = graphFromEdges(even.nodeCount, confirmed);
    const network = networkFrom(
      Object.fromEntries(lists.map((list, node) => [node, [node, ...list].map(String)])),
    );
    const { estimates, warnings } = crawlNetwork(network, {}, { steps: 400_000 });
    expectNear(
      estimates.motifs.map((motif) => motif.count),
      countExactly(mutual, 4),
      0.06,
    );
    expectNear([estimates.network.globalClustering], [measureNetwork(mutual).globalClustering], 0.04);
    expect(warnings).toContain('lists-disagree');
  });
});

describe('warnings', () => {
  const clique = (first: number, size: number) =>
    Array.from({ length: size }, (_, i) =>
      Array.from({ length: i }, (_, j) => [first + i, first + j] as const),
    ).flat();
  const ring = (first: number, size: number, reach: number) =>
    Array.from(
      { length: size * reach },
      (_, i) => [first + (i % size), first + ((i + 1 + Math.floor(i / size)) % size)] as const,
    );

  test('a well-mixed walk has none', () => {
    expect(run({ k: 3, stop: { lookups: 2000 } }).warnings).toEqual([]);
  });

  test('walkers in unlike communities are said to disagree', () => {
    const barbell = graphFromEdges(2100, [...clique(0, 100), ...ring(100, 2000, 3), [1, 100]]);
    expect(crawlNetwork(networkOf(barbell), { start: ['0', '1000'] }, { steps: 2000 }).warnings).toContain(
      'poor-mixing',
    );
  });

  test('walkers that cannot get away are said to be trapped', () => {
    const open = networkOf(graph);
    const closed = networkFrom({ a: ['b', 'c'], b: ['a', 'c'], c: ['a', 'b'] });
    const network = (id: string) => (/\d/.test(id) ? open(id) : closed(id));
    const { estimates } = crawlNetwork(network, { start: ['0', '1', '2', 'a'] }, { lookups: 1000 });
    expect(estimates.warnings.find(({ code }) => code === 'trapped')?.message).toMatch(/^2 of the 8 walkers/);
  });
});
