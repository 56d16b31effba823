import type { DegreeSample } from '../../../graph/degree-sample.js';
import { type Degrees, degreesIn, reachableShare } from '../report/accounts.js';
import { type Measurement, WEDGE_SIZE } from '../report/findings.js';
import { added, weightedSum } from '../report/sums.js';
import type { BaseCounter } from './base-counter.js';
import { CLUSTERING, DEGREE_PRODUCTS, EDGE_SLOT_COUNT, TRIANGLE_TYPES } from './edge-reader.js';
import { applyMix, chooseMixes } from './mix.js';
import type { RankedGraph } from './ranked-graph.js';
import { type Fold, sumTallies, type Tally, unreadableShare } from './tally.js';

/** A weight below this is what is left of sums that cancel. */
const ROUNDING = 1e-9;

/** What some folds make of the network. Each value has as its mean the true total times `frequency`. */
export interface Totals {
  readonly frequency: number;
  /** By size. */
  readonly motifs: ReadonlyMap<number, Float64Array>;
  readonly reading: Float64Array;
  readonly accounts: DegreeSample;
}

/** The degrees of the readable nodes, over the links that are not known to be one-sided. */
export function listedDegrees(graph: RankedGraph, isDirected: boolean): Degrees {
  return degreesIn([graph, graph.toCelebrities], graph.readableCount, isDirected);
}

/** The totals of all folds, and then without each in turn. One fold alone gives just the first. */
export function sumFolds(
  folds: readonly Fold[],
  counter: BaseCounter,
  degrees: Degrees,
  hasJumps = false,
): Totals[] {
  const sums = folds.map(({ blocks }) => sumTallies(blocks));
  // If a share q of the nodes is readable, at random, so are all the nodes of a base with chance q^size.
  const scaleUp = ({ reading }: Tally, hidden: number): Float64Array =>
    reading.map((total, slot) => total / (1 - hidden) ** counter.baseSizes[slot]);
  const allHidden = unreadableShare(sumTallies(sums));
  const scaled = folds.map(({ blocks }) =>
    blocks.map((tally) => ({ ...tally, reading: scaleUp(tally, allHidden) })),
  );
  const mixes = counter.sizes.map((k) => chooseMixes(k, counter, scaled));

  const everyFold = [...folds.keys()];
  const subsets = folds.length === 1 ? [] : everyFold.map((out) => everyFold.toSpliced(out, 1));
  return [everyFold, ...subsets].map((subset) => {
    const sum = sumTallies(subset.map((fold) => sums[fold]));
    const hidden = unreadableShare(sum);
    const motifs = counter.sizes.map((k, i): [number, Float64Array] => [
      k,
      subset.map((fold) => applyMix(mixes[i][fold], scaleUp(sums[fold], hidden))).reduce(added),
    ]);
    const weights = subset
      .map((fold) => folds[fold].nodeWeights)
      .reduce(added)
      .map(
        (weight, node) =>
          (weight > ROUNDING * sum.frequency ? weight : 0) /
          (1 - hidden) /
          reachableShare(degrees.degrees[node], hasJumps ? 0 : hidden),
      );
    return {
      frequency: sum.frequency,
      motifs: new Map(motifs),
      reading: scaleUp(sum, hidden),
      accounts: { ...degrees, weights },
    };
  });
}

/** Exact totals are whole numbers, and are rounded to shed the error of their arithmetic. */
export function measure({ frequency, motifs, reading, accounts }: Totals, isExact: boolean): Measurement {
  const linkEnds = weightedSum(accounts.weights, (node) => accounts.degrees[node]);
  const nodes = weightedSum(accounts.weights, () => 1);
  const densitiesOf = (counts: Float64Array): Float64Array =>
    counts.map((count) => Math.max(0, isExact ? Math.round(count) : count) / linkEnds);
  const densities = new Map([...motifs].map(([k, counts]) => [k, densitiesOf(counts)]));
  const [wedges, triangles] = densities.get(WEDGE_SIZE) ?? [];
  return {
    degreeSum: linkEnds / frequency,
    densities,
    triangles: densitiesOf(reading.subarray(TRIANGLE_TYPES, EDGE_SLOT_COUNT)),
    degreeProducts: reading[DEGREE_PRODUCTS] / linkEnds,
    accounts: { ...accounts, weights: accounts.weights.map((weight) => weight / linkEnds) },
    meanDegree: linkEnds / nodes,
    globalClustering: (3 * triangles) / (wedges + 3 * triangles),
    averageClustering: reading[CLUSTERING] / nodes,
  };
}
