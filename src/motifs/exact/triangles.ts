import type { RankedGraph } from './ranked.js';

export interface Triangles {
  readonly total: number;
  readonly atNode: Float64Array;
  /** The triangles on each arc's edge. */
  readonly onArc: Uint32Array;
}

/** Visits each triangle once, as the three arcs that climb between its low, middle and high nodes. */
export function forEachTriangle(
  graph: RankedGraph,
  visit: (lowMiddle: number, lowHigh: number, middleHigh: number) => void,
): void {
  const { nodeCount, offsets, targets, firstAbove } = graph;
  // Rows follow one another, so an entry left by an earlier node lies before the present node's row.
  const arcTo = new Int32Array(nodeCount).fill(-1);
  for (let low = 0; low < nodeCount; low++) {
    const first = firstAbove[low];
    const end = offsets[low + 1];
    for (let arc = first; arc < end; arc++) arcTo[targets[arc]] = arc;
    for (let lowMiddle = first; lowMiddle < end; lowMiddle++) {
      const middle = targets[lowMiddle];
      for (let middleHigh = firstAbove[middle]; middleHigh < offsets[middle + 1]; middleHigh++) {
        const lowHigh = arcTo[targets[middleHigh]];
        if (lowHigh >= first) visit(lowMiddle, lowHigh, middleHigh);
      }
    }
  }
}

export function countTriangles(graph: RankedGraph): Triangles {
  const { targets, reverse } = graph;
  const onArc = new Uint32Array(targets.length);
  let total = 0;
  forEachTriangle(graph, (lowMiddle, lowHigh, middleHigh) => {
    total++;
    onArc[lowMiddle]++;
    onArc[lowHigh]++;
    onArc[middleHigh]++;
  });
  const atNode = new Float64Array(graph.nodeCount);
  for (let arc = 0; arc < targets.length; arc++) {
    onArc[arc] = Math.max(onArc[arc], onArc[reverse[arc]]);
    atNode[targets[arc]] += onArc[arc] / 2;
  }
  return { total, atNode, onArc };
}
