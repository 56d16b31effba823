import { expectedChanges, expectedCounts, type Family, hasExpectedCounts } from '../../../chance/expected.js';
import { isOnlyNetwork, ratioOf, ratioProfile } from '../../../chance/profile.js';
import { FIRST_CONNECTED_TRIAD } from '../../../motifs/triads.js';
import type { MotifEstimate, TriadEstimate } from '../../estimates.js';
import { type Figure, NO_FIGURE } from '../../statistics/figure.js';
import type { RaisedWarning } from '../../statistics/warning-codes.js';
import { WEDGE_SIZE } from './findings.js';
import type { Judge } from './judge.js';

interface MeasuredPattern {
  /** In each measurement. */
  readonly counts: readonly number[];
  readonly concentration: Figure;
  readonly count: Figure;
}

interface AgainstChance {
  readonly expected: Figure;
  readonly ratio: Figure;
  readonly profile: number | null;
}

/** A shorter crawl's own error hides that of using fewer degree classes. */
const LOOKUPS_FOR_FULL_DETAIL = 1000;
/** An expected count that could be further off than this factor says nothing. */
const MOST_UNCERTAINTY = 10;
/** Beyond this standard error of its log, a ratio is too skewed for its interval. */
const MAX_LOG_ERROR = 0.5;

/** Much of what the walkers disagree on cancels in a ratio, and what they have all missed does not. */
const MISSED_BY_ALL = {
  code: 'missed-by-all',
  text: "A ratio's interval carries the crawl's error in both the count and its expectation, and the jackknife's variance is added to it a second time for what all walkers missed. It leaves out the error of the model of chance.",
};

/**
 * The expected counts and ratios of all the motifs of one size, or of the connected triads. Each measurement's count
 * is divided by its own expected count, so errors that the two share cancel.
 */
export function againstChance(
  patterns: readonly MeasuredPattern[],
  family: Family,
  judge: Judge,
  lookups: number,
): AgainstChance[] {
  if (!hasExpectedCounts(family) || !(judge.measurements[0].degreeSum > 0)) return [];
  const k = family === 'triads' ? WEDGE_SIZE : family;
  const allowances = judge.allowances(k);
  const expectations = expectationsOf(patterns, family, judge, lookups);
  const figures = patterns.map(({ counts, concentration, count }, index) => {
    const own = expectations.map((row) => row[index]);
    const expected = judge.figure({ scale: 'positive', values: own, k, allowances });
    if (!expected.interval || expected.interval[1] > MOST_UNCERTAINTY * own[0])
      return { expected: NO_FIGURE, ratio: NO_FIGURE };
    const values = own.map((each, i) => (count.value === null ? Number.NaN : ratioOf(counts[i], each)));
    const missed = judge.spread({ scale: 'positive', values }) || 0;
    const ratio = judge.figure({
      scale: 'positive',
      values,
      k,
      allowances: [...allowances, { note: MISSED_BY_ALL, below: missed, above: missed }],
      standard: {
        maxError: MAX_LOG_ERROR,
        doubts: (concentration.value === null ? count : concentration).reasons,
      },
    });
    return { expected, ratio };
  });
  const profile = ratioProfile(
    patterns.map(({ count }) => count.value ?? Number.NaN),
    figures.map(({ expected }) => expected.value ?? Number.NaN),
  );
  return figures.map((each, index) => ({ ...each, profile: profile[index] }));
}

/** The expected count of each pattern, in each measurement. */
function expectationsOf(
  patterns: readonly MeasuredPattern[],
  family: Family,
  judge: Judge,
  lookups: number,
): Float64Array[] {
  const [whole, ...others] = judge.measurements.map(({ accounts, degreeSum }) => ({
    ...accounts,
    weights: accounts.weights.map((weight) => weight * degreeSum),
  }));
  if (judge.isExact && isOnlyNetwork(whole, family))
    return [Float64Array.from(patterns, ({ counts }) => counts[0])];
  const detail = judge.isExact ? 1 : Math.min(1, Math.sqrt(lookups / LOOKUPS_FOR_FULL_DETAIL));
  const expected = expectedCounts(whole, family, detail);
  const changes = expectedChanges(whole, others, family);
  return [expected, ...changes.map((factors) => factors.map((factor, index) => factor * expected[index]))];
}

export function chanceWarnings(
  motifs: readonly MotifEstimate[],
  triads: readonly TriadEstimate[] = [],
): RaisedWarning[] {
  const connected = triads.slice(FIRST_CONNECTED_TRIAD).map((triad) => ({ ...triad, k: WEDGE_SIZE }));
  const unknown = [...connected, ...motifs].filter(
    ({ k, expected }) => hasExpectedCounts(k) && expected === null,
  );
  if (unknown.length === 0) return [];
  return [
    {
      code: 'degrees-uncertain',
      message: `The network's degrees or its size are too poorly known to say what chance would give, so ${unknown.length} of the patterns have no expected count or ratio. Crawl further.`,
      sizes: [...new Set(unknown.map(({ k }) => k))],
    },
  ];
}
