// The degrees of celebrities, from the platform's counts. docs/celebrities.md derives the formulas.
import { degreeOf } from '../../../../graph/graph.js';
import { type Counts, type EdgeRule, IN, MUTUAL, OUT, type Tally } from '../../../../graph/lookup.js';
import type { Celebrity, CelebrityEvidence } from '../../../evidence/celebrities.js';
import type { Evidence } from '../../../evidence/evidence.js';
import type { CrawledLists } from '../../../evidence/lists.js';
import { addLinks, type Degrees, emptyDegrees } from '../../report/accounts.js';
import { sumOf } from '../../report/sums.js';

/** By how many standard errors to move each input, for the delta method. The lists have an entry for each celebrity. */
export interface Perturbation {
  readonly ratio?: number;
  readonly lengths?: readonly number[];
  readonly followBack?: readonly number[];
}

/** The ratio r of a list's entries to the platform's count, which includes accounts that the list leaves out. */
interface Calibration {
  readonly ratio: number;
  /** Relative standard errors: of r, which all celebrities share, and of one account's own ratio about r. */
  readonly error: number;
  readonly scatter: number;
}

/** How many accounts of the graph are on one of a celebrity's lists, with relative standard errors as in `Calibration`. */
interface Length {
  readonly value: number;
  readonly sharedError: number;
  readonly ownError: number;
}

/** Counts run a few percent above lists, and the blocks of one account can make that a fifth. */
const PRIOR: Calibration = { ratio: 0.97, error: 0.03, scatter: 0.1 };
/** The ratio is measured on at least this many listed accounts, each with at least this count. */
const CALIBRATION = { accounts: 5, count: 50 };
/** The relative standard error of 1 − r when it is carried from the listed accounts to far larger ones. */
const EXTRAPOLATION_ERROR = 0.2;
/** Below this ratio so much is left out that one account's share says nothing of another's. */
const LEAST_RATIO = 0.75;
/** A list's first pages hold its newest entries. This is the standard error of the log odds of the rest about theirs. */
const DRIFT_ERROR = 0.2;
/** The same for the share of follows that are returned, as a standard error of the share. */
const FOLLOW_BACK_DRIFT_ERROR = 0.05;
/** No count is taken to run further above its list than this share of itself. */
const MAX_EXCESS = 0.25;

export class CelebrityDegrees {
  /** Whether the source has told enough of every celebrity. */
  readonly areKnown: boolean;
  private readonly accounts: readonly Celebrity[];
  private readonly rule: EdgeRule | undefined;
  /** Null for a celebrity whose counts are hidden. */
  private readonly lengths: readonly (Record<keyof Counts, Length> | null)[];

  constructor({ celebrities, plan }: Evidence, lists: CrawledLists) {
    this.accounts = celebrities.accounts;
    this.rule = plan.edges;
    // A job that an earlier release began has no tallies for the lists that it had by then, and no flag in its plan.
    const leavesOut = plan.paging?.leavesOut || this.accounts.some(({ tallies }) => tallies);
    const counted = celebrities.counted.filter(([, , tallies]) => tallies || !leavesOut);
    const ofFollowing = calibrate(counted, lists, 'following');
    const ofFollowers = calibrate(counted, lists, 'followers');
    this.lengths = this.accounts.map(
      ({ counts, following, tallies }) =>
        counts && {
          following: following
            ? { value: following.count, sharedError: 0, ownError: 0 }
            : lengthOf(counts.following, ofFollowing, tallies?.following),
          followers: lengthOf(counts.followers, ofFollowers, tallies?.followers),
        },
    );
    const needsTallies = leavesOut || ofFollowers.ratio < LEAST_RATIO;
    // No platform counts mutual follows. Pair tests measure them, and a whole list of follows bounds them.
    this.areKnown = this.accounts.every(
      ({ counts, tallies, following, followBack }) =>
        counts && (tallies || !needsTallies) && (this.rule !== 'mutual' || followBack || following),
    );
  }

  /** Whether some celebrity's mutual degree rests on the walk alone, which misses those who have no other link. */
  get lacksPairTests(): boolean {
    return this.rule === 'mutual' && this.accounts.some(({ followBack }) => !followBack);
  }

  /**
   * `walked` has the walk's own estimate of each celebrity's links, which stands in for what the source does not tell.
   * With `allReturned`, a mutual degree that no pair test measured is put at its upper bound instead.
   */
  estimate(walked: Required<Degrees>, perturbation: Perturbation = {}, allReturned = false): Degrees {
    const { rule } = this;
    const { outOnly, inOnly, mutual } = walked.directed;
    const degrees = emptyDegrees(this.accounts.length, rule === 'directed');
    this.lengths.forEach((lengths, celebrity) => {
      if (!lengths) {
        addLinks(degrees, celebrity, OUT, outOnly[celebrity]);
        addLinks(degrees, celebrity, IN, inOnly[celebrity]);
        addLinks(degrees, celebrity, MUTUAL, mutual[celebrity]);
        degrees.degrees[celebrity] = walked.degrees[celebrity];
        return;
      }
      const [following, followers] = [lengths.following, lengths.followers].map(
        ({ value, sharedError, ownError }) =>
          value *
          Math.exp(
            sharedError * (perturbation.ratio ?? 0) + ownError * (perturbation.lengths?.[celebrity] ?? 0),
          ),
      );
      if (!rule) {
        addLinks(degrees, celebrity, MUTUAL, followers);
        return;
      }
      const { followBack } = this.accounts[celebrity];
      if (rule === 'mutual' && !followBack) {
        addLinks(
          degrees,
          celebrity,
          MUTUAL,
          Math.min(following, followers, allReturned ? Infinity : walked.degrees[celebrity]),
        );
        return;
      }
      const share = followBack?.tested
        ? followBack.found / followBack.tested
        : mutual[celebrity] / (mutual[celebrity] + outOnly[celebrity]) || 0;
      // The shift is towards ½, so that the share stays between 0 and 1.
      const shift = followBackError(this.accounts[celebrity]) * (perturbation.followBack?.[celebrity] ?? 0);
      const returned = Math.min(followers, following * (share + (share > 0.5 ? -shift : shift)));
      addLinks(degrees, celebrity, MUTUAL, returned);
      if (rule === 'mutual') return;
      addLinks(degrees, celebrity, OUT, following - returned);
      addLinks(degrees, celebrity, IN, followers - returned);
    });
    return degrees;
  }

  /**
   * One for each independent source of error. Celebrities err independently, and to move each alone would take as
   * many recounts. So the one with the largest effect is moved alone. The rest are moved together by √Σe² / Σe
   * standard errors, where e is each one's effect, which gives their sum its right variance.
   */
  perturbations(degrees: Float64Array): Perturbation[] {
    const split = (effects: number[]): number[][] => {
      if (!effects.some(Boolean)) return [];
      const largest = effects.indexOf(Math.max(...effects));
      const rest = effects.toSpliced(largest, 1);
      const together = Math.hypot(...rest) / sumOf(rest) || 0;
      const alone = effects.map((_, celebrity) => Number(celebrity === largest));
      return together > 0 ? [alone, alone.map((flag) => (1 - flag) * together)] : [alone];
    };
    // The stars, which go with the cube of a degree, are the count that its error moves most.
    const ofLengths = this.lengths.map(
      (lengths, celebrity) => degrees[celebrity] ** 3 * (lengths?.followers.ownError ?? 0),
    );
    const ofTests = this.accounts.map(
      (account, celebrity) =>
        (this.lengths[celebrity]?.following.value ?? 0) * followBackError(account) * degrees[celebrity],
    );
    return [
      { ratio: -1 },
      // Lengths are moved down. A share that a celebrity holds near 1 can fall much further than it can rise.
      ...split(ofLengths).map((moves) => ({ lengths: moves.map((move) => -move) })),
      ...split(ofTests).map((followBack) => ({ followBack })),
    ];
  }

  /**
   * Moves degrees towards the walk's estimate of them, as if the counts were at fault where the two differ. A degree
   * above the walk's loses the given share of the difference. Counts are trusted to within `MAX_EXCESS`, but a share
   * that was measured on the newest entries alone could be anything. So a degree that rests on one may fall all the
   * way, and also rises to the walk's if it is below.
   */
  moveToward({ degrees, directed }: Degrees, walked: Required<Degrees>, share: number): void {
    this.accounts.forEach(({ tallies }, celebrity) => {
      const isSampled = tallies !== undefined && tallies.followers.kept < tallies.followers.read;
      const cut = (counted: number, seen: number): number => {
        if (counted < seen) return isSampled ? counted - seen : 0;
        return Math.min(share * (counted - seen), isSampled ? counted : MAX_EXCESS * counted);
      };
      if (!directed) {
        degrees[celebrity] -= cut(degrees[celebrity], walked.degrees[celebrity]);
        return;
      }
      for (const side of ['outOnly', 'inOnly', 'mutual'] as const) {
        const excess = cut(directed[side][celebrity], walked.directed[side][celebrity]);
        directed[side][celebrity] -= excess;
        degrees[celebrity] -= excess;
      }
    });
  }
}

/** The mean of entries / count over the listed accounts whose counts were read, weighted by √count. */
function calibrate(
  counted: CelebrityEvidence['counted'],
  lists: CrawledLists,
  side: keyof Counts,
): Calibration {
  const bit = side === 'following' ? OUT : IN;
  const entriesOf = (lookup: number): number => {
    const directions = lists.directions.subarray(lists.offsets[lookup], lists.offsets[lookup + 1]);
    return directions[0]
      ? directions.reduce((sum, direction) => sum + Number((direction & bit) !== 0), 0)
      : degreeOf(lists, lookup);
  };
  const samples = counted
    .filter(([, counts]) => counts[side] >= CALIBRATION.count)
    .map(([lookup, counts, tallies]) => ({
      count: counts[side],
      ratio: (tallies?.[side].read ?? entriesOf(lookup)) / counts[side],
      weight: Math.sqrt(counts[side]),
    }));
  if (samples.length < CALIBRATION.accounts) return PRIOR;

  const total = sumOf(samples.map(({ weight }) => weight));
  const meanOf = (of: (sample: (typeof samples)[number]) => number): number =>
    sumOf(samples.map((sample) => sample.weight * of(sample))) / total;
  const ratio = meanOf((sample) => sample.ratio);
  if (ratio === 0) return PRIOR;
  const variance = meanOf((sample) => (sample.ratio / ratio - 1) ** 2);
  // Part of that variance is binomial, and vanishes in a list as long as a celebrity's.
  const binomial = meanOf(({ count }) => Math.abs(1 - ratio) / count);
  const effectiveCount = total / meanOf(({ weight }) => weight);
  return {
    ratio,
    error: Math.hypot(Math.sqrt(variance / effectiveCount), EXTRAPOLATION_ERROR * (1 - ratio)),
    scatter: Math.sqrt(Math.max(variance - binomial, variance / 4)),
  };
}

/**
 * The list has r · count entries. With a tally of k kept among the first n, the length is k + p · (r · count − n),
 * where p = k / n. The log odds of p have the variance 1 / (k + ½) + 1 / (n − k + ½) + DRIFT_ERROR², and an error in
 * the log odds is 1 − p times as large in log p.
 */
function lengthOf(count: number, { ratio, error, scatter }: Calibration, tally: Tally | undefined): Length {
  const entries = ratio * count;
  if (!tally?.read) return { value: entries, sharedError: error, ownError: scatter };
  const { read, kept } = tally;
  const unread = (Math.max(kept, 0.5) / read) * Math.max(0, entries - read);
  const oddsError = Math.sqrt(1 / (kept + 0.5) + 1 / (read - kept + 0.5) + DRIFT_ERROR ** 2);
  const shareError = ((read - kept + 0.5) / (read + 1)) * oddsError;
  const value = kept + unread;
  return { value, sharedError: error, ownError: Math.hypot(scatter, value && (shareError * unread) / value) };
}

/** The standard error of the share of its follows that are returned: binomial, from a finite population. */
function followBackError({ followBack, following }: Celebrity): number {
  if (!followBack?.tested) return 0;
  const { tested, found } = followBack;
  const share = (found + 1) / (tested + 2);
  const untested = following ? Math.max(0, 1 - tested / following.count) : 1;
  return Math.hypot(
    Math.sqrt((share * (1 - share) * untested) / tested),
    following ? 0 : FOLLOW_BACK_DRIFT_ERROR,
  );
}
