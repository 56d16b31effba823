import type { Evidence } from '../../evidence/evidence.js';
import type { CrawledLists, Visits } from '../../evidence/lists.js';
import { jumpsIn } from '../../plan.js';
import type { RaisedWarning } from '../../statistics/warning-codes.js';
import { reachWarnings } from './reach.js';
import { meanOf } from './sums.js';

/** One walker's sums of a quantity that it observes at each step. */
export interface Moments {
  count: number;
  sum: number;
  squares: number;
}

/** Shorter walks differ by chance alone. */
const MIN_STEPS = 50;
/** The usual limit on Gelman and Rubin's potential scale reduction. */
const MAX_SCALE_REDUCTION = 1.1;
const TRAPPED_STEPS_PER_NODE = 10;
const TRAPPED_SHARE_OF_WIDEST = 0.25;

/** Compares the walkers on the degrees that they saw, on how far they got, and on any further quantities. */
export function mixingWarnings(
  { plan, drawn = 0 }: Evidence,
  lists: CrawledLists,
  visits: Visits,
  further: readonly Moments[][] = [],
): RaisedWarning[] {
  const { walkerCount, counts } = visits;
  const walkers = Array.from({ length: walkerCount }, () => ({ count: 0, sum: 0, squares: 0, nodes: 0 }));
  for (let cell = 0; cell < counts.length; cell++) {
    if (counts[cell] === 0) continue;
    const node = Math.floor(cell / walkerCount);
    const logDegree = Math.log(lists.offsets[node + 1] - lists.offsets[node]);
    const walker = walkers[cell % walkerCount];
    walker.count += counts[cell];
    walker.sum += counts[cell] * logDegree;
    walker.squares += counts[cell] * logDegree ** 2;
    walker.nodes++;
  }
  const warnings = jumpsIn(plan) ? [] : reachWarnings(lists, visits, drawn);
  if (walkers.some(({ count }) => count < MIN_STEPS)) return warnings;

  if ([walkers, ...further].some((moments) => scaleReduction(moments) > MAX_SCALE_REDUCTION)) {
    warnings.push({
      code: 'poor-mixing',
      message:
        'The walkers disagree: they have been in unlike parts of the network. The estimates may depend on the start, and the intervals may be too narrow. Crawl further.',
    });
  }
  // The frontier counts too, so that walkers that are all caught in the same place are noticed.
  const widest = Math.max(lists.nodeCount - lists.readable.length, ...walkers.map(({ nodes }) => nodes));
  const trapped = walkers.filter(
    ({ count, nodes }) => count >= TRAPPED_STEPS_PER_NODE * nodes && nodes < TRAPPED_SHARE_OF_WIDEST * widest,
  );
  if (trapped.length > 0) {
    warnings.push({
      code: 'trapped',
      message: `${trapped.length} of the ${walkerCount} walkers keep returning to the same few accounts, which the estimates then overweigh. Start from better connected accounts.`,
    });
  }
  return warnings;
}

/** The square root of all the variance over the variance within walkers. It is near 1 when they have mixed. */
function scaleReduction(walkers: readonly Moments[]): number {
  const means = walkers.map(({ sum, count }) => sum / count);
  const mean = meanOf(means);
  const between = meanOf(means.map((own) => (own - mean) ** 2));
  const within = meanOf(walkers.map(({ squares, count }, i) => squares / count - means[i] ** 2));
  // The floor keeps rounding from deciding on a graph where the quantity never varies.
  return Math.sqrt(1 + between / Math.max(within, 1e-9));
}
