import { neighborSets, pairCount } from './edge-mask.js';

const MAX_NODES = 8;
const neighbors = new Uint8Array(MAX_NODES);
const earlierTwins = new Uint8Array(MAX_NODES);
const bestColumns = new Int16Array(MAX_NODES + 1);
/** At each depth of the search, every node's edges to the nodes numbered so far, the first as the top bit. */
const columns = new Uint8Array((MAX_NODES + 1) * MAX_NODES);

/**
 * The edge mask of the graph under the numbering whose graph6 string is greatest. Two graphs are isomorphic
 * exactly when these are equal. The ids of motifs above five nodes depend on this definition.
 */
export function canonicalMask(k: number, mask: number): number {
  neighborSets(k, mask, neighbors);
  findTwins(k);
  bestColumns[0] = -1;
  numberNext(k, 0, (1 << k) - 1);
  let canonical = 0;
  for (let j = 1; j < k; j++) {
    for (let i = 0; i < j; i++) canonical |= ((bestColumns[j] >> (j - 1 - i)) & 1) << (pairCount(j) + i);
  }
  return canonical;
}

/** Swapping two nodes that have the same neighbours changes nothing, so only one order need be tried. */
function findTwins(k: number): void {
  for (let j = 0; j < k; j++) {
    earlierTwins[j] = 0;
    for (let i = 0; i < j; i++) {
      if ((neighbors[i] & ~(1 << j)) === (neighbors[j] & ~(1 << i))) earlierTwins[j] |= 1 << i;
    }
  }
}

function numberNext(k: number, depth: number, free: number): void {
  const row = depth * MAX_NODES;
  let best = 0;
  for (let node = 0; node < k; node++) {
    if ((free >> node) & 1 && columns[row + node] > best) best = columns[row + node];
  }
  if (best < bestColumns[depth]) return;
  if (best > bestColumns[depth]) {
    bestColumns[depth] = best;
    bestColumns[depth + 1] = -1;
  }
  if (depth === k - 1) return;
  for (let node = 0; node < k; node++) {
    if (!((free >> node) & 1) || columns[row + node] !== best || earlierTwins[node] & free) continue;
    for (let other = 0; other < k; other++) {
      columns[row + MAX_NODES + other] = (columns[row + other] << 1) | ((neighbors[node] >> other) & 1);
    }
    numberNext(k, depth + 1, free & ~(1 << node));
  }
}
