import type { Measurement } from '../report/report.js';
import { CLUSTERING, DEGREES, type Meter, NODES } from './meter.js';
import { applyMix, chooseMixes, type Mix } from './mix.js';
import { type Fold, sumTallies, type Tally, unreadableShare } from './tally.js';

/** Clustering comes from the motifs of this size, so a meter always reads them. */
export const WEDGE_SIZE = 3;

/** The network as all folds measure it, and then without each in turn. One fold alone gives just the first. */
export function measureReplicates(folds: readonly Fold[], meter: Meter): Measurement[] {
  const sums = folds.map(sumTallies);
  const readable = 1 - unreadableShare(sumTallies(sums));
  const scaled = folds.map((fold) =>
    fold.map((tally) => ({ ...tally, reading: scaleUp(tally.reading, meter, readable) })),
  );
  const mixes = new Map(meter.sizes.map((k) => [k, chooseMixes(k, meter, scaled)]));
  const everyFold = [...folds.keys()];
  const subsets = folds.length === 1 ? [] : everyFold.map((out) => everyFold.toSpliced(out, 1));
  return [everyFold, ...subsets].map((subset) => measure(subset, sums, mixes, meter));
}

function measure(
  subset: readonly number[],
  sums: readonly Tally[],
  mixes: ReadonlyMap<number, readonly Mix[]>,
  meter: Meter,
): Measurement {
  const sum = sumTallies(subset.map((fold) => sums[fold]));
  const readable = 1 - unreadableShare(sum);
  const totals = scaleUp(sum.reading, meter, readable);
  const densitiesOf = (ofFolds: readonly Mix[]): Float64Array =>
    subset
      .map((fold) => applyMix(ofFolds[fold], scaleUp(sums[fold].reading, meter, readable)))
      .reduce((counts, more) => counts.map((count, motif) => count + more[motif]))
      .map((count) => count / totals[DEGREES]);
  const densities = new Map([...mixes].map(([k, ofFolds]) => [k, densitiesOf(ofFolds)]));
  const [wedges, triangles] = densities.get(WEDGE_SIZE) ?? [];
  return {
    densities,
    degreeSum: totals[DEGREES] / sum.frequency,
    meanDegree: totals[DEGREES] / totals[NODES],
    globalClustering: (3 * triangles) / (wedges + 3 * triangles),
    averageClustering: totals[CLUSTERING] / totals[NODES],
  };
}

/** If a share q of the nodes is readable, at random, so are all the nodes of a base with chance q^size. */
function scaleUp(reading: Float64Array, meter: Meter, readable: number): Float64Array {
  return reading.map((total, slot) => total / readable ** meter.baseSizes[slot]);
}
