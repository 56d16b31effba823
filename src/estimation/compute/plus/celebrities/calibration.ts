import { degreeOf } from '../../../../graph/graph.js';
import { IN, OUT } from '../../../../graph/lookup.js';
import type { CelebrityEvidence } from '../../../evidence/celebrities.js';
import type { CrawledLists } from '../../../evidence/lists.js';
import { sumOf } from '../../report/sums.js';

/** How a list's length follows from the platform's count, which includes accounts that the list leaves out. */
export interface Calibration {
  /** The length over the count. */
  readonly ratio: number;
  /** Relative standard errors: of the ratio, and of one account about it. */
  readonly error: number;
  readonly scatter: number;
}

/**
 * For when no list can be set beside its count. Counts are known to run a few percent high, and the blocks of one
 * account can make that a fifth.
 */
const UNMEASURED: Calibration = { ratio: 0.97, error: 0.03, scatter: 0.1 };
const MIN_COUNT = 50;
const MIN_ACCOUNTS = 5;
/** Celebrities are far larger than any list measured, and may draw more or fewer of the accounts left out. */
const EXTRAPOLATION_ERROR = 0.2;

export function calibrate(
  { counted }: CelebrityEvidence,
  lists: CrawledLists,
  side: 'following' | 'followers',
): Calibration {
  const bit = side === 'following' ? OUT : IN;
  const lengthOf = (lookup: number): number => {
    const directions = lists.directions.subarray(lists.offsets[lookup], lists.offsets[lookup + 1]);
    return directions[0]
      ? directions.reduce((sum, direction) => sum + Number((direction & bit) !== 0), 0)
      : degreeOf(lists, lookup);
  };
  const samples = counted
    .filter(([, counts]) => counts[side] >= MIN_COUNT)
    .map(([lookup, counts]) => ({
      count: counts[side],
      ratio: lengthOf(lookup) / counts[side],
      weight: Math.sqrt(counts[side]),
    }));
  if (samples.length < MIN_ACCOUNTS) return UNMEASURED;

  const total = sumOf(samples.map(({ weight }) => weight));
  const meanOf = (of: (sample: (typeof samples)[number]) => number): number =>
    sumOf(samples.map((sample) => sample.weight * of(sample))) / total;
  const ratio = meanOf((sample) => sample.ratio);
  if (ratio === 0) return UNMEASURED;
  const variance = meanOf((sample) => (sample.ratio / ratio - 1) ** 2);
  // Part of that variance is the chance in a short list, which a celebrity's has not.
  const chance = meanOf(({ count }) => Math.abs(1 - ratio) / count);
  const effectiveCount = total / meanOf(({ weight }) => weight);
  return {
    ratio,
    error: Math.hypot(Math.sqrt(variance / effectiveCount), EXTRAPOLATION_ERROR * (1 - ratio)),
    scatter: Math.sqrt(Math.max(variance - chance, variance / 4)),
  };
}
