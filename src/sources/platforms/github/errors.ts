import { describe, throttled, unreadable, usualVerdict, type Verdict } from '../../http/call.js';
import { readQuota, readRetryAfter } from '../../http/quota-headers.js';
import type { Reply } from '../../http/reply.js';

/** GitHub asks for at least a minute's wait after a secondary limit that names none. */
const SECONDARY_WAIT_MS = 60_000;

/** A 404 page that is not GitHub's own JSON comes from a proxy. */
export function isGone(reply: Reply): boolean {
  return reply.status === 404 && reply.json !== undefined;
}

/**
 * Every reply names the hourly reset, but it is the time to wait for only when that quota is spent. Any other limit
 * is a secondary one, which binds REST and GraphQL together.
 */
export function readThrottle(reply: Reply): Verdict<never> {
  if (isSpent(reply)) return throttled(reply);
  const waitMs = readRetryAfter(reply.headers);
  return { kind: 'throttled', waitMs, backoffMs: SECONDARY_WAIT_MS, quotas: ['general', 'graphql'] };
}

export function readError(reply: Reply): Verdict<never> {
  const { status } = reply;
  if (isGone(reply)) return unreadable('gone');
  if (status === 401) return { kind: 'refused', detail: describe(reply) };
  const isLimit =
    readRetryAfter(reply.headers) !== null ||
    isSpent(reply) ||
    /limit|abuse|too many|too quickly|slow down|wait/i.test(describe(reply));
  return status === 429 || (status === 403 && isLimit) ? readThrottle(reply) : usualVerdict(reply);
}

function isSpent({ headers }: Reply): boolean {
  return readQuota(headers)?.remaining === 0;
}
