import type { Graph } from '../../graph/graph.js';

/** The two-step paths from one node at a time, tallied by where they end. */
export class Wedges {
  /** For each node, how many of the paths end there. */
  readonly endingAt: Int32Array;
  /** The first `endCount` entries are the nodes at which some path ends. */
  readonly ends: Int32Array;
  endCount = 0;

  constructor(private readonly graph: Graph) {
    this.endingAt = new Int32Array(graph.nodeCount);
    this.ends = new Int32Array(graph.nodeCount);
  }

  /** Tallies the paths from `top` that end below it, and whose middle is an arc of its row before `arcEnd`. */
  spreadFrom(top: number, arcEnd: number): void {
    const { endingAt, ends } = this;
    const { offsets, targets } = this.graph;
    for (let i = 0; i < this.endCount; i++) endingAt[ends[i]] = 0;
    let endCount = 0;
    for (let arc = offsets[top]; arc < arcEnd; arc++) {
      // The middle's row is sorted and holds `top`, so the scan stops inside it.
      for (let next = offsets[targets[arc]]; targets[next] < top; next++) {
        if (endingAt[targets[next]]++ === 0) ends[endCount++] = targets[next];
      }
    }
    this.endCount = endCount;
  }
}
