import type { Logger } from 'pino';
import { printable } from '../../text/printable.js';
import type { RateLimiter } from '../limits/rate-limiter.js';
import {
  type FetchContext,
  type QuotaName,
  type SourceObserver,
  SourceRefusedError,
  type SourceWait,
} from '../source.js';
import { type Call, unreadable, type Verdict } from './call.js';
import { MalformedReply, parseJson } from './json.js';
import { ForeignLink, type Site, withParam } from './links.js';
import { readRetryAfter } from './quota-headers.js';
import { headerOf, type Reply } from './reply.js';
import type { Exchange, Transport } from './transport.js';

export interface SenderParts {
  readonly name: string;
  readonly site: Site;
  readonly transport: Transport;
  readonly limiter: RateLimiter;
  /** For GraphQL queries, where they are counted apart from the other requests. */
  readonly queryLimiter?: RateLimiter;
  readonly logger: Logger;
  readonly observer?: SourceObserver;
  /** Sent with every request. */
  readonly headers: Readonly<Record<string, string>>;
  readonly secretQuery?: { readonly name: string; readonly value: string };
  /** Struck from any text of the platform's that is passed on. */
  readonly secrets: readonly string[];
}

export type Headers = Readonly<Record<string, string>>;

/** A verdict on one request, and when that request was sent, on the clock of `performance.now`. */
export interface Outcome<T> {
  readonly verdict: Verdict<T>;
  readonly sentAt: number;
}

const REDIRECTS = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 5;
const LONGEST_DETAIL = 200;
/** A job says that it waits for a reply after this long, however long its time-out is. */
const SLOW_REPLY_MS = 20_000;
const SLOW_REPLY: SourceWait = {
  reason: 'source-down',
  untilMs: null,
  detail: `no reply within ${SLOW_REPLY_MS / 1000} s`,
};

/** Makes one attempt at a call: within the limits, through redirects, to a verdict. */
export class Sender {
  /** Attempts that wait for their turn or their reply. */
  underWay = 0;
  private isClosed = false;

  constructor(private readonly parts: SenderParts) {}

  /** Why storage keeps requests from leaving, if it does. */
  get fault(): SourceWait | null {
    return this.parts.limiter.fault ?? this.parts.queryLimiter?.fault ?? null;
  }

  async attempt<T>(
    call: Call<T>,
    credentials: Headers | undefined,
    context: FetchContext,
  ): Promise<Outcome<T>> {
    const headers = credentials ? { ...this.parts.headers, ...credentials } : this.parts.headers;
    this.underWay++;
    try {
      let path = call.path;
      for (let redirects = 0; ; redirects++) {
        const { step, sentAt } = await this.request(call, path, headers, context);
        if (typeof step !== 'string') return { verdict: this.withoutSecrets(step, credentials), sentAt };
        if (redirects === MOST_REDIRECTS) return { verdict: failed('too many redirects'), sentAt };
        path = step;
      }
    } finally {
      this.underWay--;
    }
  }

  /** The verdict on a call's share of a reply. */
  verdictOn<T>(call: Call<T>, reply: Reply): Verdict<T> {
    return this.withoutSecrets(readReply(call, reply), undefined);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.parts.limiter.close();
    this.parts.queryLimiter?.close();
    await this.parts.transport.close();
  }

  /** The step is a verdict, or the path that a redirect leads to. */
  private async request<T>(
    call: Call<T>,
    path: string,
    headers: Headers,
    context: FetchContext,
  ): Promise<{ step: Verdict<T> | string; sentAt: number }> {
    const { name, transport, observer, secretQuery, logger } = this.parts;
    if (this.isClosed) throw new Error(`Source "${name}" is closed.`);
    const { quota = 'general', isLaterPage, isFreeOfPageLimits } = call;
    const permit = await this.limiterOf(quota).enter(
      quota,
      isLaterPage === true && !isFreeOfPageLimits,
      context,
    );
    try {
      context.signal.throwIfAborted();
      context.onRequest();
    } catch (error) {
      permit.cancel();
      throw error;
    }
    const sentAt = performance.now();
    const slow = setTimeout(() => context.onWait(SLOW_REPLY), SLOW_REPLY_MS);
    const exchange = await transport.exchange({
      path: secretQuery ? withParam(path, secretQuery.name, secretQuery.value) : path,
      method: call.post ? 'POST' : 'GET',
      headers,
      body: call.post?.body?.(),
      maySend: permit.isFresh,
    });
    clearTimeout(slow);
    if (performance.now() - sentAt > SLOW_REPLY_MS / 2) context.onWait(null);
    const replied = exchange.kind === 'replied';
    const saved = permit.settle(replied ? exchange.headers : null, performance.now() - sentAt);
    observer?.request(name, replied ? exchange.status : 'error');
    if (exchange.kind === 'barred')
      throw new SourceRefusedError(`Source "${name}" cannot be reached: ${printable(exchange.detail)}`);
    const step = this.judge(call, path, exchange);
    const throttle = typeof step !== 'string' && throttleIn(step, exchange);
    if (throttle) {
      const [waitMs] = await Promise.all(
        (throttle.quotas ?? [quota]).map((it) => this.limiterOf(it).throttle(it, throttle, sentAt)),
      );
      observer?.throttled(name, waitMs);
      logger.warn({ job: context.owner, source: name, quota, waitMs }, 'Source is throttling');
    }
    if (saved) await saved;
    return { step, sentAt };
  }

  private limiterOf(quota: QuotaName): RateLimiter {
    return (quota === 'graphql' && this.parts.queryLimiter) || this.parts.limiter;
  }

  private judge<T>(
    call: Call<T>,
    path: string,
    exchange: Exclude<Exchange, { kind: 'barred' }>,
  ): Verdict<T> | string {
    if (exchange.kind === 'lost')
      return { kind: 'failed', detail: exchange.detail, wasSent: exchange.wasSent };
    const { status, headers, text } = exchange;
    if (text === null && status === 200) return unreadable('too-large');
    const reply: Reply = { status, headers, path, json: parseJson(text ?? ''), isEmpty: text === '' };
    const location = REDIRECTS.includes(status) ? headerOf(headers, 'location') : undefined;
    if (location === undefined) return readReply(call, reply);
    try {
      return this.parts.site.pathOf(location, reply);
    } catch (error) {
      // One account may have moved elsewhere.
      if (error instanceof ForeignLink) return { kind: 'denied', reason: 'broken', detail: error.message };
      return failed(`HTTP ${status}, but it leads to no URL`);
    }
  }

  private withoutSecrets<T>(verdict: Verdict<T>, credentials: Headers | undefined): Verdict<T> {
    if (!('detail' in verdict)) return verdict;
    let { detail } = verdict;
    for (const secret of [...this.parts.secrets, credentials?.authorization?.split(' ')[1]]) {
      if (secret) detail = detail.replaceAll(secret, '***').replaceAll(encodeURIComponent(secret), '***');
    }
    return { ...verdict, detail: printable(detail.slice(0, LONGEST_DETAIL)) };
  }
}

/** A failure that names a wait is given that wait, whatever its status and whatever else it means. */
function throttleIn(
  verdict: Verdict<unknown>,
  exchange: Exchange,
): Extract<Verdict<never>, { kind: 'throttled' }> | undefined {
  if (verdict.kind === 'throttled') return verdict;
  const waitMs = verdict.kind === 'failed' && exchange.kind === 'replied' && readRetryAfter(exchange.headers);
  return waitMs ? { kind: 'throttled', waitMs } : undefined;
}

function readReply<T>(call: Call<T>, reply: Reply): Verdict<T> {
  try {
    return call.read(reply);
  } catch (error) {
    // Paging links are the server's own, so a foreign one would cut every long list.
    if (error instanceof ForeignLink) return { kind: 'refused', detail: error.message };
    if (!(error instanceof MalformedReply)) throw error;
    return failed(
      `HTTP ${reply.status}, but ${reply.json === undefined ? 'the body is not JSON' : error.message}`,
    );
  }
}

function failed(detail: string): Verdict<never> {
  return { kind: 'failed', detail, wasSent: true };
}
