import { expect } from 'vitest';
import type { BaseCounter } from '../../../src/estimation/compute/plus/base-counter.js';
import { Growth } from '../../../src/estimation/compute/plus/growth.js';
import { KnownPart } from '../../../src/estimation/compute/plus/known-part.js';
import { type RankedGraph, rankGraph } from '../../../src/estimation/compute/plus/ranked-graph.js';
import { readAnchors } from '../../../src/estimation/compute/plus/remainder.js';
import { Sightings } from '../../../src/estimation/compute/plus/sightings.js';
import { StandIns } from '../../../src/estimation/compute/plus/stand-ins.js';
import type { Strata } from '../../../src/estimation/compute/plus/strata.js';
import { Thinning } from '../../../src/estimation/compute/plus/thinning.js';
import { renumber } from '../../../src/estimation/evidence/lists.js';
import { ListStore } from '../../../src/estimation/walk/lists/list-store.js';
import { graphFromEdges } from '../../../src/graph/build.js';
import { type Graph, neighborsOf } from '../../../src/graph/graph.js';
import { Random } from '../../../src/graph/random.js';
import { countExactly } from '../../../src/motifs/exact/count.js';

/** Dense among its first nodes and sparse among its last, so that it holds all 29 motifs. */
export const small = (() => {
  const random = new Random(3);
  const edges: [number, number][] = [];
  for (let j = 1; j < 20; j++) {
    edges.push([random.below(j), j]);
    for (let i = 0; i < j && j < 18; i++) if (random.next() < (j < 8 ? 0.75 : 0.25)) edges.push([i, j]);
  }
  return graphFromEdges(20, edges);
})();

export function listsOf(graph: Graph) {
  return Array.from({ length: graph.nodeCount }, (_, node) => Array.from(neighborsOf(graph, node)));
}

/** Every list looked up, in order of node, so that a node's key is also its place in the order of lookup. */
export function storeOf(lists: (number[] | 'private')[]) {
  const store = new ListStore();
  for (const [node, list] of lists.entries()) store.supply(node, list);
  for (const node of lists.keys()) store.use(node);
  return store;
}

/** Every window of four nodes, newest first, with how often a walker has it for each crossing of an edge. */
export function everyWindow(lists: number[][], alpha = 0) {
  let windows = lists.flatMap((list, from) => list.map((to) => ({ nodes: [to, from], frequency: 1 })));
  // The imaginary account is node −1. It has α links to every node, and a walker does not go back along the one that it came by.
  const linksOf = (node: number) =>
    node < 0 ? [...lists.keys()] : [...lists[node], ...new Array<number>(alpha).fill(-1)];
  for (const node of lists.keys())
    windows.push({ nodes: [node, -1], frequency: alpha }, { nodes: [-1, node], frequency: alpha });
  for (let length = 2; length < 4; length++) {
    windows = windows.flatMap(({ nodes, frequency }) => {
      const [here, previous] = nodes;
      const links = linksOf(here);
      const onward = here < 0 || links.length === 1 ? links : links.toSpliced(links.indexOf(previous), 1);
      return onward.map((next) => ({ nodes: [next, ...nodes], frequency: frequency / onward.length }));
    });
  }
  return windows
    .filter(({ nodes, frequency }) => nodes[0] >= 0 && frequency > 0)
    .map(({ nodes, frequency }) => ({ nodes: nodes.slice(0, [...nodes, -1].indexOf(-1)), frequency }));
}

/** The known part plus the mean of one step's remainder, over the frequency of an edge. */
export function meanReading(graph: RankedGraph, counter: BaseCounter, lists: number[][], known: Uint8Array) {
  const sum = new KnownPart(graph, counter, new Random(1)).count(known);
  const oneStratum = { factors: [1], of: () => 0 } as unknown as Strata;
  const sightings = new Sightings(graph, counter, new StandIns(graph), oneStratum);
  let frequency = 1;
  const growth = new Growth(
    graph,
    counter.largestBase,
    new Thinning(new Random(1)),
    (base, length, unknown, weight) => sightings.read(base, length, unknown, frequency * weight),
  );
  growth.setKnown(known);
  for (const window of everyWindow(lists, graph.alpha)) {
    ({ frequency } = window);
    const ranks = Int32Array.from(window.nodes.slice(0, counter.largestBase), (node) => graph.rankOf[node]);
    readAnchors(growth, graph, known, ranks);
  }
  return sum.map((total, slot) => total + sightings.readings[0][0][slot]);
}

export function rankedOf(lists: (number[] | 'private')[], alpha = 0) {
  return rankGraph(renumber(storeOf(lists).snapshot()), [], alpha);
}

/** What each of a counter's totals should be, from the exact counts. */
export function exactTotals(counter: BaseCounter, graph: Graph) {
  const counts = new Map(counter.sizes.map((k) => [k, countExactly(graph, k)]));
  return counter.totals.map(({ k, yields }) =>
    yields.reduce((sum, times, motif) => sum + times * (counts.get(k)?.[motif] ?? Number.NaN), 0),
  );
}

export function expectExact(counter: BaseCounter, reading: Float64Array, graph: Graph, tolerance = 1e-9) {
  const ratios = exactTotals(counter, graph).map((total, i) => reading[counter.totals[i].slot] / total);
  expect(Math.max(...ratios.map((ratio) => Math.abs(ratio - 1)))).toBeLessThan(tolerance);
}
