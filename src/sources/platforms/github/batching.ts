import { answer, type Batching, type Verdict } from '../../http/call.js';
import { asArray, member } from '../../http/json.js';
import { readRetryAfter } from '../../http/quota-headers.js';
import type { Reply } from '../../http/reply.js';
import { readError, readThrottle } from './errors.js';

/** What a query may be refused for, and would be again however it is cut. */
const REFUSALS = ['FORBIDDEN', 'INSUFFICIENT_SCOPES', 'UNAUTHORIZED'];
const LIMIT_MESSAGE = /rate limit|abuse|too quickly/i;
const TIME_OUT_MESSAGE = /time-?out|timed out|in time/i;

/**
 * Fields of one GraphQL query, each under an alias. A part weighs its connections, and a hundred of them cost one
 * point. Its reply has the field's own `data` and `errors`.
 */
export const GRAPHQL_BATCHING: Batching = {
  mostWeight: 100,
  timeLimitMs: 10_000,
  join: (parts) =>
    JSON.stringify({ query: `{${parts.map((part, i) => `${aliasOf(i)}:${part}`).join(' ')}}` }),
  split(reply, count) {
    if (isLimited(reply)) return readThrottle(reply);
    if (isMissing(reply)) return answer(Array.from({ length: count }, () => reply));
    if (isTimeOut(reply)) return answer(Array.from({ length: count }, () => null));
    if (reply.status !== 200) {
      const verdict = readError(reply);
      // A private account never shuts out a whole query.
      return verdict.kind === 'denied' ? refusal(verdict.detail) : verdict;
    }
    const data = member(reply.json, 'data');
    const errors = asArray(member(reply.json, 'errors') ?? [], 'errors');
    const general = errors.find((error) => member(error, 'path') === undefined);
    if (!data || general) return readQueryError(reply, general ?? errors[0]);
    return answer(
      Array.from({ length: count }, (_, i) => {
        const own = errors.filter((error) => member(member(error, 'path'), '0') === aliasOf(i));
        if (own.some((error) => typeOf(error) === 'RESOURCE_LIMITS_EXCEEDED')) return null;
        return { ...reply, json: { data: member(data, aliasOf(i)), errors: own } };
      }),
    );
  },
};

/** Whether the reply comes from something other than GraphQL. */
export function isMissing({ status, json }: Reply): boolean {
  const isOther = json !== undefined && member(json, 'data') === undefined && !member(json, 'errors');
  return status === 404 || status === 405 || (status === 200 && isOther);
}

export function typeOf(error: unknown): string {
  return `${member(error, 'type') ?? ''}`;
}

export function describeError(reply: Reply, error: unknown): string {
  const otherwise = reply.json === undefined ? 'the body is not JSON' : 'there is no data';
  return `HTTP ${reply.status}, but ${member(error, 'message') ?? otherwise}`;
}

/** A limit may come with status 200, and with no `type` to its error. */
function isLimited(reply: Reply): boolean {
  const namesWait = readRetryAfter(reply.headers) !== null;
  return complaintsIn(reply).some(
    (it) => namesWait || /^RATE_LIMIT/.test(typeOf(it)) || LIMIT_MESSAGE.test(`${member(it, 'message')}`),
  );
}

function isTimeOut(reply: Reply): boolean {
  if (member(reply.json, 'data')) return false;
  return complaintsIn(reply).some((it) => TIME_OUT_MESSAGE.test(`${member(it, 'message')}`));
}

/** A reply's errors, or the reply itself when it is an error in the form of REST's. */
function complaintsIn({ json }: Reply): readonly unknown[] {
  const errors = member(json, 'errors');
  if (Array.isArray(errors)) return errors;
  return member(json, 'message') === undefined ? [] : [json];
}

function aliasOf(index: number): string {
  return `a${index}`;
}

/** An error that points into the query's text means that the server's schema has changed. A time-out points nowhere. */
function readQueryError(reply: Reply, error: unknown): Verdict<never> {
  const detail = describeError(reply, error);
  const isInvalid = typeOf(error) === '' && member(error, 'locations') !== undefined;
  return isInvalid || REFUSALS.includes(typeOf(error))
    ? refusal(detail)
    : { kind: 'failed', detail, wasSent: true };
}

function refusal(detail: string): Verdict<never> {
  return { kind: 'refused', detail: `GraphQL is refused, which "api: rest" avoids: ${detail}` };
}
