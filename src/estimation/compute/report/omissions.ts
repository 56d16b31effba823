import type { Note } from '../../statistics/figure.js';
import type { Allowance } from './findings.js';
import type { Judge } from './judge.js';

/**
 * A crawl errs by missing things: a count is a sum of a few heavy sightings and many light ones, and a run that lacks
 * the heavy ones is both low and steady. So a count gets allowances on its upper side alone.
 */

const SKEW_FACTOR = 0.8;
/** A count that is under this many sightings' worth is not reliable. */
export const MIN_SIGHTINGS = 3;

const SKEW: Note = {
  code: 'skew',
  text: `Because a crawl errs by missing things, the upper side of a count has a further error of ${SKEW_FACTOR} · √(1 + c) times its jackknife error, where c is the number of independent cycles in the pattern. A share has that of its own count above, and those of the other counts below.`,
};
const ONE_MORE: Note = {
  code: 'one-more-sighting',
  text: 'It also allows for one more copy of the pattern, seen on one edge that a walker crossed.',
};

export interface Pattern {
  /** Its count in each measurement, over the sum of degrees. */
  readonly densities: readonly number[];
  readonly counts: readonly number[];
  /** Its links, less those of a spanning tree. The more it has, the more its copies crowd into a few dense places. */
  readonly cycles: number;
}

/** How many copies the walk would have crossed, if each lay on one edge. */
export function sightingsOf({ densities }: Pattern, { findings }: Judge): number {
  return densities[0] * findings.steps;
}

/** What a pattern's count may lack, as standard errors of its log. */
export function omissionsOf(pattern: Pattern, judge: Judge): Allowance[] {
  const { densities, counts, cycles } = pattern;
  if (judge.findings.isCensus || !(densities[0] > 0)) return [];
  const spread = judge.spread({ scale: 'count', values: counts.every(Number.isFinite) ? counts : densities });
  return [
    { note: SKEW, below: 0, above: SKEW_FACTOR * Math.sqrt(1 + cycles) * spread || 0 },
    { note: ONE_MORE, below: 0, above: Math.log1p(1 / sightingsOf(pattern, judge)) },
  ];
}

/**
 * A share s rises by (1 − s) times the omission e in its own count, and falls by √Σ (sᵢ · eᵢ)² over the other patterns.
 * Gives these for every pattern of a family.
 */
export function omissionsOfShares(
  shares: readonly number[],
  omissions: readonly Allowance[][],
): Allowance[][] {
  const squareOf = (index: number, kind: number): number =>
    (shares[index] * (omissions[index][kind]?.above ?? 0)) ** 2 || 0;
  const totals = [SKEW, ONE_MORE].map((_, kind) =>
    shares.reduce((sum, _, index) => sum + squareOf(index, kind), 0),
  );
  return omissions.map((own, index) =>
    own.map(({ note, above }, kind) => ({
      note,
      below: Math.sqrt(Math.max(0, totals[kind] - squareOf(index, kind))),
      above: (1 - shares[index]) * above,
    })),
  );
}
