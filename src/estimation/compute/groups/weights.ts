import type { Evidence } from '../../evidence/evidence.js';
import { methodOf } from '../../methods.js';

/**
 * The sampling weight of each lookup, in the order of lookup: Σ weight · x estimates the mean of x over the network.
 * The weights add up to 1, or are all NaN while the walk can give none. An account with no list or no link has 0,
 * unless it is a celebrity that was counted.
 */
export function accountWeights(evidence: Evidence): Float64Array {
  const { whole, lookups, lists } = methodOf(evidence.plan.method).find(evidence);
  const weights = new Float64Array(lists.readable.length);
  lookups.forEach((lookup, index) => {
    weights[lookup] = whole.accounts.weights[index];
  });
  const sum = weights.reduce((total, weight) => total + weight, 0);
  return weights.map((weight) => weight / sum);
}
