import { randomPlaces } from '../frames/frames.js';
import type { Ask, Call } from '../http/call.js';
import { nullIfUnreadable } from './platform.js';

/** Asks for the lowest number above `number` that a platform has given out. The answer is null when there is none. */
export type FirstAfter = (number: number) => Call<number | null>;

/** Ranges come in eight lengths to a doubling, up to 2³². */
const STEPS = { aDoubling: 8, most: 256 };

/**
 * Draws numbers uniformly, with replacement, from a range that holds all that a platform has given out. It gives none
 * when the platform will not tell of them. The caller must treat a number that is not in use as a miss: taking the
 * next one that is would favour those that follow a gap.
 *
 * The range's length is rounded up by at most an eighth. So it stays the same for months while the platform grows,
 * and a seed draws the same numbers in every process.
 */
export async function drawNumbers(
  seed: number,
  count: number,
  firstAfter: FirstAfter,
  ask: Ask,
): Promise<{ numbers: number[]; places: number | null }> {
  const range = await findRange((number) => ask({ ...firstAfter(number), isShared: true })).catch(
    nullIfUnreadable,
  );
  if (!range) return { numbers: [], places: null };
  const { first, places } = range;
  return { numbers: randomPlaces(seed, count, places).map((place) => first + place), places };
}

/** Bisects for the shortest range that has no number above it, in about nine questions. */
async function findRange(
  firstAfter: (number: number) => Promise<number | null>,
): Promise<{ first: number; places: number } | null> {
  const first = await firstAfter(0);
  if (first === null) return null;
  let [low, high] = [0, STEPS.most];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((await firstAfter(first + lengthAt(middle) - 1)) === null) high = middle;
    else low = middle + 1;
  }
  return low < STEPS.most ? { first, places: lengthAt(low) } : null;
}

function lengthAt(step: number): number {
  const doublings = Math.floor(step / STEPS.aDoubling);
  return Math.ceil(2 ** doublings * (1 + step / STEPS.aDoubling - doublings));
}
