import { headerOf, type ReplyHeaders } from './reply.js';

/** What a reply says of a quota. */
export interface Quota {
  readonly limit: number | null;
  readonly remaining: number;
  /** The reset on the server's clock, which tells one window from the next. */
  readonly resetAtMs: number;
  /** How long to wait from now so as to be surely past the reset. */
  readonly waitMs: number;
}

const HEADER_NAMES = ['ratelimit', 'x-ratelimit', 'x-rate-limit'].map((prefix) => ({
  limit: `${prefix}-limit`,
  remaining: `${prefix}-remaining`,
  reset: `${prefix}-reset`,
}));
/** Resets are rounded down to the second, so a request in the reset's own second may still be refused. */
export const SHORTEST_WAIT_MS = 1000;
/** A wait that claims to be longer is tried again after this. No known quota outlasts a day. */
const LONGEST_WAIT_MS = 25 * 3_600_000;

export function readQuota(headers: ReplyHeaders): Quota | null {
  for (const names of HEADER_NAMES) {
    const remaining = readNumber(headerOf(headers, names.remaining));
    if (remaining === null) continue;
    const reset = readReset(headers, names.reset);
    if (reset) return { limit: readNumber(headerOf(headers, names.limit)), remaining, ...reset };
  }
  return null;
}

/** The wait until the reset that a reply names, whatever it says is remaining. */
export function readResetWait(headers: ReplyHeaders): number | null {
  return HEADER_NAMES.map((names) => readReset(headers, names.reset)).find(Boolean)?.waitMs ?? null;
}

export function readRetryAfter(headers: ReplyHeaders): number | null {
  const text = headerOf(headers, 'retry-after');
  const seconds = readNumber(text);
  if (seconds !== null) return bounded(seconds * 1000);
  const date = readDate(text);
  return date === null ? null : waitUntil(date, headers);
}

/** One header name carries dates, epoch seconds, epoch milliseconds or a delay, from one server to the next. */
function readReset(headers: ReplyHeaders, name: string): Pick<Quota, 'resetAtMs' | 'waitMs'> | null {
  const text = headerOf(headers, name);
  const number = readNumber(text);
  if (number !== null && number < 1e9) {
    return { resetAtMs: Date.now() + number * 1000, waitMs: bounded(number * 1000 + SHORTEST_WAIT_MS) };
  }
  const resetAtMs = number === null ? readDate(text) : number * (number < 1e12 ? 1000 : 1);
  return resetAtMs === null ? null : { resetAtMs, waitMs: waitUntil(resetAtMs, headers) };
}

/** Measured on the server's own clock, so that a skew between the two does not matter. */
function waitUntil(serverTimeMs: number, headers: ReplyHeaders): number {
  const serverNowMs = readDate(headerOf(headers, 'date')) ?? Date.now();
  return bounded(serverTimeMs - serverNowMs + SHORTEST_WAIT_MS);
}

function bounded(waitMs: number): number {
  return Math.min(Math.max(waitMs, SHORTEST_WAIT_MS), LONGEST_WAIT_MS);
}

function readNumber(text: string | undefined): number | null {
  return text !== undefined && /^\s*\d+(\.\d+)?\s*$/.test(text) ? Number(text) : null;
}

/** `Date.parse` finds a date in nearly anything, so it is given only what has a year and a time of day. */
function readDate(text: string | undefined): number | null {
  if (text === undefined || !/\d{4}.*\d\d:\d\d|\d\d:\d\d.*\d{4}/.test(text)) return null;
  const time = Date.parse(/T[\d:.]+$/.test(text) ? `${text}Z` : text);
  return Number.isNaN(time) ? null : time;
}
