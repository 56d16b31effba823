import type { AccountId, UnreadableReason } from '../../graph/lookup.js';
import { member } from './json.js';
import { readQuota, readResetWait, readRetryAfter } from './quota-headers.js';
import type { Reply } from './reply.js';

/** What a reply means, by what happens next. */
export type Verdict<T> =
  | { readonly kind: 'answer'; readonly value: T }
  /** The account is recorded as unreadable. */
  | { readonly kind: 'unreadable'; readonly reason: UnreadableReason }
  /** The whole source pauses. Without `waitMs` the pause starts at `backoffMs` and doubles. */
  | { readonly kind: 'throttled'; readonly waitMs: number | null; readonly backoffMs?: number }
  /** Either this account or the crawler is shut out. Another account's list tells which. */
  | { readonly kind: 'denied'; readonly reason: UnreadableReason; readonly detail: string }
  /** The crawler is shut out, and the job pauses. */
  | { readonly kind: 'refused'; readonly detail: string }
  /** The credentials are renewed and the request is repeated. */
  | { readonly kind: 'expired'; readonly detail: string }
  /** The request is repeated. When it was never sent, the failure says nothing of its account. */
  | { readonly kind: 'failed'; readonly detail: string; readonly wasSent: boolean };

/** One question to a platform, and how to read the reply. */
export interface Call<T> {
  /** Names the endpoint. One can be down while the others work, so each has a health of its own. */
  readonly route: string;
  readonly path: string;
  readonly isLaterPage?: boolean;
  /** Makes it a POST that carries these headers in place of the source's credentials. */
  readonly post?: { readonly headers: Readonly<Record<string, string>>; readonly body?: string };
  /** The account that it asks about, and the smallest question of the same kind about any account. */
  readonly about?: { readonly account: AccountId; probe(account: AccountId): Call<unknown> };
  /** May throw `MalformedReply` and `ForeignLink`. */
  read(reply: Reply): Verdict<T>;
}

/** Makes a call, through any waits and retries. */
export type Ask = <T>(call: Call<T>) => Promise<T>;

/** Ends the fetch of a list, from however deep in it. */
export class Unreadable extends Error {
  override readonly name = 'Unreadable';

  constructor(readonly reason: UnreadableReason) {
    super(`The account is unreadable: ${reason}.`);
  }
}

export function answer<T>(value: T): Verdict<T> {
  return { kind: 'answer', value };
}

export function unreadable(reason: UnreadableReason): Verdict<never> {
  return { kind: 'unreadable', reason };
}

export function throttled(reply: Reply, fallbackWaitMs: number | null = null): Verdict<never> {
  const waitMs = readRetryAfter(reply.headers) ?? fallbackWaitMs ?? readResetWait(reply.headers);
  return { kind: 'throttled', waitMs };
}

/** Throttles and refusals share status 403, and only the headers tell them apart for sure. */
export function isThrottle(reply: Reply): boolean {
  if (reply.status !== 403) return reply.status === 429;
  return readRetryAfter(reply.headers) !== null || readQuota(reply.headers)?.remaining === 0;
}

/** The meaning of an error reply that the platform gives no meaning of its own. */
export function usualVerdict(reply: Reply): Verdict<never> {
  const detail = describe(reply);
  if (isThrottle(reply)) return throttled(reply);
  if ([401, 403, 451].includes(reply.status)) return { kind: 'denied', reason: 'private', detail };
  if ([402, 407].includes(reply.status)) return { kind: 'refused', detail };
  if (reply.status === 503 && readRetryAfter(reply.headers) !== null) return throttled(reply);
  return { kind: 'failed', detail, wasSent: true };
}

/** The status and the platform's own short message. The rest of a body may echo the request, secrets and all. */
export function describe(reply: Reply): string {
  const message = ['message', 'error', 'title']
    .map((name) => member(reply.json, name))
    .find((value) => typeof value === 'string');
  return `HTTP ${reply.status}${message ? `: ${message}` : ''}`;
}
