import { neighborSets } from '../../../motifs/edge-mask.js';
import { membersOf, type SmallGraph } from '../../../motifs/small-graph.js';

/**
 * A base with unknown nodes is seen when the walker crosses them all in a row. That stretch of the walk, from
 * one unknown node to another, is its anchor. Gives every directed anchor in the base, as its nodes in order.
 * A base of known nodes has one anchor, which is empty.
 */
function anchorsOf(graph: SmallGraph, base: number, unknown: number): number[][] {
  const needed = unknown & base;
  if (needed === 0) return [[]];
  const anchors: number[][] = [];
  const extend = (path: number[], crossed: number): void => {
    if ((needed & ~crossed) === 0) anchors.push(path);
    else
      for (const next of membersOf(graph[path[path.length - 1]] & base & ~crossed))
        extend([...path, next], crossed | (1 << next));
  };
  for (const first of membersOf(needed)) extend([first], 1 << first);
  return anchors;
}

/** Each further node makes a stretch rarer by about a degree. */
const RARITY_OF_A_NODE = 0.03;

/** About how often a base is seen, when its degrees are not known. It is 0 for one that has no anchor. */
export function visibility(graph: SmallGraph, base: number, unknown: number): number {
  return anchorsOf(graph, base, unknown).reduce((sum, { length }) => sum + RARITY_OF_A_NODE ** length, 0);
}

/** One way to see a base: an anchor, and stand-ins for the unknown nodes that it does not cross. */
export interface Route {
  /** The anchor's node if it has only one, and otherwise −1. */
  readonly single: number;
  /** Sets of members. */
  readonly inner: number;
  readonly standIns: number;
}

/** Every route to a base that has unknown nodes. A base without an anchor has none. */
export function routesTo(size: number, edges: number, unknown: number): Route[] {
  const graph = neighborSets(size, edges);
  const base = (1 << size) - 1;
  const routes: Route[] = [];
  for (let standIns = 0; standIns < unknown; standIns++) {
    if (standIns & ~unknown) continue;
    for (const anchor of anchorsOf(graph, base & ~standIns, unknown)) {
      const inner = anchor.slice(1, -1).reduce((set, member) => set | (1 << member), 0);
      routes.push({ single: anchor.length === 1 ? anchor[0] : -1, inner, standIns });
    }
    if (routes.length === 0) break;
  }
  return routes;
}
