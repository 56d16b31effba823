import { passChance, visitRate } from '../../evidence/jumps.js';
import { burnInOf, type PlusSample } from '../../evidence/plus-sample.js';
import { meanOf } from '../report/sums.js';
import { MAX_BASE_SIZE } from './base.js';
import { areLinked, type RankedGraph } from './ranked-graph.js';

/** A walker's counted steps are cut into this many blocks, whose spread shows which measurement is steadier. */
export const BLOCK_COUNT = 8;

/**
 * A step with the walker's last few nodes by rank, newest first. The first `live` of them are a stretch of
 * readable nodes that list each other: 0 at a dead end, and 1 at the turn back from it or after a jump.
 * `tried` is how many places of the frame were tried for a jump, and 0 for any other step.
 */
export type WindowVisitor = (window: Int32Array, live: number, block: number, tried: number) => void;

/** The steps of each walker that count: those after its burn-in. */
export class Walks {
  /** For each walker, how many of its first steps do not count. */
  readonly burnIns: readonly number[];

  constructor(
    readonly sample: PlusSample,
    readonly graph: RankedGraph,
  ) {
    const degrees = sample.paths.flatMap((path) =>
      Array.from(path, (lookup) => graph.degrees[graph.rankOf[lookup]]),
    );
    const meanDegree = meanOf(degrees) || 1;
    this.burnIns = sample.paths.map((path) =>
      Math.max(
        sample.minBurnIn,
        sample.jumps
          ? burnInOf(path.length - 1)
          : this.lastExit(path) + burnInOf(path.length - 1, meanDegree),
      ),
    );
  }

  eachWindow(walker: number, visit: WindowVisitor): void {
    const { graph } = this;
    const path = this.sample.paths[walker];
    const burnIn = this.burnIns[walker];
    const counted = path.length - 1 - burnIn;
    const window = new Int32Array(MAX_BASE_SIZE);
    window[0] = graph.rankOf[path[0]];
    const { jumps } = this.sample;
    let live = 1;
    let jump = 0;
    for (let step = 1; step < path.length; step++) {
      window.copyWithin(1, 0);
      window[0] = graph.rankOf[path[step]];
      const tried = jumps?.steps[walker][jump] === step ? jumps.tried[walker][jump++] : 0;
      // The step after a dead end is the turn back, or the way out of a celebrity.
      if (live === 0 || tried > 0) live = Number(window[0] < graph.readableCount);
      else live = areLinked(graph, window[1], window[0]) ? Math.min(live + 1, MAX_BASE_SIZE) : 0;
      const block = Math.floor(((step - 1 - burnIn) * BLOCK_COUNT) / counted);
      if (step > burnIn) visit(window, live, block, tried);
    }
  }

  /** The last step by which a walker left a celebrity without turning back, or 0. It started afresh there. */
  private lastExit(path: Int32Array): number {
    const { rankOf, readableCount } = this.graph;
    const isExit = (node: number, step: number): boolean =>
      step > 1 && rankOf[path[step - 1]] >= readableCount && node !== path[step - 2];
    return Math.max(0, path.findLastIndex(isExit));
  }
}

/**
 * One over how often a walker crosses this stretch, relative to one directed edge.
 */
export function inverseFrequency(stretch: Int32Array, graph: RankedGraph): number {
  if (stretch.length === 1) return 1 / visitRate(graph.degrees[stretch[0]], graph.alpha);
  let product = 1;
  for (let i = 1; i < stretch.length - 1; i++) product /= passChance(graph.degrees[stretch[i]], graph.alpha);
  return product;
}
