import { catalogue, type Motif } from '../../../motifs/catalogue.js';
import { maskOf, neighborSets } from '../../../motifs/edge-mask.js';

/**
 * A way to draw k nodes. The first `windowLength` are the walker's latest, newest first, and form a longest
 * path of the tree. Each of the rest is waddled to: it is a random neighbour of its parent.
 */
export interface Tree {
  readonly windowLength: number;
  /** Every node's parent comes before it. The first node has none. */
  readonly parents: readonly number[];
}

/** Every tree on k nodes, those with the longest paths first. */
export function treesOf(k: number): Tree[] {
  return catalogue(k)
    .filter((motif) => motif.edges.length === k - 1)
    .map(layOut)
    .sort((a, b) => b.windowLength - a.windowLength);
}

function layOut({ k, edges }: Motif): Tree {
  const neighbors = neighborSets(k, maskOf(edges));
  const nodes = [...Array(k).keys()];
  const nextTo = (node: number, taken: readonly number[]): number[] =>
    nodes.filter((other) => (neighbors[node] >> other) & 1 && !taken.includes(other));
  const paths = nodes.map((node) => [node]);
  for (const path of paths) paths.push(...nextTo(path[path.length - 1], path).map((node) => [...path, node]));

  const order = paths[paths.length - 1];
  const windowLength = order.length;
  const parents = order.map((_, position) => position - 1);
  for (let parent = 0; parent < k; parent++) {
    for (const child of nextTo(order[parent], order)) {
      order.push(child);
      parents.push(parent);
    }
  }
  return { windowLength, parents };
}

/**
 * Runs a tree's draw in every possible way on the motif itself, and counts the outcomes that land on all its
 * nodes. `visit` is given the motif's node for each node of the tree. The search ends once it has found `enough`.
 */
export function countLandings(
  tree: Tree,
  motif: Motif,
  { visit, enough = Infinity }: { visit?: (nodes: Uint8Array) => void; enough?: number } = {},
): number {
  const { k } = motif;
  const neighbors = neighborSets(k, maskOf(motif.edges));
  const nodes = new Uint8Array(k);
  const place = (position: number, free: number): number => {
    if (position === k) {
      visit?.(nodes);
      return 1;
    }
    let count = 0;
    let choices = position === 0 ? free : free & neighbors[nodes[tree.parents[position]]];
    for (; choices !== 0 && count < enough; choices &= choices - 1) {
      const bit = choices & -choices;
      nodes[position] = 31 - Math.clz32(bit);
      count += place(position + 1, free ^ bit);
    }
    return count;
  };
  return place(0, (1 << k) - 1);
}
