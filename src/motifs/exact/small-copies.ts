import { degreeOf } from '../../graph/graph.js';
import type { RankedGraph } from './ranked.js';
import { Total } from './total.js';
import type { Triangles } from './triangles.js';
import { Wedges } from './wedges.js';

export type FourNodeCopies = Readonly<
  Record<'path' | 'star' | 'cycle' | 'paw' | 'diamond' | 'clique', bigint>
>;

export function threeNodeCopies(
  graph: RankedGraph,
  triangles: Triangles,
): { wedge: bigint; triangle: bigint } {
  const wedges = new Total();
  for (let node = 0; node < graph.nodeCount; node++) wedges.addChoices(degreeOf(graph, node), 2);
  return { wedge: wedges.value, triangle: BigInt(triangles.total) };
}

/** Only the cliques are listed. The rest follow from degrees, and from triangles and wedges that share ends. */
export function fourNodeCopies(graph: RankedGraph, triangles: Triangles): FourNodeCopies {
  const { offsets, targets, firstAbove } = graph;
  const [walks, stars, cycles, paws, diamonds] = Array.from({ length: 5 }, () => new Total());
  const wedges = new Wedges(graph);
  for (let node = 0; node < graph.nodeCount; node++) {
    const degree = degreeOf(graph, node);
    stars.addChoices(degree, 3);
    paws.add(triangles.atNode[node], degree - 2);
    for (let arc = firstAbove[node]; arc < offsets[node + 1]; arc++) {
      walks.add(degree - 1, degreeOf(graph, targets[arc]) - 1);
      diamonds.add(pairs(triangles.onArc[arc]));
    }
    // A cycle is two wedges from its highest node to the opposite one.
    wedges.spreadFrom(node, firstAbove[node]);
    for (let i = 0; i < wedges.endCount; i++) cycles.add(pairs(wedges.endingAt[wedges.ends[i]]));
  }
  return {
    // A walk of three edges that never turns back is a path, unless it goes round a triangle.
    path: walks.value - 3n * BigInt(triangles.total),
    star: stars.value,
    cycle: cycles.value,
    paw: paws.value,
    diamond: diamonds.value,
    clique: BigInt(countCliques(graph)),
  };
}

export function pairs(items: number): number {
  return (items * (items - 1)) / 2;
}

/** Climbs through each 4-clique. A node's level is how many of the nodes chosen so far it is joined to. */
function countCliques({ nodeCount, offsets, targets, firstAbove }: RankedGraph): number {
  const level = new Uint8Array(nodeCount);
  const thirds = new Int32Array(nodeCount);
  let cliques = 0;
  for (let first = 0; first < nodeCount; first++) {
    for (let arc = firstAbove[first]; arc < offsets[first + 1]; arc++) level[targets[arc]] = 1;
    for (let arc = firstAbove[first]; arc < offsets[first + 1]; arc++) {
      const second = targets[arc];
      let thirdCount = 0;
      for (let next = firstAbove[second]; next < offsets[second + 1]; next++) {
        if (level[targets[next]] === 0) continue;
        level[targets[next]] = 2;
        thirds[thirdCount++] = targets[next];
      }
      for (let i = 0; i < thirdCount - 1; i++) {
        const end = offsets[thirds[i] + 1];
        for (let next = firstAbove[thirds[i]]; next < end; next++) cliques += level[targets[next]] >> 1;
      }
      for (let i = 0; i < thirdCount; i++) level[thirds[i]] = 1;
    }
    for (let arc = firstAbove[first]; arc < offsets[first + 1]; arc++) level[targets[arc]] = 0;
  }
  return cliques;
}
