import type { Measurement } from '../report/findings.js';
import { logError } from '../report/jackknife.js';
import { type Fold, sumTallies } from './tally.js';
import { BLOCK_COUNT } from './windows.js';

/** In the later half of the counted steps, which is the least touched by the start. */
const MIN_COLLISIONS = 30;
/** Walkers of a shorter crawl may collide because they began together, unless most steps collide. */
const MIN_STEPS = 600;
const SMALL_NETWORK_SHARE = 0.7;
const MAX_LOG_ERROR = 0.35;

/** Whether the walkers have collided enough to agree on the size of the network. */
export function isSizeSure(
  [whole, ...leftOut]: readonly Measurement[],
  folds: readonly Fold[],
  steps: number,
  hasFrame: boolean,
): boolean {
  const { collisions, entries } = sumTallies(folds.flatMap(({ blocks }) => blocks.slice(-BLOCK_COUNT / 2)));
  const sizes = leftOut.map(({ degreeSum }) => degreeSum);
  return (
    (hasFrame ||
      (collisions >= MIN_COLLISIONS &&
        (steps >= MIN_STEPS || collisions >= SMALL_NETWORK_SHARE * entries))) &&
    (sizes.length === 0 || logError(whole.degreeSum, sizes) <= MAX_LOG_ERROR)
  );
}
