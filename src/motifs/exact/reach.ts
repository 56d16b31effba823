import { degreeOf, type Graph, neighborsOf } from '../../graph/graph.js';
import { Random } from '../../graph/random.js';
import { LARGEST_COUNTED_SIZE } from './count.js';
import { estimateSetCount } from './enumerate.js';
import { type RankedGraph, rankByDegree } from './ranked.js';
import { choose } from './total.js';

// Each limit stands for some minutes of one core.
const MAX_COUNTING_OPERATIONS = 1e11;
const MAX_LISTED_SETS: Readonly<Record<number, number>> = { 6: 2e10, 7: 5e9, 8: 1e9 };
/** Counting 5-node motifs keeps 12 bytes for each triangle. */
const MAX_KEPT_TRIANGLES = 1.5e8;
const SAMPLES = 3000;

/** Why `countExactly` would take too long, if it would. It judges from a small sample, and always the same one. */
export function obstacleTo(graph: Graph, k: number): string | undefined {
  const ranked = rankByDegree(graph);
  return k > LARGEST_COUNTED_SIZE ? obstacleToListing(ranked, k) : obstacleToCounting(ranked, k);
}

function obstacleToListing(graph: RankedGraph, k: number): string | undefined {
  // A sample can miss the hubs, so their stars are summed outright. A set is a star of at most k centres.
  let stars = 0;
  for (let node = 0; node < graph.nodeCount; node++) stars += choose(degreeOf(graph, node), k - 1) / k;
  const limit = MAX_LISTED_SETS[k];
  const sets = stars > limit ? stars : estimateSetCount(graph, k, SAMPLES);
  return excess(sets, limit, 'subgraphs would have to be listed');
}

function obstacleToCounting(graph: RankedGraph, k: number): string | undefined {
  const { targets, reverse, offsets, firstAbove } = graph;
  const above = (node: number): number => offsets[node + 1] - firstAbove[node];
  const random = new Random(0);
  const samples = Math.min(SAMPLES, targets.length);
  const edgesPerSample = graph.edgeCount / samples;
  let operations = 0;
  let triangles = 0;
  for (let sample = 0; sample < samples; sample++) {
    const arc = Math.floor(((sample + random.next()) / samples) * targets.length);
    const [low, high] = [targets[arc], targets[reverse[arc]]].sort((a, b) => a - b);
    operations += above(high) * edgesPerSample;
    if (k === 3) continue;
    const apexes = commonNeighbors(graph, low, high);
    const thirds = apexes.filter((apex) => apex > high);
    const cliqueSearch = thirds.reduce((sum, third) => sum + above(third), 0);
    operations += (degreeOf(graph, low) + cliqueSearch) * edgesPerSample;
    if (k === 4) continue;
    const wedges = degreeOf(graph, low) * (1 + above(high)) + degreeOf(graph, high);
    operations += (wedges + 4 * apexes.length ** 2 + thirds.length ** 3) * edgesPerSample;
    triangles += thirds.length * edgesPerSample;
  }
  return (
    excess(operations, MAX_COUNTING_OPERATIONS, 'operations would be needed') ??
    excess(triangles, MAX_KEPT_TRIANGLES, 'triangles would have to be kept in memory')
  );
}

function commonNeighbors(graph: Graph, low: number, high: number): Int32Array {
  const longer = neighborsOf(graph, high);
  let place = 0;
  return neighborsOf(graph, low).filter((node) => {
    while (place < longer.length && longer[place] < node) place++;
    return longer[place] === node;
  });
}

function excess(amount: number, limit: number, what: string): string | undefined {
  if (amount <= limit) return undefined;
  const rough = (value: number): string => value.toExponential(1).replace('+', '');
  return `some ${rough(amount)} ${what}, and the limit is ${rough(limit)}`;
}
