import type { AccountId, UnreadableReason } from '../../graph/lookup.js';
import type { QuotaName } from '../source.js';
import { member } from './json.js';
import { readQuota, readResetWait, readRetryAfter } from './quota-headers.js';
import type { Reply } from './reply.js';

/** What a reply means, by what happens next. */
export type Verdict<T> =
  | { readonly kind: 'answer'; readonly value: T }
  /** The answer is to be had from another call. */
  | { readonly kind: 'instead'; readonly call: Call<T> }
  /** The account is recorded as unreadable. */
  | { readonly kind: 'unreadable'; readonly reason: UnreadableReason }
  /** The requests of the call's quota pause. Without `waitMs` the pause starts at `backoffMs` and doubles. */
  | {
      readonly kind: 'throttled';
      readonly waitMs: number | null;
      readonly backoffMs?: number;
      /** The quotas that pause, where the limit is on more than the call's own. */
      readonly quotas?: readonly QuotaName[];
    }
  /** Either this account or the crawler is shut out. Another account's list tells which. */
  | { readonly kind: 'denied'; readonly reason: UnreadableReason; readonly detail: string }
  /** The crawler is shut out, and the job pauses. */
  | { readonly kind: 'refused'; readonly detail: string }
  /** The credentials are renewed and the request is repeated. */
  | { readonly kind: 'expired'; readonly detail: string }
  /**
   * The request is repeated. When it was never sent, the failure says nothing of its account. With a `reason`, that
   * is what the reply means if it comes again while other accounts are answered.
   */
  | {
      readonly kind: 'failed';
      readonly detail: string;
      readonly wasSent: boolean;
      readonly reason?: UnreadableReason;
    };

/** One question to a platform, and how to read the reply. */
export interface Call<T> {
  /** Names the endpoint. One can be down while the others work, so each has a health of its own. */
  readonly route: string;
  readonly path: string;
  /** Sends it to the platform's `directory`, if it has one. */
  readonly isForDirectory?: boolean;
  readonly isLaterPage?: boolean;
  /** For a later page on a server that is known not to limit them. */
  readonly isFreeOfPageLimits?: boolean;
  /** The general one when absent. */
  readonly quota?: QuotaName;
  /** What earlier replies have told of the answer. It spares the request, and must be what that would find. */
  readonly known?: Extract<Verdict<T>, { kind: 'answer' | 'unreadable' }>;
  /** Its answer serves every such call of the same path for an hour or two, those that are already waiting included. */
  readonly isShared?: boolean;
  /** Makes it share a request with others, as the platform's `Batching` says. */
  readonly part?: Part;
  /** Sends it without a session. */
  readonly isAnonymous?: boolean;
  /** Makes it a POST with these headers in place of a session's. The body is made when its turn has come. */
  readonly post?: { readonly headers: Readonly<Record<string, string>>; body?(): string };
  /** The account that it asks about, and the smallest question of the same kind about any account. */
  readonly about?: { readonly account: AccountId; probe(account: AccountId): Call<unknown> };
  /** May throw `MalformedReply` and `ForeignLink`. */
  read(reply: Reply): Verdict<T>;
}

export interface Part {
  readonly text: string;
  readonly weight: number;
}

/** How a platform takes the parts of several calls in one POST. */
export interface Batching {
  readonly mostWeight: number;
  /** The server gives up on a request after this long. */
  readonly timeLimitMs: number;
  join(parts: readonly string[]): string;
  /** A reply for each part, or null for one that the server had no time for. */
  split(reply: Reply, count: number): Verdict<(Reply | null)[]>;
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

export function answer<T>(value: T): Extract<Verdict<T>, { kind: 'answer' }> {
  return { kind: 'answer', value };
}

export function instead<T>(call: Call<T>): Verdict<T> {
  return { kind: 'instead', call };
}

/** A 404 or 410 that is not JSON may be the platform's, or a proxy's in front of a server that is down. */
export function notFound(reply: Reply): Verdict<never> {
  if (reply.json !== undefined) return unreadable('gone');
  return { kind: 'failed', detail: describe(reply), wasSent: true, reason: 'gone' };
}

export function unreadable(reason: UnreadableReason): Extract<Verdict<never>, { kind: 'unreadable' }> {
  return { kind: 'unreadable', reason };
}

export function throttled(
  reply: Reply,
  fallbackWaitMs: number | null = null,
): Extract<Verdict<never>, { kind: 'throttled' }> {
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
