import { FIRST_CONNECTED_TRIAD } from '../../../motifs/triads.js';
import type { Estimates, PatternEstimate } from '../../estimates.js';
import type { Evidence } from '../../evidence/evidence.js';
import { jumpsIn } from '../../plan.js';
import type { RaisedWarning } from '../../statistics/warning-codes.js';
import { spoilers } from '../../statistics/warning-codes.js';
import { type Findings, WEDGE_SIZE } from './findings.js';
import type { Judge } from './judge.js';

/** From this share on, dead ends can move an estimate by about as much as its usual error. */
const NOTABLE_SHARE = 0.02;

export function crawlWarnings(
  { plan, progress, exhausted, frontierSize, celebrities }: Evidence,
  { isCensus }: Findings,
): RaisedWarning[] {
  const { lookups } = progress;
  const isWhole = lookups > 0 && (jumpsIn(plan) ? isCensus : frontierSize === 0);
  const origin = jumpsIn(plan) ? 'the random accounts' : 'the start';
  // More accounts lie behind a celebrity, and its own warning says so.
  if (isWhole && celebrities.accounts.length > 0) return [];
  const tooLarge = plan.sizes.filter((k) => k > lookups);
  if (isWhole && tooLarge.length > 0) {
    const message = `Only ${lookups} accounts can be reached from ${origin}, too few for a motif of ${tooLarge[0]} nodes. Start from another account.`;
    return [{ code: 'component-too-small', message }];
  }
  if (isWhole) {
    const message = `All ${lookups} accounts that can be reached from ${origin} have been looked up. The estimates describe those accounts alone.`;
    return [{ code: 'component-exhausted', message }];
  }
  if (!exhausted) return [];
  const message = `The walk has stopped finding new accounts after ${lookups}, though their lists name ${frontierSize} more. The estimates describe the part that it can reach.`;
  return [{ code: 'component-exhausted', message }];
}

/** The shares are of the entries in the lists: how often a step meets each kind of dead end. */
export function deadEndWarnings(unreadableShare: number, oneSidedShare: number): RaisedWarning[] {
  const warnings: RaisedWarning[] = [];
  if (unreadableShare >= NOTABLE_SHARE) {
    warnings.push({
      code: 'unreadable-accounts',
      message: `${percent(unreadableShare)} of the links lead to accounts that cannot be read. The estimates assume that these are like the rest. If they are not, the estimates are off by more than their intervals show.`,
    });
  }
  if (oneSidedShare >= NOTABLE_SHARE) {
    warnings.push({
      code: 'lists-disagree',
      message: `${percent(oneSidedShare)} of the links are missing from the other account's list. Motifs are counted over the links that both ends confirm.`,
    });
  }
  return warnings;
}

export function resultWarnings(
  { motifs, triads = [], network }: Pick<Estimates, 'motifs' | 'triads' | 'network'>,
  judge: Judge,
): RaisedWarning[] {
  const warnings: RaisedWarning[] = [];
  if (network.edges === null) {
    warnings.push({
      code: 'too-few-collisions',
      message:
        'The walkers have met too few of the same accounts to tell the size of the network, so there are no counts. Crawl further, or give the known number of nodes or edges.',
    });
  }
  const groups = [...new Set(motifs.map(({ k }) => k))].map((k) => ({
    k,
    noun: `motifs of ${k} nodes`,
    patterns: motifs.filter((motif) => motif.k === k) as readonly PatternEstimate[],
  }));
  groups.push({ k: WEDGE_SIZE, noun: 'connected triads', patterns: triads.slice(FIRST_CONNECTED_TRIAD) });
  // Values that are not trusted at all have a warning of their own.
  const unsure = groups
    .filter(({ k }) => spoilers(judge.warnings, k).length === 0)
    .map((group) => ({ ...group, count: group.patterns.filter(({ reliable }) => !reliable).length }))
    .filter(({ count }) => count > 0);
  if (unsure.length > 0) {
    const which = unsure
      .map(({ count, patterns, noun }) => `${count} of the ${patterns.length} ${noun}`)
      .join(', ');
    const isShort = judge.findings.standard().doubts.includes('short-walk');
    const cause = isShort ? 'The walk is too short' : 'The walk has seen too little of them';
    warnings.push({
      code: 'rare-motifs',
      message: `Marked unreliable: ${which}. ${cause} for an interval to be trusted. Crawl further: four times the requests about halve an interval.`,
      sizes: [...new Set(unsure.map(({ k }) => k))],
    });
  }
  return warnings;
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}
