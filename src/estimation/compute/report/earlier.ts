import type { Evidence } from '../../evidence/evidence.js';
import { renumber } from '../../evidence/lists.js';
import { rankGraph } from '../plus/ranked-graph.js';
import { countSeen } from './counted.js';
import type { Findings } from './findings.js';

export interface EarlierFindings
  extends Omit<Findings, 'isCensus' | 'counted' | 'standard' | 'allowances' | 'notes'> {
  isTrusted(k: number): boolean;
  isSteady(logError: number): boolean;
  isReliable(k: number, index: number, logError: number): boolean;
  unseenHubError(k: number): number;
}

const UNSEEN_HUBS = {
  code: 'unseen-hubs',
  text: "For hubs that no walker met, 1.5 times the heaviest sampled account's share of the stars was added as a relative error.",
};
const SIZE_WIDENING = {
  code: 'size-widening',
  text: "That of the network's size was multiplied by a further 1.17, because a collision counts for both of its walkers.",
};
const CELEBRITIES = {
  code: 'celebrities',
  text: "The intervals allow for error in the platform's counts of the accounts too large to list, and for other plausible assumptions about their links that the walk cannot reach.",
};

/** Completes the findings of `wrw-plus`. */
export function fromEarlier(evidence: Evidence, findings: Findings | EarlierFindings): Findings {
  if ('standard' in findings) return findings;
  const celebrities = evidence.celebrities.accounts.map(({ lookup }) => lookup);
  const isCensus = findings.unseenWeight(1) === 0;
  return {
    ...findings,
    isCensus,
    counted: countSeen(rankGraph(renumber(evidence.lists), celebrities), evidence.plan),
    standard: () => ({ maxError: 0.35, doubts: findings.isSteady(0) ? [] : ['short-walk'] }),
    allowances: (k) => {
      const error = findings.unseenHubError(k);
      return [{ note: UNSEEN_HUBS, below: error, above: error }];
    },
    notes: [...(isCensus ? [] : [SIZE_WIDENING]), ...(findings.alternatives.length > 0 ? [CELEBRITIES] : [])],
  };
}
