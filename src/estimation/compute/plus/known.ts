import { EVERY_WALKER, type PlusSample, WALKER_COUNT } from '../../evidence/plus-sample.js';
import type { RankedGraph } from './ranked-graph.js';
import type { Walks } from './windows.js';

/**
 * A node that the walk should have visited this often would have been found by someone, most likely. Visits come
 * in bursts, so at half this many it is still missed often, and those who meet it must make up for that.
 */
const SURE_VISITS = 4;
/** A picked hub that no walker has met would count for too little, so it is taken for sure sooner. */
const SURE_VISITS_OF_UNMET = 2;

/** Sets of walkers, for each looked-up node by rank. */
export interface Knowers {
  readonly visitors: Uint8Array;
  /** Those for which it is known whoever visited it. */
  readonly sure: Uint8Array;
}

export function findKnowers(sample: PlusSample, graph: RankedGraph): Knowers {
  const visitors = new Uint8Array(graph.lookupCount);
  const sure = new Uint8Array(graph.lookupCount);
  sample.sure.forEach((walkers, lookup) => {
    sure[graph.rankOf[lookup]] = walkers;
  });
  sample.paths.forEach((path, walker) => {
    for (const lookup of path) visitors[graph.rankOf[lookup]] |= 1 << walker;
  });

  // A large hub that one walker alone has met would otherwise be weighted by how long that walker stayed.
  let hits = 0;
  sample.paths.forEach((path, walker) => {
    for (const lookup of path.subarray(1)) hits += isKnown(walker, graph.rankOf[lookup], { visitors, sure });
  });
  const visitsPerEdge = hits / graph.degrees.reduce((sum, degree) => sum + degree + graph.alpha, 0);
  graph.degrees.forEach((degree, node) => {
    const least = visitors[node] === 0 ? SURE_VISITS_OF_UNMET : SURE_VISITS;
    if (degree * visitsPerEdge >= least) sure[node] = EVERY_WALKER;
  });
  return { visitors, sure };
}

/** 1 for each node that is known to this walker, which means that it would have been looked up without it. */
export function knownTo(walker: number, knowers: Knowers): Uint8Array {
  return knowers.sure.map((_, node) => isKnown(walker, node, knowers));
}

function isKnown(walker: number, node: number, { visitors, sure }: Knowers): number {
  return Number((visitors[node] & ~(1 << walker)) !== 0) | ((sure[node] >> walker) & 1);
}

/** The share of the steps to a celebrity that came to one unknown to their walker. */
export function newcomerShare(walks: Walks, knowers: Knowers): number {
  let steps = 0;
  let newcomers = 0;
  for (let walker = 0; walker < WALKER_COUNT; walker++) {
    walks.eachWindow(walker, (window, _live, _block, tried) => {
      if (tried > 0 || walks.graph.celebrityOf[window[0]] < 0) return;
      steps++;
      newcomers += 1 - isKnown(walker, window[0], knowers);
    });
  }
  return newcomers && newcomers / steps;
}
