import { FIRST_CONNECTED_TRIAD } from '../../../motifs/triads.js';
import type { Estimates, PatternEstimate } from '../../estimates.js';
import type { Evidence } from '../../evidence/evidence.js';
import { jumpsIn } from '../../plan.js';
import type { RaisedWarning } from '../../statistics/warning-codes.js';
import { spoilers } from '../../statistics/warning-codes.js';
import { countDisagreements } from './disagreement.js';
import { type Findings, WEDGE_SIZE } from './findings.js';
import type { Judge } from './judge.js';
import { weightedSum } from './sums.js';

/** From this share on, dead ends can move an estimate by about as much as its usual error. */
const NOTABLE_SHARE = 0.02;
const MIN_DISAGREEMENTS = 3;
/** The share of accounts with one link that could hide a hub. */
const MANY_LEAVES = { amongHubs: 0.02, elsewhere: 0.3 };
/** The mean of d² over the square of the mean of d. */
const HUB_DISPERSION = 5;

export function crawlWarnings(
  { plan, progress, exhausted, frontierSize, celebrities }: Evidence,
  findings: Findings,
): RaisedWarning[] {
  const { lookups } = progress;
  const isWhole = lookups > 0 && (jumpsIn(plan) ? findings.isCensus : frontierSize === 0);
  const origin = jumpsIn(plan) ? 'the random accounts' : 'the start';
  const caveat = findings.draws?.largestUnseenDegree
    ? ' Many further draws found no other, but could have missed a tiny separate group.'
    : '';
  // More accounts lie behind a celebrity, and its own warning says so.
  if (isWhole && celebrities.accounts.length > 0) return [];
  const tooLarge = plan.sizes.filter((k) => k > lookups);
  if (isWhole && tooLarge.length > 0) {
    const message = `Only ${lookups} accounts can be reached from ${origin}, too few for a motif of ${tooLarge[0]} nodes. Start from another account.`;
    return [{ code: 'component-too-small', message }];
  }
  if (isWhole) {
    const message = `All ${lookups} accounts that can be reached from ${origin} have been looked up. The estimates describe those accounts alone.${caveat}`;
    return [{ code: 'component-exhausted', message }];
  }
  if (!exhausted) return [];
  const message = `The walk has stopped finding new accounts after ${lookups}, though their lists name ${frontierSize} more. The estimates describe the part that it can reach.`;
  return [{ code: 'component-exhausted', message }];
}

/** Of links that end at an unreadable account, or that the other end's list does not confirm. */
export function deadEndWarnings({ lists }: Evidence, { unreadableShare }: Findings): RaisedWarning[] {
  const warnings: RaisedWarning[] = [];
  if (unreadableShare >= NOTABLE_SHARE) {
    warnings.push({
      code: 'unreadable-accounts',
      message: `${percent(unreadableShare)} of the links lead to accounts that cannot be read. The estimates assume that these are like the rest. If they are not, the estimates are off by more than their intervals show.`,
    });
  }
  const { pairs, differing } = countDisagreements(lists);
  if (differing >= Math.max(MIN_DISAGREEMENTS, NOTABLE_SHARE * pairs)) {
    warnings.push({
      code: 'lists-disagree',
      message: `For ${percent(differing / pairs)} of the links between looked-up accounts, the two accounts' lists disagree. The network may have changed between their fetches: if the job took lists from the cache, crawl again with --fresh. Motifs are counted over the links that both ends confirm.`,
    });
  }
  return warnings;
}

/**
 * A hub whose neighbours have no other link is all but closed to a walk. That takes many leaves, or any at all in a
 * network that is ruled by hubs: one whose degrees vary widely, and whose large accounts link mostly to small ones.
 */
export function hubWarnings(
  { plan, frontierSize }: Evidence,
  { whole: { accounts, meanDegree } }: Findings,
  { leafShare, assortativity }: Estimates['network'],
): RaisedWarning[] {
  if (jumpsIn(plan) || frontierSize === 0 || !leafShare) return [];
  const dispersion = weightedSum(accounts.weights, (node) => accounts.degrees[node] ** 2) / meanDegree;
  const isRuledByHubs = dispersion > HUB_DISPERSION && (assortativity ?? -1) < 0;
  if (leafShare < (isRuledByHubs ? MANY_LEAVES.amongHubs : MANY_LEAVES.elsewhere)) return [];
  const advice =
    plan.method === 'wrw' ? 'use the method wrw-plus with random accounts' : 'crawl with random accounts';
  const message = `About ${Math.round(100 * leafShare)}% of the accounts have only one link. A very large account could lie behind such accounts, where no walk would find it, and the intervals do not allow for that. To check, ${advice}: leave draws on, or give the source a file of ids to draw from.`;
  return [{ code: 'hubs-unchecked', message }];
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
