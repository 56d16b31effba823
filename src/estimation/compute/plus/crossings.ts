import { visitRate } from '../../evidence/jumps.js';
import type { RankedGraph } from './ranked-graph.js';
import { BLOCK_COUNT, type Walks } from './windows.js';

/** What some steps met. */
export interface Crossings {
  /** How often the steps cross any one directed edge: an unbiased estimate of their number over D. */
  frequency: number;
  /** The sum of the squares of the steps' parts in that, which is about its variance. */
  squares: number;
  /** Steps to a known node, or to a neighbour of one. */
  collisions: number;
  /** Steps that draw a list entry other than a celebrity, all equally likely. A turn back draws none. */
  entries: number;
  /** Those that lead to an unreadable node. */
  unreadable: number;
}

/** The weight of a step to a known node, against one over the border. It decides when little border is left. */
const INNER_WEIGHT = 0.02;

export function noCrossings(): Crossings {
  return { frequency: 0, squares: 0, collisions: 0, entries: 0, unreadable: 0 };
}

/**
 * Measures the frequency of each block of a walker's steps on the border of the known nodes, whose size is
 * known. A step to an unknown node came over the border with a chance of its known neighbours over its degree,
 * which is less noisy than whether it did. The remainder comes from the same steps, so their errors partly cancel.
 */
export function countCrossings(walks: Walks, walker: number, known: Uint8Array): Crossings[] {
  const { graph } = walks;
  let edges = 0;
  for (let node = 0; node < graph.readableCount; node++) {
    if (known[node]) edges += (1 + INNER_WEIGHT) * graph.degrees[node] - knownLinks(graph, known, node);
  }

  const blocks = Array.from({ length: BLOCK_COUNT }, noCrossings);
  walks.eachWindow(walker, (window, live, index, tried) => {
    const block = blocks[index];
    const node = window[0];
    const degree = graph.degrees[node];
    if (live === 0 && tried > 0) return;
    let crossed = known[window[1]];
    if (live > 0)
      crossed =
        (known[node] ? INNER_WEIGHT * degree : knownLinks(graph, known, node)) /
        visitRate(degree, graph.alpha);
    else if (node >= graph.readableCount && graph.celebrityOf[node] < 0) block.unreadable++;
    block.frequency += crossed / edges || 0;
    block.squares += (crossed / edges || 0) ** 2;
    if (crossed > 0) block.collisions++;
    if (live !== 1 && graph.celebrityOf[node] < 0) block.entries++;
  });
  return blocks;
}

function knownLinks(graph: RankedGraph, known: Uint8Array, node: number): number {
  let count = 0;
  for (let i = graph.offsets[node]; i < graph.linksEnd[node]; i++) count += known[graph.targets[i]];
  return count;
}
