import { canonicalMask } from './canonical.js';
import { type Edge, edgesOf, maskOf, neighborSets, pairCount, toGraph6 } from './edge-mask.js';
import { GRAPHLETS } from './graphlets.js';
import { isConnected, type SmallGraph, sizeOf } from './small-graph.js';

export const MIN_SIZE = 3;
export const MAX_SIZE = 8;
const MAX_GRAPHLET_SIZE = 5;

/** A connected graph on the nodes 0 to k − 1. */
export interface Motif {
  readonly k: number;
  /** G1 to G29 up to five nodes, and the graph6 string of the canonical form above that. */
  readonly id: string;
  readonly name: string | null;
  readonly edges: Edge[];
}

const catalogues = new Map<number, readonly Motif[]>();

/** Every motif of k nodes, sparsest first. A size is built when it is first asked for. */
export function catalogue(k: number): readonly Motif[] {
  let motifs = catalogues.get(k);
  if (!motifs) {
    if (!Number.isInteger(k) || k < MIN_SIZE || k > MAX_SIZE) {
      throw new RangeError(`Motifs have ${MIN_SIZE} to ${MAX_SIZE} nodes, not ${k}.`);
    }
    motifs = k <= MAX_GRAPHLET_SIZE ? graphlets(k) : extend(catalogue(k - 1), k);
    catalogues.set(k, motifs);
  }
  return motifs;
}

function graphlets(k: number): Motif[] {
  return GRAPHLETS.map(([name, pairs], index): Motif => {
    const edges = pairs.split(' ').map((pair): Edge => [Number(pair[0]), Number(pair[1])]);
    return { k: Math.max(...edges.flat()) + 1, id: `G${index + 1}`, name, edges };
  }).filter((motif) => motif.k === k);
}

/** Every connected graph has a node without which it stays connected, so it extends a smaller motif. */
function extend(smaller: readonly Motif[], k: number): Motif[] {
  const masks = new Set<number>();
  const graph = new Uint8Array(k);
  for (const motif of smaller) {
    const mask = maskOf(motif.edges);
    for (let joined = 1; joined < 1 << (k - 1); joined++) {
      const extended = mask | (joined << pairCount(k - 1));
      if (!hasSparerNode(neighborSets(k, extended, graph))) masks.add(canonicalMask(k, extended));
    }
  }
  return Array.from(masks, (mask): Motif => {
    const edges = edgesOf(k, mask);
    return { k, id: toGraph6(k, mask), name: familyName(k, edges), edges };
  }).sort((a, b) => a.edges.length - b.edges.length || (a.id < b.id ? -1 : 1));
}

/** Whether the graph stays connected without a node that has fewer links than its last. It is then built from that one. */
function hasSparerNode(graph: SmallGraph): boolean {
  const all = (1 << graph.length) - 1;
  const lastDegree = sizeOf(graph[graph.length - 1]);
  return graph.some(
    (neighbors, node) => sizeOf(neighbors) < lastDegree && isConnected(graph, all ^ (1 << node)),
  );
}

function familyName(k: number, edges: readonly Edge[]): string | null {
  if (edges.length === pairCount(k)) return 'clique';
  if (edges.length > k) return null;
  const degrees = new Uint8Array(k);
  for (const node of edges.flat()) degrees[node]++;
  const largest = Math.max(...degrees);
  if (largest === 2) return edges.length === k ? 'cycle' : 'path';
  return largest === edges.length ? 'star' : null;
}
