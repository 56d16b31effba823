import type { CrawledLists, Visits } from '../../evidence/lists.js';

/** Sums over the pairs of steps by different walkers, which are independent. */
export interface Collisions {
  /** For each walker, |N(x) ∩ N(y)| / (d(x) · d(y)) summed over its steps x and the others' steps y. */
  readonly weights: Float64Array;
  /** How many nodes are next to the paths of two walkers or more. */
  readonly sharedNeighbors: number;
}

/** The neighbour collisions of Hardiman and Katzir. A pair's weight has mean Σ d² / D². */
export function findCollisions(lists: CrawledLists, { walkerCount, counts }: Visits): Collisions {
  const { offsets, targets, nodeCount } = lists;
  /** Adds to each node the steps of one walker, or of all, that were next to it, each divided by its degree. */
  const spread = (onto: Float64Array, firstWalker: number, endWalker: number): void => {
    for (let node = 0; node < lists.readable.length; node++) {
      let visits = 0;
      for (let walker = firstWalker; walker < endWalker; walker++)
        visits += counts[node * walkerCount + walker];
      if (visits === 0) continue;
      const share = visits / (offsets[node + 1] - offsets[node]);
      for (let i = offsets[node]; i < offsets[node + 1]; i++) onto[targets[i]] += share;
    }
  };

  const all = new Float64Array(nodeCount);
  spread(all, 0, walkerCount);
  const own = new Float64Array(nodeCount);
  const walkersNear = new Uint8Array(nodeCount);
  const weights = new Float64Array(walkerCount);
  let sharedNeighbors = 0;
  for (let walker = 0; walker < walkerCount; walker++) {
    spread(own, walker, walker + 1);
    const terms: number[] = [];
    for (let node = 0; node < nodeCount; node++) {
      if (own[node] === 0) continue;
      if (all[node] !== own[node]) terms.push(own[node] * (all[node] - own[node]));
      own[node] = 0;
      if (++walkersNear[node] === 2) sharedNeighbors++;
    }
    // Added in order of size, the terms give the same sum however the accounts are numbered.
    weights[walker] = Float64Array.from(terms)
      .sort()
      .reduce((sum, term) => sum + term, 0);
  }
  return { weights, sharedNeighbors };
}
