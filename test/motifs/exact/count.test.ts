import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { graphFromEdges } from '../../../src/graph/build.js';
import { socialGraph } from '../../../src/graph/generate.js';
import { neighborsOf } from '../../../src/graph/graph.js';
import { Random } from '../../../src/graph/random.js';
import { catalogue } from '../../../src/motifs/catalogue.js';
import { classifier } from '../../../src/motifs/classify.js';
import { pairBit } from '../../../src/motifs/edge-mask.js';
import { countExactly } from '../../../src/motifs/exact/count.js';
import { enumerateMotifs, estimateSetCount } from '../../../src/motifs/exact/enumerate.js';
import { measureNetwork } from '../../../src/motifs/exact/network.js';
import { obstacleTo } from '../../../src/motifs/exact/reach.js';

function graphWhere(nodes, joined) {
  const edges = [];
  for (let a = 0; a < nodes; a++) for (let b = 0; b < a; b++) if (joined(a, b)) edges.push([a, b]);
  return graphFromEdges(nodes, edges);
}

const star = (leaves) =>
  graphFromEdges(
    leaves + 1,
    Array.from({ length: leaves }, (_, leaf) => [0, leaf + 1]),
  );

const randomGraphs = (maxNodes) =>
  fc
    .tuple(fc.integer({ min: 1, max: maxNodes }), fc.integer({ min: 1, max: 9 }), fc.nat())
    .map(([nodes, tenths, seed]) => {
      const random = new Random(seed);
      return graphWhere(nodes, () => random.below(10) < tenths);
    });

function tryEverySubset(graph, k) {
  const counts = catalogue(k).map(() => 0);
  const extend = (chosen, mask) => {
    if (chosen.length === k) {
      if (classifier(k)(mask) >= 0) counts[classifier(k)(mask)]++;
      return;
    }
    for (let node = (chosen.at(-1) ?? -1) + 1; node < graph.nodeCount; node++) {
      const joins = chosen.map((other, i) =>
        neighborsOf(graph, node).includes(other) ? pairBit(i, chosen.length) : 0,
      );
      extend([...chosen, node], mask + joins.reduce((a, b) => a + b, 0));
    }
  };
  extend([], 0);
  return counts;
}

const foundIn = (graph, k) =>
  Object.fromEntries(
    countExactly(graph, k).flatMap((count, i) => (count ? [[catalogue(k)[i].id, count]] : [])),
  );

describe('exact counts', () => {
  it.each([3, 4, 5, 6, 7, 8])('equal those from trying every subset of %i nodes', (k) => {
    fc.assert(
      fc.property(randomGraphs(12), (graph) => {
        expect(countExactly(graph, k)).toEqual(tryEverySubset(graph, k));
      }),
      { seed: k, numRuns: 40 },
    );
  });

  it.each([3, 4, 5])('by formula equal those by listing on a graph with hubs, at k %i', (k) => {
    const graph = socialGraph({ nodes: 120, meanDegree: 12 });
    const listed = enumerateMotifs(graph, k);
    expect(Math.min(...listed)).toBeGreaterThan(0);
    expect(countExactly(graph, k)).toEqual(listed);
  });

  it('are those of combinatorics on a clique, a ring and a biclique', () => {
    expect(
      foundIn(
        graphWhere(10, () => true),
        5,
      ),
    ).toEqual({ G29: 252 });
    expect(
      foundIn(
        graphWhere(9, (a, b) => a - b === 1 || a - b === 8),
        4,
      ),
    ).toEqual({ G3: 9 });
    expect(
      foundIn(
        graphWhere(9, (a, b) => a >= 4 && b < 4),
        4,
      ),
    ).toEqual({ G4: 4 * 10 + 5 * 4, G5: 6 * 10 });
  });

  it('leave no rounding residue when the stars number more than 2^53', () => {
    const leaves = 22_001n;
    const stars = (leaves * (leaves - 1n) * (leaves - 2n) * (leaves - 3n)) / 24n;
    expect(foundIn(star(Number(leaves)), 5)).toEqual({ G11: Number(stars) });
  });
});

describe('reach', () => {
  it('judges the number of subgraphs from a sample', () => {
    const graph = socialGraph({ nodes: 60, meanDegree: 6 });
    const sets = countExactly(graph, 6).reduce((a, b) => a + b);
    expect(estimateSetCount(graph, 6, 20_000) / sets).toBeCloseTo(1, 1);
  });

  it.each([
    ['the stars of one hub', () => star(2000), 6],
    ['a large graph with no hub', () => graphWhere(3000, (a, b) => (a * 31 + b * b * 17) % 151 === 0), 8],
    ['the cliques of a dense graph', () => graphWhere(600, () => true), 5],
  ])('refuses %s, which a smaller k can count', (_, make, k) => {
    const graph = make();
    expect(obstacleTo(graph, k)).toMatch(/the limit is/);
    expect(obstacleTo(graph, 4)).toBeUndefined();
  });

  it('allows the largest size on a small graph, however dense', () => {
    expect(
      obstacleTo(
        graphWhere(25, () => true),
        8,
      ),
    ).toBeUndefined();
  });
});

it('measures the clustering of a triangle with a tail', () => {
  const paw = graphWhere(4, (a, b) => a < 3 || b === 0);
  expect(measureNetwork(paw)).toEqual({
    nodes: 4,
    edges: 4,
    meanDegree: 2,
    leafShare: 1 / 4,
    assortativity: -5 / 7,
    globalClustering: 3 / 5,
    averageClustering: expect.closeTo((1 / 3 + 1 + 1) / 4, 12),
  });
});
