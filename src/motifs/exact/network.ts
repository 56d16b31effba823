import { mutualPairs } from '../../graph/digraph.js';
import { type Digraph, degreeOf, type Graph, isDigraph } from '../../graph/graph.js';
import { rankByDegree } from './ranked.js';
import { pairs } from './small-copies.js';
import { Total } from './total.js';
import { countTriangles } from './triangles.js';

export interface NetworkValues {
  readonly nodes: number;
  readonly edges: number;
  readonly meanDegree: number;
  readonly leafShare: number;
  /** The share of wedges that are closed, or null when there is no wedge. */
  readonly globalClustering: number | null;
  /** The mean of that share over all nodes, where a node with fewer than two neighbours counts as 0. */
  readonly averageClustering: number;
  /** The correlation of the degrees at an edge's two ends, or null when all degrees are equal. */
  readonly assortativity: number | null;
  /** These two are given for a digraph. Reciprocity is the share of arcs that are returned. */
  readonly arcs?: number;
  readonly reciprocity?: number;
}

export function measureNetwork(graph: Graph): NetworkValues {
  const ranked = rankByDegree(graph);
  const triangles = countTriangles(ranked);
  let allWedges = 0;
  let shares = 0;
  let leaves = 0;
  for (let node = 0; node < ranked.nodeCount; node++) {
    const wedges = pairs(degreeOf(ranked, node));
    allWedges += wedges;
    if (degreeOf(ranked, node) === 1) leaves++;
    if (wedges > 0) shares += triangles.atNode[node] / wedges;
  }
  return {
    nodes: graph.nodeCount,
    edges: graph.edgeCount,
    meanDegree: (2 * graph.edgeCount) / graph.nodeCount,
    leafShare: leaves / graph.nodeCount,
    globalClustering: allWedges > 0 ? (3 * triangles.total) / allWedges : null,
    averageClustering: shares / graph.nodeCount,
    assortativity: assortativityOf(graph),
    ...(isDigraph(graph) && measureArcs(graph)),
  };
}

function measureArcs({ edgeCount, directions }: Digraph): { arcs: number; reciprocity: number } {
  const returned = mutualPairs(directions);
  return { arcs: edgeCount + returned, reciprocity: (2 * returned) / (edgeCount + returned) };
}

/** A node of degree d is the end of d edges, so the moments of an end's degree are sums of d² and d³. */
function assortativityOf(graph: Graph): number | null {
  const [squares, cubes, products] = [new Total(), new Total(), new Total()];
  for (let node = 0; node < graph.nodeCount; node++) {
    const degree = degreeOf(graph, node);
    let around = 0;
    for (let arc = graph.offsets[node]; arc < graph.offsets[node + 1]; arc++) {
      around += degreeOf(graph, graph.targets[arc]);
    }
    squares.add(degree, degree);
    cubes.add(degree * degree, degree);
    products.add(degree, around);
  }
  const ends = BigInt(2 * graph.edgeCount);
  const variance = ends * cubes.value - squares.value ** 2n;
  return variance > 0n ? Number(ends * products.value - squares.value ** 2n) / Number(variance) : null;
}
