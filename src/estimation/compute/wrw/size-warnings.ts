import type { RaisedWarning } from '../../statistics/warning-codes.js';
import { MAX_BASE_SIZE } from '../plus/base.js';

/** What a user should know of these sizes before they have cost anything. */
export function sizeWarnings(sizes: readonly number[]): RaisedWarning[] {
  const smaller = sizes.filter((k) => k <= MAX_BASE_SIZE + 1).join(',');
  const larger = sizes.filter((k) => k > MAX_BASE_SIZE + 1).join(',');
  if (!smaller || !larger) return [];
  const message =
    `k ${larger} needs the method wrw, so k ${smaller} will be measured by it too, and not by wrw-plus. ` +
    'Their intervals will be many times wider, and counts may be missing. ' +
    `To lose nothing, run one job with k ${smaller} and then one with k ${larger}. ` +
    'Jobs on one source share its cache, so no list is paid for twice.';
  return [{ code: 'weaker-method', message }];
}
