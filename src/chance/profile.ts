import type { DegreeSample } from '../graph/degree-sample.js';
import type { Family } from './expected.js';

/** Keeps a pattern that is rare both in the network and by chance from standing out. */
const DAMPING = 4;
/** The model gives a pattern that the degrees rule out a count of up to this, and not 0. */
const LEAST_EXPECTED = 0.01;
/** A profile shorter than this is the model's rounding error, which must not be scaled up. */
const LEAST_LENGTH = 0.001;

/** A pattern that is absent, and that chance would hardly give either, has no ratio. */
export function ratioOf(count: number, expected: number): number {
  return count === 0 && expected < LEAST_EXPECTED ? Number.NaN : count / expected;
}

/**
 * The ratio profile of Milo et al. (2004): (count − expected) / (count + expected + 4), scaled to unit length.
 * One unknown count leaves the length unknown, and so every entry null.
 */
export function ratioProfile(counts: ArrayLike<number>, expected: ArrayLike<number>): (number | null)[] {
  const excess = Array.from(counts, (count, i) => (count - expected[i]) / (count + expected[i] + DAMPING));
  const length = Math.hypot(...excess);
  if (!Number.isFinite(length)) return excess.map(() => null);
  return excess.map((entry) => (length < LEAST_LENGTH ? 0 : entry / length));
}

/**
 * Whether no other network has these degrees of a whole network, so that its expected counts are its own. That is so
 * when it can be taken apart by removing, again and again, an account linked to all the rest or to none.
 */
export function isOnlyNetwork({ degrees, directed }: DegreeSample, family: Family): boolean {
  if (family === 'triads' && directed?.outOnly.some(Boolean)) return false;
  const sorted = degrees.toSorted();
  let [least, most, removedHubs] = [0, sorted.length - 1, 0];
  while (least <= most) {
    if (sorted[least] === removedHubs) least++;
    else if (sorted[most] - removedHubs === most - least) [most, removedHubs] = [most - 1, removedHubs + 1];
    else return false;
  }
  return true;
}
