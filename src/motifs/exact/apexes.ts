import { degreeOf, type Graph } from '../../graph/graph.js';
import type { RankedGraph } from './ranked.js';
import { forEachTriangle, type Triangles } from './triangles.js';

/** For each edge, the nodes that close a triangle on it, in ascending order. It takes 12 bytes a triangle. */
export class Apexes {
  readonly nodes: Int32Array;
  /** Where in `nodes` each arc's apexes begin. They number `triangles.onArc[arc]`. */
  readonly firstOf: Uint32Array;
  private readonly placeInRow: Int32Array;

  constructor(
    private readonly graph: RankedGraph,
    private readonly triangles: Triangles,
  ) {
    const { targets, reverse } = graph;
    const nodes = new Int32Array(3 * triangles.total);
    const firstOf = new Uint32Array(targets.length);
    for (let arc = 0, used = 0; arc < targets.length; arc++) {
      if (reverse[arc] < arc) continue;
      firstOf[arc] = firstOf[reverse[arc]] = used;
      used += triangles.onArc[arc];
    }
    // Triangles come in ascending order of their nodes, and so each edge gets its apexes in order.
    const free = firstOf.slice();
    forEachTriangle(graph, (lowMiddle, lowHigh, middleHigh) => {
      nodes[free[lowMiddle]++] = targets[lowHigh];
      nodes[free[lowHigh]++] = targets[lowMiddle];
      nodes[free[middleHigh]++] = targets[reverse[lowMiddle]];
    });
    this.nodes = nodes;
    this.firstOf = firstOf;
    this.placeInRow = new Int32Array(graph.nodeCount);
  }

  /** The graph that a node's neighbours form among themselves. */
  neighborhood(center: number): Graph {
    const { graph, triangles, placeInRow, nodes, firstOf } = this;
    const nodeCount = degreeOf(graph, center);
    const edgeCount = triangles.atNode[center];
    const firstArc = graph.offsets[center];
    for (let place = 0; place < nodeCount; place++) placeInRow[graph.targets[firstArc + place]] = place;
    const offsets = new Uint32Array(nodeCount + 1);
    const targets = new Int32Array(2 * edgeCount);
    for (let place = 0, used = 0; place < nodeCount; place++) {
      const arc = firstArc + place;
      for (let i = 0; i < triangles.onArc[arc]; i++) targets[used++] = placeInRow[nodes[firstOf[arc] + i]];
      offsets[place + 1] = used;
    }
    return { nodeCount, edgeCount, offsets, targets };
  }
}
