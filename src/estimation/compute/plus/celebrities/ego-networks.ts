import { neighborsOf } from '../../../../graph/graph.js';
import { TRIADS, triadOf } from '../../../../motifs/triads.js';
import { CLUSTERING, DEGREE_PRODUCTS, perTriangle, TRIANGLE_TYPES } from '../edge-reader.js';
import type { Adjacency } from '../ranked-graph.js';
import { type CelebrityLinks, countCommon } from './links.js';
import { pairsOf, type Terms, triplesOf } from './terms.js';

/** One account, the ego, with the celebrities among its neighbours, the alters. It counts the motifs that hold the ego and otherwise only celebrities. */
export interface EgoNetwork {
  readonly node: number;
  readonly alters: Int32Array;
  /** For each alter, how many of the other alters it is linked to. */
  readonly alterDegrees: Int32Array;
  readonly directions: Uint8Array;
  readonly triangles: number;
  /** By type in `TRIADS`. Empty when there is no triangle or no direction. */
  readonly triangleTypes: readonly number[];
  readonly cycles: number;
  readonly diamonds: number;
  readonly cliques: number;
}

/**
 * `rows` has each node's links to celebrities. It is `links` itself when the ego is a celebrity. Each pair of alters
 * makes a motif of four nodes with every celebrity that is linked to both: a clique, a diamond or a cycle, according to
 * whether the pair is linked and whether that celebrity is an alter too.
 */
export function egoNetworkOf(node: number, rows: Adjacency, links: CelebrityLinks): EgoNetwork {
  const alters = neighborsOf(rows, node);
  const directions = rows.directions.subarray(rows.offsets[node], rows.offsets[node + 1]);
  const own = links.setOf(alters);
  const alterDegrees = alters.map((celebrity) => countCommon(links.sets[celebrity], own));
  const triangleTypes = directions.length > 0 && alterDegrees.some(Boolean) ? TRIADS.map(() => 0) : [];
  const found = { triangles: 0, cycles: 0, diamonds: 0, cliques: 0 };
  for (let j = 1; j < alters.length; j++) {
    for (let i = 0; i < j; i++) {
      const first = links.sets[alters[i]];
      const second = links.sets[alters[j]];
      const inside = countCommon(first, second, own);
      const outside = countCommon(first, second) - inside - Number(rows === links);
      const between = links.direction(alters[i], alters[j]);
      if (between === 0) {
        found.diamonds += inside;
        found.cycles += outside;
        continue;
      }
      found.triangles++;
      found.cliques += inside / 3;
      found.diamonds += outside;
      if (directions.length > 0) triangleTypes[triadOf(directions[i], directions[j], between)]++;
    }
  }
  return { node, alters, alterDegrees, directions, triangleTypes, ...found };
}

interface WeightedEgo {
  readonly ego: EgoNetwork;
  readonly weight: number;
  readonly degree: number;
  /** A motif of j celebrities is then found from each of them, and so gets 1 / j of the weight each time. */
  readonly isCelebrity: boolean;
}

/**
 * Adds an ego's motifs, times its Horvitz–Thompson weight. `degrees` are the celebrities'. With degree d and a alters,
 * an ego is the centre of C(d, 2) − C(d − a, 2) wedges that hold a celebrity, and likewise of stars.
 */
export function addEgoNetwork(
  terms: Terms,
  reading: Float64Array,
  { ego, weight, degree, isCelebrity }: WeightedEgo,
  degrees: Float64Array,
): void {
  const { alters, alterDegrees, triangles, triangleTypes } = ego;
  const share = (nodes: number): number => (isCelebrity ? weight / nodes : weight);
  const listedDegree = isCelebrity ? 0 : degree - alters.length;
  let neighborDegrees = 0;
  let tails = triangles * (degree - 2);
  for (let i = 0; i < alters.length; i++) {
    neighborDegrees += degrees[alters[i]];
    tails += alterDegrees[i] * (degrees[alters[i]] - 2);
    if (!isCelebrity && alterDegrees[i] > 0)
      reading[CLUSTERING] += weight * alterDegrees[i] * perTriangle(Math.max(2, degrees[alters[i]]));
  }
  terms.wedgeCopies += weight * (pairsOf(degree) - pairsOf(listedDegree));
  terms.starCopies += weight * (triplesOf(degree) - triplesOf(listedDegree));
  terms.walks += share(2) * (degree - 1) * (neighborDegrees - alters.length);
  reading[DEGREE_PRODUCTS] += share(2) * degree * neighborDegrees;
  terms.triangles += share(3) * triangles;
  terms.pawCopies += share(3) * tails;
  terms.cycles += share(4) * ego.cycles;
  terms.diamonds += share(4) * ego.diamonds;
  terms.cliques += share(4) * ego.cliques;
  if (triangles > 0) reading[CLUSTERING] += weight * triangles * perTriangle(degree);
  for (let type = 0; type < triangleTypes.length; type++)
    reading[TRIANGLE_TYPES + type] += share(3) * triangleTypes[type];
}
