import { degreeOf } from '../../graph/graph.js';
import { Apexes } from './apexes.js';
import { bicliqueCopies, pentagonCopies, squareCopies } from './five-cycles.js';
import type { Copies } from './induced.js';
import { type RankedGraph, rankByDegree } from './ranked.js';
import { type FourNodeCopies, fourNodeCopies, pairs } from './small-copies.js';
import { Total } from './total.js';
import { countTriangles, forEachTriangle, type Triangles } from './triangles.js';

/** Counts the 21 patterns by cutting each into smaller ones, as Pinar, Seshadhri and Vishal do. */
export function fiveNodeCopies(graph: RankedGraph, triangles: Triangles): Copies {
  const four = fourNodeCopies(graph, triangles);
  const apexes = new Apexes(graph, triangles);
  return {
    ...branchedCopies(graph, triangles, four),
    ...conedCopies(graph, triangles, apexes),
    ...squareCopies(graph, triangles, four),
    ...bicliqueCopies(graph, triangles, apexes),
    kite: kiteCopies(graph, triangles, four),
    pentagon: pentagonCopies(graph),
  };
}

/**
 * Patterns that fall apart at a node or an edge. The parts are chosen freely, and the choices in which two of
 * them share a node, which are copies of a smaller pattern, are then taken away.
 */
function branchedCopies(graph: RankedGraph, triangles: Triangles, four: FourNodeCopies): Copies {
  const { offsets, targets } = graph;
  const [paths, forks, stars, bulls, longPaws, crickets, darts, bowties] = Array.from(
    { length: 8 },
    () => new Total(),
  );
  for (let node = 0; node < graph.nodeCount; node++) {
    const degree = degreeOf(graph, node);
    const atNode = triangles.atNode[node];
    let onwardSoFar = 0;
    for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) {
      const onward = degreeOf(graph, targets[arc]) - 1;
      const onEdge = triangles.onArc[arc];
      paths.add(onward, onwardSoFar);
      onwardSoFar += onward;
      longPaws.add(atNode - onEdge, onward);
      darts.add(pairs(onEdge), degree - 3);
      if (targets[arc] > node) bulls.add(onEdge * (degree - 2), onward - 1);
    }
    forks.add(pairs(degree - 1), onwardSoFar);
    stars.addChoices(degree, 4);
    crickets.add(atNode, pairs(degree - 2));
    bowties.addChoices(atNode, 2);
  }
  return {
    longPath: paths.value - 4n * four.cycle - 2n * four.paw - 3n * BigInt(triangles.total),
    fork: forks.value - 2n * four.paw,
    wideStar: stars.value,
    bull: bulls.value - 2n * four.diamond,
    longPaw: longPaws.value - 4n * four.diamond,
    cricket: crickets.value,
    dart: darts.value,
    bowtie: bowties.value - 2n * four.diamond,
  };
}

/** A kite is a triangle with a tail at one corner and a second triangle on the opposite edge. */
function kiteCopies(graph: RankedGraph, { onArc }: Triangles, four: FourNodeCopies): bigint {
  const { targets, reverse } = graph;
  const kites = new Total();
  const addCorner = (corner: number, opposite: number): void =>
    kites.add(degreeOf(graph, corner) - 2, onArc[opposite] - 1);
  forEachTriangle(graph, (lowMiddle, lowHigh, middleHigh) => {
    addCorner(targets[reverse[lowMiddle]], middleHigh);
    addCorner(targets[lowMiddle], lowHigh);
    addCorner(targets[lowHigh], lowMiddle);
  });
  return kites.value - 12n * four.clique;
}

/** A pattern in which some node touches all the others is a 4-node pattern among each such node's neighbours. */
function conedCopies(graph: RankedGraph, triangles: Triangles, apexes: Apexes): Copies {
  const among = { path: 0n, star: 0n, cycle: 0n, paw: 0n, diamond: 0n, clique: 0n };
  const shapes = Object.keys(among) as (keyof FourNodeCopies)[];
  const tailedCliques = new Total();
  for (let center = 0; center < graph.nodeCount; center++) {
    if (triangles.atNode[center] < 3) continue;
    const neighborhood = rankByDegree(apexes.neighborhood(center));
    const innerTriangles = countTriangles(neighborhood);
    tailedCliques.add(innerTriangles.total, neighborhood.nodeCount - 3);
    const inner = fourNodeCopies(neighborhood, innerTriangles);
    for (const shape of shapes) among[shape] += inner[shape];
  }
  return {
    tailedClique: tailedCliques.value,
    gem: among.path,
    book: among.star / 2n,
    wheel: among.cycle,
    hattedClique: among.paw / 2n,
    nearClique: among.diamond / 3n,
    fullClique: among.clique / 5n,
  };
}
