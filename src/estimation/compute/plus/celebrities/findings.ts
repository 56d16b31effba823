import type { Warning } from '../../../estimates.js';
import { MAX_CELEBRITY_SIZE } from '../../../evidence/celebrities.js';
import type { Evidence } from '../../../evidence/evidence.js';
import { jumpsIn } from '../../../plan.js';
import { celebrityWarning, unlistedWarning } from '../../report/celebrity-warnings.js';
import { percent } from '../../report/warnings.js';
import type { Totals } from '../totals.js';
import type { CelebrityCounter } from './count.js';

const MAX_UNTESTED_SHARE = 0.01;
const MAX_NEWCOMER_SHARE = 0.1;

/** The totals of the whole network, with what `Findings` needs to judge them. */
interface NetworkTotals {
  /** The whole, and then each walker left out. */
  readonly replicates: readonly Totals[];
  readonly perturbed: readonly Totals[];
  readonly alternatives: readonly Totals[];
  readonly warnings: readonly Warning[];
}

interface WalkFacts {
  readonly isSizeSure: boolean;
  /** Good–Turing's estimate of the unseen: the share of steps to a celebrity that reached one found in no other way. */
  readonly newcomerShare: number;
}

/** Adds the celebrities to the totals among the listed accounts, and says how far that can be trusted. */
export function withCelebrities(
  evidence: Evidence,
  counter: CelebrityCounter,
  listed: readonly Totals[],
  facts: WalkFacts,
): NetworkTotals {
  const replicates = listed.map((totals) =>
    totals.frequency > 0 ? counter.addTo(totals) : { ...totals, unreachedShare: 0 },
  );
  const [whole] = listed;
  const cause = findObstacle(counter, facts);
  // The delta method for the errors of the degrees, and then the sensitivity analysis.
  const scenarios = whole.frequency > 0 && {
    perturbed: counter.degrees
      .perturbations(counter.sizes)
      .map((perturbation) => counter.addTo(whole, { perturbation })),
    alternatives: [
      counter.addTo(whole, { outOfReach: 'leaves' }),
      counter.addTo(whole, { outOfReach: 'like-all' }),
      counter.addTo(whole, { blamesCounts: true }),
      ...(counter.degrees.lacksPairTests ? [counter.addTo(whole, { allReturned: true })] : []),
      ...(facts.newcomerShare > 0 ? [withUnseenCelebrities(replicates[0], whole, facts.newcomerShare)] : []),
    ],
  };
  const totals = { replicates, perturbed: [], alternatives: [], ...scenarios };
  if (cause) return { ...totals, warnings: [unlistedWarning(evidence, cause)] };

  const scaled = evidence.celebrities.accounts.some(({ tallies }) => tallies)
    ? ' Each count is scaled by the share of its newest entries that belong to this network.'
    : '';
  const unreached = jumpsIn(evidence.plan)
    ? ''
    : ` About ${percent(replicates[0].unreachedShare)} of their links lead to accounts that the walk cannot reach.`;
  const effect = `Their motifs are counted from the platform's counts and from the lists that name them.${scaled}${unreached} The intervals allow for the error in that.`;
  const warnings = [celebrityWarning(evidence, { code: 'celebrities', effect })];
  const larger = evidence.plan.sizes.filter((k) => k > MAX_CELEBRITY_SIZE);
  if (larger.length > 0)
    warnings.push(unlistedWarning(evidence, `Motifs of ${larger[0]} nodes leave them out.`, larger));
  return { ...totals, warnings };
}

function findObstacle(counter: CelebrityCounter, { isSizeSure, newcomerShare }: WalkFacts): string | null {
  if (!counter.degrees.areKnown) return 'The source does not say how many neighbours they have.';
  if (counter.links.untestedShare(counter.sizes) > MAX_UNTESTED_SHARE)
    return 'The links among them could not be found.';
  if (!isSizeSure) return 'They cannot be weighed against the rest until the size of the network is known.';
  return newcomerShare > MAX_NEWCOMER_SHARE
    ? 'The walk is still meeting new ones, so many have not been found.'
    : null;
}

/** Raises the celebrities' part of each count by 2 · `share`, for those not yet found. A motif may hold two of them. */
function withUnseenCelebrities(all: Totals, listed: Totals, share: number): Totals {
  const motifs = [...all.motifs].map(([k, counts]): [number, Float64Array] => [
    k,
    counts.map((count, motif) => count + 2 * share * (count - (listed.motifs.get(k)?.[motif] ?? count))),
  ]);
  return { ...all, motifs: new Map(motifs) };
}
