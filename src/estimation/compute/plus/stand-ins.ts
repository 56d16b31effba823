import { WALKER_COUNT } from '../../evidence/plus-sample.js';
import type { Knowers } from './known.js';
import type { RankedGraph } from './ranked-graph.js';
import type { Strata } from './strata.js';
import { BLOCK_COUNT, type Walks } from './windows.js';

/** A walker goes from a node to a given neighbour once in d times, so the rest must be rare beside it. */
const MIN_DEGREE = 30;

/**
 * A known node that just one other walker has met stands in for the unknown nodes like it, as in Good and
 * Turing's estimate. Two hubs are met by two walkers far more often than one walker crosses the edge between them.
 */
export class StandIns {
  /** By rank: the block of the one other walker's visit, counting through all walkers, or −1 for no stand-in. */
  readonly blocks: Int16Array;
  /** By rank: how many unknown nodes it stands for, times `rateOf` it. */
  readonly visits: Float64Array;
  /** By rank: its stratum for that walker. */
  readonly strata: Uint8Array;
  private frequency = 0;

  constructor(private readonly graph: RankedGraph) {
    this.blocks = new Int16Array(graph.lookupCount).fill(-1);
    this.strata = new Uint8Array(graph.lookupCount);
    this.visits = new Float64Array(graph.lookupCount);
  }

  /** How many visits from the other walkers the node could expect, or 0 if it is too small to be stood in for. */
  rateOf(node: number): number {
    const degree = this.graph.degrees[node];
    return degree < MIN_DEGREE ? 0 : (degree + this.graph.alpha) * this.frequency;
  }

  /** About how many nodes a known node counts for, itself included. */
  weightOf(node: number): number {
    return this.blocks[node] < 0 ? 1 : 1 + Math.max(0, this.visits[node]) / this.rateOf(node);
  }

  /** Chooses the stand-ins for one walker. */
  choose(walker: number, walks: Walks, { visitors, sure }: Knowers, strata: Strata): void {
    const { blocks, visits } = this;
    this.frequency = strata.frequency - strata.frequencyOf(walker);
    for (let node = 0; node < this.graph.readableCount; node++) {
      const others = visitors[node] & ~(1 << walker);
      const pair = others | (1 << walker);
      const isAlone = others !== 0 && (others & (others - 1)) === 0 && (sure[node] & pair) !== pair;
      blocks[node] =
        isAlone && this.rateOf(node) > 0 ? (31 - Math.clz32(others)) * BLOCK_COUNT + BLOCK_COUNT - 1 : -1;
      // Its visits stand for the nodes that six walkers missed, and those include the ones like itself.
      visits[node] = -this.rateOf(node) / (WALKER_COUNT - 1);
    }
    for (let other = 0; other < WALKER_COUNT; other++) {
      if (other === walker) continue;
      walks.eachWindow(other, (window, _live, block) => {
        const node = window[0];
        if (blocks[node] < 0) return;
        blocks[node] = other * BLOCK_COUNT + block;
        this.strata[node] = strata.of(other, node);
        visits[node] += strata.factors[this.strata[node]];
      });
    }
  }
}
