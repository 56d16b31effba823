import { describe, unreadable, usualVerdict, type Verdict } from '../../http/call.js';
import { member } from '../../http/json.js';
import type { Reply } from '../../http/reply.js';

/** A gone account, a bad parameter and an expired token all have status 400. */
export function readError(reply: Reply): Verdict<never> {
  const error = member(reply.json, 'error');
  const detail = describe(reply);
  if (error === 'ExpiredToken') return { kind: 'expired', detail };
  if (error === 'InvalidToken' || reply.status === 401) return { kind: 'refused', detail };
  if (reply.status !== 400) return usualVerdict(reply);
  const isInactive = error === 'AccountTakedown' || error === 'AccountDeactivated';
  return isInactive || /(actor|profile) not found/i.test(detail) ? unreadable('gone') : usualVerdict(reply);
}
