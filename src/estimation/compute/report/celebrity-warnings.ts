import type { Celebrity } from '../../evidence/celebrities.js';
import type { Evidence } from '../../evidence/evidence.js';
import type { RaisedWarning } from '../../statistics/warning-codes.js';

const NAMED_ACCOUNTS = 3;

/** Says which accounts were too large to list, and then what that means for the estimates. */
export function celebrityWarning(
  { celebrities: { accounts }, plan }: Evidence,
  { code, effect, sizes }: { code: RaisedWarning['code']; effect: string; sizes?: readonly number[] },
): RaisedWarning {
  const sizeOf = ({ counts }: Celebrity): number =>
    counts ? Math.max(counts.followers, counts.following) : 0;
  const names = accounts
    .toSorted((a, b) => sizeOf(b) - sizeOf(a))
    .slice(0, NAMED_ACCOUNTS)
    .map(({ id }) => JSON.stringify(id));
  if (accounts.length > NAMED_ACCOUNTS) names.push(`and ${accounts.length - NAMED_ACCOUNTS} more`);
  const subject = accounts.length === 1 ? '1 account was' : `${accounts.length} accounts were`;
  const cap = plan.paging ? ` of ${plan.paging.maxPages}` : '';
  const remedy =
    plan.listPages === undefined
      ? `To list them, raise the source's maxPages${cap} and start a new job.`
      : `This job's budget allows ${plan.listPages} pages a list. A new job with a larger one allows more, up to the source's maxPages${cap}.`;
  const message = `${subject} too large to list (${names.join(', ')}). ${effect} ${remedy}`;
  return { code, message, ...(sizes && { sizes }) };
}

/** For values that leave the celebrities out. */
export function unlistedWarning(evidence: Evidence, cause: string, sizes?: readonly number[]): RaisedWarning {
  const effect = `${cause} The largest accounts hold most motifs, so the values may be far off, and none is marked reliable.`;
  return celebrityWarning(evidence, { code: 'unlisted-accounts', effect, sizes });
}
