import { catalogue } from '../../../motifs/catalogue.js';
import { classifier } from '../../../motifs/classify.js';
import { maskOf, neighborSets, pairCount } from '../../../motifs/edge-mask.js';
import { isConnected } from '../../../motifs/small-graph.js';
import { visibility } from './anchors.js';
import { KNOWN } from './base.js';

/** For one kind of base, by the class of the free node: the motif that it makes, and the share to credit. */
export interface DirectRow {
  readonly motifs: Int32Array;
  readonly shares: Float64Array;
}

/**
 * A base of k − 1 nodes and one free node make a motif whose every edge is known. One copy can be sighted
 * from several bases. Their shares add up to 1, and those that are seen most often get nearly all.
 */
export function deriveDirectRow(k: number, base: { edges: number; unknown: number }): DirectRow {
  const free = k - 1;
  const motifs = new Int32Array(2 << free);
  const shares = new Float64Array(2 << free);
  const own = visibility(neighborSets(free, base.edges), (1 << free) - 1, base.unknown);
  for (let nodeClass = 2; nodeClass < 2 << free; nodeClass++) {
    const edges = base.edges | ((nodeClass >> 1) << pairCount(free));
    const unknown = nodeClass & KNOWN ? base.unknown : base.unknown | (1 << free);
    motifs[nodeClass] = classifier(k)(edges);
    shares[nodeClass] = own / totalVisibility(k, edges, unknown);
  }
  return { motifs, shares };
}

/** Whether each motif can be sighted directly even when none of its nodes is known. The 5-star cannot. */
export function directlyVisible(k: number): boolean[] {
  return catalogue(k).map((motif) => totalVisibility(k, maskOf(motif.edges), (1 << k) - 1) > 0);
}

function totalVisibility(k: number, edges: number, unknown: number): number {
  const graph = neighborSets(k, edges);
  let total = 0;
  for (let free = 0; free < k; free++) {
    const base = ((1 << k) - 1) & ~(1 << free);
    if (isConnected(graph, base)) total += visibility(graph, base, unknown);
  }
  return total;
}
