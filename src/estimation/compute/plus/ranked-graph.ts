import { degreeOf } from '../../../graph/graph.js';
import type { CrawledLists } from '../../evidence/lists.js';

/**
 * The crawled lists, renumbered for counting: readable nodes by falling degree, then unreadable ones, then
 * the frontier. A list starts with its links, which are its readable neighbours, ascending, up to `linksEnd`.
 */
export interface RankedGraph {
  readonly readableCount: number;
  readonly lookupCount: number;
  readonly nodeCount: number;
  /** The rank of each looked-up node, by order of lookup. */
  readonly rankOf: Int32Array;
  /** The length of each list as the walkers saw it. An entry that its target omits counts here alone. */
  readonly degrees: Int32Array;
  /** How many links every node has to the imaginary account that jumps go through. */
  readonly alpha: number;
  readonly offsets: Uint32Array;
  readonly linksEnd: Uint32Array;
  readonly targets: Int32Array;
  /** Beside `targets`, or empty. */
  readonly directions: Uint8Array;
  /** By rank, a celebrity's place among the celebrities, and −1 for the other lookups. */
  readonly celebrityOf: Int32Array;
  /** The entries that name celebrities, by their places. They count in `degrees`, and are not in `targets`. */
  readonly toCelebrities: Adjacency;
}

export interface Adjacency {
  readonly offsets: Uint32Array;
  readonly targets: Int32Array;
  readonly directions: Uint8Array;
}

/** `celebrities` are lookups, by their order. */
export function rankGraph(lists: CrawledLists, celebrities: readonly number[] = [], alpha = 0): RankedGraph {
  const { nodeCount, readable } = lists;
  const lookupCount = readable.length;
  const order = Int32Array.from(readable.keys()).sort(
    (a, b) => readable[b] - readable[a] || degreeOf(lists, b) - degreeOf(lists, a) || a - b,
  );
  const readableCount = readable.reduce((sum, flag) => sum + flag, 0);
  const rankOf = new Int32Array(lookupCount);
  order.forEach((node, rank) => {
    rankOf[node] = rank;
  });
  const celebrityOf = new Int32Array(lookupCount).fill(-1);
  for (const [place, lookup] of celebrities.entries()) celebrityOf[rankOf[lookup]] = place;

  const placeOf = (node: number): number => (node < lookupCount ? celebrityOf[rankOf[node]] : -1);
  const others = reorder(lists, order, (node) =>
    node >= lookupCount ? node : placeOf(node) < 0 ? rankOf[node] : -1,
  );
  return {
    readableCount,
    lookupCount,
    nodeCount,
    rankOf,
    alpha,
    degrees: order.map((node) => degreeOf(lists, node)),
    ...putLinksFirst(others, readableCount),
    celebrityOf,
    toCelebrities: sortRows(reorder(lists, celebrities.length > 0 ? order : [], placeOf)),
  };
}

/** The lists in another order, with their entries renumbered. An entry whose new number is −1 is left out. */
function reorder(
  lists: CrawledLists,
  order: ArrayLike<number>,
  numberOf: (node: number) => number,
): Adjacency {
  const offsets = new Uint32Array(lists.readable.length + 1);
  const targets = new Int32Array(order.length > 0 ? lists.targets.length : 0);
  const directions = new Uint8Array(order.length > 0 ? lists.directions.length : 0);
  let end = 0;
  for (let rank = 0; rank < order.length; rank++) {
    for (let i = lists.offsets[order[rank]]; i < lists.offsets[order[rank] + 1]; i++) {
      const target = numberOf(lists.targets[i]);
      if (target < 0) continue;
      if (directions.length > 0) directions[end] = lists.directions[i];
      targets[end++] = target;
    }
    offsets[rank + 1] = end;
  }
  return { offsets, targets: targets.subarray(0, end), directions };
}

/** Sums over a row are then rounded in the same way whatever the order of the accounts' ids. */
function sortRows(rows: Adjacency): Adjacency {
  const { offsets, targets, directions } = rows;
  for (let row = 0; row + 1 < offsets.length; row++) {
    if (offsets[row + 1] - offsets[row] < 2) continue;
    const from = offsets[row];
    // A direction takes two bits.
    const entries = targets.subarray(from, offsets[row + 1]);
    const packed = entries.map((target, i) => (target << 2) | directions[from + i]).sort();
    packed.forEach((entry, i) => {
      targets[from + i] = entry >> 2;
      if (directions.length > 0) directions[from + i] = entry & 3;
    });
  }
  return rows;
}

function putLinksFirst(lists: Adjacency, readableCount: number): Adjacency & { linksEnd: Uint32Array } {
  const listers = transpose(lists, readableCount);
  const offsets = new Uint32Array(lists.offsets.length);
  const linksEnd = new Uint32Array(readableCount);
  const targets = new Int32Array(lists.targets.length);
  const directions = new Uint8Array(lists.directions.length);
  /** Where each readable node was last seen in `lists`. */
  const positionOf = new Int32Array(readableCount).fill(-1);
  let end = 0;
  const keep = (position: number): void => {
    if (directions.length > 0) directions[end] = lists.directions[position];
    targets[end++] = lists.targets[position];
  };
  for (let node = 0; node < readableCount; node++) {
    const [from, to] = [lists.offsets[node], lists.offsets[node + 1]];
    for (let i = from; i < to; i++) if (lists.targets[i] < readableCount) positionOf[lists.targets[i]] = i;
    for (let i = listers.offsets[node]; i < listers.offsets[node + 1]; i++) {
      if (positionOf[listers.targets[i]] >= from) keep(positionOf[listers.targets[i]]);
    }
    linksEnd[node] = end;
    for (let i = from; i < to; i++) if (lists.targets[i] >= readableCount) keep(i);
    offsets[node + 1] = end;
  }
  return { offsets: offsets.fill(end, readableCount), linksEnd, targets, directions };
}

/** For each readable node, the nodes that list it, ascending. */
function transpose({ offsets, targets }: Adjacency, readableCount: number): Omit<Adjacency, 'directions'> {
  const starts = new Uint32Array(readableCount + 1);
  for (let i = 0; i < targets.length; i++) if (targets[i] < readableCount) starts[targets[i] + 1]++;
  for (let node = 0; node < readableCount; node++) starts[node + 1] += starts[node];
  const next = starts.slice();
  const listers = new Int32Array(starts[readableCount]);
  for (let node = 0; node < readableCount; node++) {
    for (let i = offsets[node]; i < offsets[node + 1]; i++) {
      if (targets[i] < readableCount) listers[next[targets[i]]++] = node;
    }
  }
  return { offsets: starts, targets: listers };
}

/** The position in `targets` of the first link of `node` that ranks after `floor`. */
export function firstLinkAfter(graph: RankedGraph, node: number, floor: number): number {
  let low = graph.offsets[node];
  let high = graph.linksEnd[node];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (graph.targets[middle] > floor) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Whether a readable node and another list each other. */
export function areLinked(graph: RankedGraph, from: number, to: number): boolean {
  const position = firstLinkAfter(graph, from, to - 1);
  return position < graph.linksEnd[from] && graph.targets[position] === to;
}
