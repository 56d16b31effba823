import { degreeOf } from '../../graph/graph.js';
import type { Apexes } from './apexes.js';
import type { Copies } from './induced.js';
import type { RankedGraph } from './ranked.js';
import { type FourNodeCopies, pairs } from './small-copies.js';
import { Total } from './total.js';
import { forEachTriangle, type Triangles } from './triangles.js';
import { Wedges } from './wedges.js';

/** A 4-cycle with a tail at a node, or with a triangle on an edge. Where these fold back they make a diamond. */
export function squareCopies(graph: RankedGraph, { onArc }: Triangles, four: FourNodeCopies): Copies {
  const { offsets, targets, firstAbove } = graph;
  const [banners, houses] = [new Total(), new Total()];
  const wedges = new Wedges(graph);
  for (let top = 0; top < graph.nodeCount; top++) {
    wedges.spreadFrom(top, firstAbove[top]);
    for (let i = 0; i < wedges.endCount; i++) {
      const end = wedges.ends[i];
      banners.add(pairs(wedges.endingAt[end]), degreeOf(graph, top) + degreeOf(graph, end) - 4);
    }
    for (let arc = offsets[top]; arc < firstAbove[top]; arc++) {
      const middle = targets[arc];
      for (let next = offsets[middle]; targets[next] < top; next++) {
        const cycles = wedges.endingAt[targets[next]] - 1;
        banners.add(cycles, degreeOf(graph, middle) - 2);
        houses.add(cycles, onArc[arc] + onArc[next]);
      }
    }
  }
  return { banner: banners.value - 2n * four.diamond, house: houses.value - 4n * four.diamond };
}

/** Two nodes with three common neighbours, and the same with an edge between two of the three. */
export function bicliqueCopies(graph: RankedGraph, { onArc }: Triangles, apexes: Apexes): Copies {
  const { offsets, targets, firstAbove } = graph;
  const [plain, braced] = [new Total(), new Total()];
  const wedges = new Wedges(graph);
  const joinedTo = new Int32Array(graph.nodeCount).fill(-1);
  for (let top = 0; top < graph.nodeCount; top++) {
    wedges.spreadFrom(top, offsets[top + 1]);
    for (let i = 0; i < wedges.endCount; i++) plain.addChoices(wedges.endingAt[wedges.ends[i]], 3);
    for (let arc = offsets[top]; arc < offsets[top + 1]; arc++) joinedTo[targets[arc]] = top;
    for (let arc = offsets[top]; arc < offsets[top + 1]; arc++) {
      const side = targets[arc];
      for (let brace = firstAbove[side]; brace < offsets[side + 1]; brace++) {
        if (joinedTo[targets[brace]] !== top || onArc[brace] < 2) continue;
        let thirds = 0;
        // The brace's apexes are sorted and hold `top`, so the scan stops among them.
        for (let i = apexes.firstOf[brace]; apexes.nodes[i] < top; i++) {
          thirds += wedges.endingAt[apexes.nodes[i]] - 2;
        }
        braced.add(thirds);
      }
    }
  }
  return { biclique: plain.value, bracedBiclique: braced.value };
}

/** A 5-cycle is an edge with a wedge from each end to the cycle's highest node. */
export function pentagonCopies(graph: RankedGraph): bigint {
  const { offsets, targets, firstAbove, reverse } = graph;
  const pentagons = new Total();
  const wedges = new Wedges(graph);
  const { endingAt } = wedges;
  const isJoined = new Uint8Array(graph.nodeCount);
  for (let top = 0; top < graph.nodeCount; top++) {
    wedges.spreadFrom(top, firstAbove[top]);
    for (let arc = offsets[top]; arc < firstAbove[top]; arc++) isJoined[targets[arc]] = 1;
    for (let i = 0; i < wedges.endCount; i++) {
      const low = wedges.ends[i];
      for (let arc = firstAbove[low]; arc < offsets[low + 1] && targets[arc] < top; arc++) {
        const high = targets[arc];
        // Neither wedge may pass through the edge's other end.
        if (endingAt[high] > 0) pentagons.add(endingAt[low] - isJoined[high], endingAt[high] - isJoined[low]);
      }
    }
    for (let arc = offsets[top]; arc < firstAbove[top]; arc++) isJoined[targets[arc]] = 0;
  }
  // Wedges with the same middle make a triangle, with a tail to a node above all three corners.
  const arcsAfter = (arc: number): number => offsets[targets[reverse[arc]] + 1] - arc - 1;
  forEachTriangle(graph, (_lowMiddle, lowHigh, middleHigh) => {
    const high = targets[lowHigh];
    pentagons.add(-1, arcsAfter(lowHigh) + arcsAfter(middleHigh) + offsets[high + 1] - firstAbove[high]);
  });
  return pentagons.value;
}
