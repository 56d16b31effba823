import type { Random } from '../../../graph/random.js';
import { visitRate } from '../../evidence/jumps.js';
import { WALKER_COUNT } from '../../evidence/plus-sample.js';
import { sumOf } from '../report/sums.js';
import type { BaseCounter } from './base-counter.js';
import { countCrossings } from './crossings.js';
import { type Knowers, knownTo } from './known.js';
import { KnownPart } from './known-part.js';
import { readRemainders } from './remainder.js';
import { Strata } from './strata.js';
import type { Fold } from './tally.js';
import { BLOCK_COUNT, type Walks } from './windows.js';

/** How many list entries an estimate may scan, for each lookup and each size of base. */
const KNOWN_WORK_PER_LOOKUP = 15_000;
const REMAINDER_WORK_PER_LOOKUP = 6000;
/** A short crawl of long lists has many bases for its lookups, so it gets the work of a longer one. */
const ENTRIES_PER_LOOKUP = 50;
const MAX_SIZE_BY_ENTRIES = 4000;

/** Splits each total, for each walker in turn, into a known part and a remainder that the walker samples. */
export function measureFolds(walks: Walks, knowers: Knowers, counter: BaseCounter, random: Random): Fold[] {
  const { graph } = walks;
  const knowns = Array.from({ length: WALKER_COUNT }, (_, walker) => knownTo(walker, knowers));
  const crossings = knowns.map((known, walker) => countCrossings(walks, walker, known));
  const strata = new Strata(walks, knowns, crossings);
  const nodeWeights = weighNodes(walks, knowns, strata);
  const size = Math.max(
    graph.lookupCount,
    Math.min(MAX_SIZE_BY_ENTRIES, graph.targets.length / ENTRIES_PER_LOOKUP),
  );
  const knownPart = new KnownPart(graph, counter, random);
  knownPart.limit((KNOWN_WORK_PER_LOOKUP * size) / WALKER_COUNT, knowns[0]);
  const work = REMAINDER_WORK_PER_LOOKUP * size;
  return readRemainders(walks, knowers, counter, { strata, work, random }).map((remainders, walker) => {
    const total = knownPart.count(knowns[walker]);
    const blocks = crossings[walker].map((block, index) => {
      const frequency = strata.frequencies[walker][index];
      const reading = remainders[index].map((remainder, slot) => remainder + frequency * total[slot]);
      return { ...block, frequency, reading };
    });
    return { blocks, nodeWeights: nodeWeights[walker] };
  });
}

/** Each walker's weight for each readable node, attributed as the readings are. */
function weighNodes(walks: Walks, knowns: readonly Uint8Array[], strata: Strata): Float64Array[] {
  const { readableCount, degrees, alpha } = walks.graph;
  const weights = knowns.map((known, walker) => {
    const frequency = strata.frequencyOf(walker);
    return Float64Array.from(
      known.subarray(0, readableCount),
      (flag, node) => flag * Math.sign(degrees[node]) * frequency,
    );
  });
  const blocks = Array.from({ length: BLOCK_COUNT }, (_, block) => block);
  const excesses = knowns.map((_, walker) =>
    strata.factors.map((_, stratum) =>
      sumOf(blocks.map((block) => strata.share(walker, block, stratum) - strata.share(walker, block))),
    ),
  );
  knowns.forEach((known, walker) => {
    walks.eachWindow(walker, (window, live) => {
      const node = window[0];
      if (live === 0 || known[node] || degrees[node] === 0) return;
      const stratum = strata.of(walker, node);
      const weight = strata.factors[stratum] / visitRate(degrees[node], alpha);
      weights[walker][node] += weight;
      for (let other = 0; other < WALKER_COUNT; other++)
        weights[other][node] -= weight * excesses[other][stratum];
    });
  });
  return weights;
}
