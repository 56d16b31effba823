import { degreeOf, type Graph } from '../../graph/graph.js';
import { rankByDegree } from './ranked.js';
import { pairs } from './small-copies.js';
import { countTriangles } from './triangles.js';

export interface NetworkValues {
  readonly nodes: number;
  readonly edges: number;
  readonly meanDegree: number;
  /** The share of wedges that are closed, or null when there is no wedge. */
  readonly globalClustering: number | null;
  /** The mean of that share over all nodes, where a node with fewer than two neighbours counts as 0. */
  readonly averageClustering: number;
}

export function measureNetwork(graph: Graph): NetworkValues {
  const ranked = rankByDegree(graph);
  const triangles = countTriangles(ranked);
  let allWedges = 0;
  let shares = 0;
  for (let node = 0; node < ranked.nodeCount; node++) {
    const wedges = pairs(degreeOf(ranked, node));
    allWedges += wedges;
    if (wedges > 0) shares += triangles.atNode[node] / wedges;
  }
  return {
    nodes: graph.nodeCount,
    edges: graph.edgeCount,
    meanDegree: (2 * graph.edgeCount) / graph.nodeCount,
    globalClustering: allWedges > 0 ? (3 * triangles.total) / allWedges : null,
    averageClustering: shares / graph.nodeCount,
  };
}
