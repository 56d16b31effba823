import type { Graph } from '../../graph/graph.js';
import { Random } from '../../graph/random.js';
import { catalogue } from '../catalogue.js';
import { classifier } from '../classify.js';
import { pairBit } from '../edge-mask.js';

/**
 * A connected set of nodes that grows from its lowest node, as in Wernicke's ESU. Candidates queue up as they
 * come within reach, and taking one gives up those before it, so each set is reached in exactly one way.
 */
class GrowingSet {
  readonly candidates: Int32Array;
  /** For each node, a bit for each member that it is joined to. */
  readonly touches: Uint8Array;
  candidateCount = 0;
  private readonly members: number[] = [];
  private readonly earlierCounts: number[] = [];

  constructor(private readonly graph: Graph) {
    this.candidates = new Int32Array(graph.nodeCount);
    this.touches = new Uint8Array(graph.nodeCount);
  }

  get size(): number {
    return this.members.length;
  }

  push(node: number): void {
    const { touches, candidates, members } = this;
    const { offsets, targets } = this.graph;
    const bit = 1 << members.length;
    members.push(node);
    this.earlierCounts.push(this.candidateCount);
    for (let arc = offsets[node + 1] - 1; arc >= offsets[node] && targets[arc] > members[0]; arc--) {
      if (touches[targets[arc]] === 0) candidates[this.candidateCount++] = targets[arc];
      touches[targets[arc]] |= bit;
    }
  }

  pop(): void {
    const { touches, members } = this;
    const { offsets, targets } = this.graph;
    const root = members[0];
    const node = members.pop() as number;
    const bit = 1 << members.length;
    this.candidateCount = this.earlierCounts.pop() as number;
    for (let arc = offsets[node + 1] - 1; arc >= offsets[node] && targets[arc] > root; arc--) {
      touches[targets[arc]] ^= bit;
    }
  }
}

/** Counts the induced motifs of k nodes, in catalogue order, by visiting every connected set of that size. */
export function enumerateMotifs(graph: Graph, k: number): number[] {
  const counts = new Float64Array(catalogue(k).length);
  const classify = classifier(k);
  const set = new GrowingSet(graph);
  const { candidates, touches } = set;
  const lastNodes = new Int32Array(1 << (k - 1));

  // A member's edges to the earlier ones are neighbouring bits of the mask, starting at that of pair (0, member).
  const extend = (mask: number, first: number): void => {
    const shift = pairBit(0, set.size);
    const end = set.candidateCount;
    if (set.size < k - 1) {
      for (let i = first; i < end; i++) {
        const larger = mask | (touches[candidates[i]] * shift);
        set.push(candidates[i]);
        extend(larger, i + 1);
        set.pop();
      }
      return;
    }
    for (let i = first; i < end; i++) lastNodes[touches[candidates[i]]]++;
    for (let i = first; i < end; i++) {
      const joins = touches[candidates[i]];
      if (lastNodes[joins] === 0) continue;
      counts[classify(mask | (joins * shift))] += lastNodes[joins];
      lastNodes[joins] = 0;
    }
  };

  for (let root = 0; root < graph.nodeCount; root++) {
    set.push(root);
    extend(0, 0);
    set.pop();
  }
  return [...counts];
}

/** Knuth's estimate of how many sets `enumerateMotifs` would visit, from random descents of its search tree. */
export function estimateSetCount(graph: Graph, k: number, descents: number): number {
  const random = new Random(0);
  const set = new GrowingSet(graph);
  let total = 0;
  for (let descent = 0; descent < descents; descent++) {
    set.push(Math.floor(((descent + random.next()) / descents) * graph.nodeCount));
    let sets = graph.nodeCount * set.candidateCount;
    for (let first = 0; sets > 0 && set.size < k - 1; sets *= set.candidateCount - first) {
      first += random.below(set.candidateCount - first);
      set.push(set.candidates[first++]);
    }
    total += sets;
    while (set.size > 0) set.pop();
  }
  return total / descents;
}
