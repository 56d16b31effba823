import type { Redis } from 'ioredis';
import type { Logger } from 'pino';
import { sleep, unlessAborted } from '../../async/waiting.js';
import { readQuota } from '../http/quota-headers.js';
import type { ReplyHeaders } from '../http/reply.js';
import type { FetchContext, LimitStore, QuotaName, RateLimit, SourceWait } from '../source.js';
import { LocalRequestLog } from './local-request-log.js';
import { paceOf } from './pace.js';
import { Pacer } from './pacer.js';
import { PAUSE_DETAILS, type Pause, type Pauses } from './pauses.js';
import { RedisLine } from './redis-line.js';
import { RedisRequestLog } from './redis-request-log.js';
import { LEASE_MS, type RequestLog, type Slot, TURN_LASTS_MS } from './request-log.js';
import { RouteQuotas, type Throttle } from './route-quotas.js';
import { TravelTime } from './travel-time.js';

export interface RateLimiterParts {
  readonly name: string;
  readonly limits: readonly RateLimit[];
  readonly pauses: Pauses;
  readonly limitStore: LimitStore;
  readonly redis?: Redis;
  readonly logger: Logger;
}

/** Leave to make one request. It must be either settled or cancelled. */
export interface Permit {
  /** False once the request might arrive after its slot's lease, as when the process was frozen. */
  isFresh(): boolean;
  /** Takes the reply's headers, if there was one. Gives a promise when that begins a pause, to await its saving. */
  settle(headers: ReplyHeaders | null, roundTripMs: number): Promise<unknown> | undefined;
  cancel(): void;
}

/** What a request counts towards, besides the limits on all. */
interface Route {
  readonly quotas: RouteQuotas;
  readonly pages: RequestLog | undefined;
  readonly line: RedisLine | undefined;
}

const FRESH_FOR_MS = LEASE_MS - 1500;
const MOST_TRAVEL_IN_A_WINDOW = 0.15;
/** A request that was held tries again within this time. */
const RETRY_WITHIN_MS = 2000;
/** Timers stand still while the machine sleeps, so a long wait looks at the wall clock this often. */
const LOOK_AT_CLOCK_MS = 1000;
const QUEUED: SourceWait = { reason: 'rate-limit', untilMs: null };

/** Decides when a request may leave: after any pause, in its owner's turn, within every limit and quota. */
export class RateLimiter {
  private readonly quotas: Record<QuotaName, RouteQuotas>;
  private readonly travel = new TravelTime();
  private readonly paced: { pacer: Pacer; requestLog: RequestLog; windowMs: number } | undefined;
  private readonly laterPages: RequestLog | undefined;
  /** GitHub limits the time that a caller's queries take together. Within a process, the batcher sees to that. */
  private readonly queries: RedisLine | undefined;
  private heldUntil = 0;
  private laterPagesFullUntilMs = 0;
  private latestFault: SourceWait | null = null;
  private tickets = 0;
  private isClosed = false;

  constructor(private readonly parts: RateLimiterParts) {
    const { name, limits, redis } = parts;
    this.queries = redis && new RedisLine(redis, `waddle:queries:${name}`);
    this.quotas = RouteQuotas.all(parts.pauses, redis !== undefined);
    const ofPages = limits.filter((limit) => limit.laterPagesOnly);
    if (ofPages.length > 0) this.laterPages = this.openRequestLog('pages', ofPages);
    const ofAll = limits.filter((limit) => !limit.laterPagesOnly);
    if (ofAll.length === 0) return;
    const { windowMs, spacingMs } = paceOf(ofAll);
    const pacer = new Pacer(`waddle:turns:${name}`, spacingMs, redis);
    // The next server may be a replica that has not heard of the last requests.
    redis?.setMaxListeners(Infinity).on('close', () => this.hold());
    this.paced = { pacer, requestLog: this.openRequestLog('requests', ofAll), windowMs };
  }

  /** Why storage fails the limiter, for as long as requests keep meeting that. */
  get fault(): SourceWait | null {
    return performance.now() < this.heldUntil + RETRY_WITHIN_MS ? this.latestFault : null;
  }

  async enter(quota: QuotaName, isLaterPage: boolean, context: FetchContext): Promise<Permit> {
    context.signal.throwIfAborted();
    const route = {
      quotas: this.quotas[quota],
      pages: isLaterPage ? this.laterPages : undefined,
      line: quota === 'graphql' ? this.queries : undefined,
    };
    const admit = async (): Promise<Permit | undefined> => {
      let permit: Permit | undefined;
      while (!permit && !this.pauseOf(route)) permit = await this.tryToAdmit(route, context);
      return permit;
    };
    if (this.paced) context.onWait(QUEUED);
    try {
      for (;;) {
        const permit = await (this.paced?.pacer.asOwner(context.owner, context.signal, admit) ?? admit());
        if (permit) return permit;
        // It waits outside its owner's place in the line, so that other routes go on.
        const pause = this.pauseOf(route);
        if (pause) await this.waitOut(pause, context);
      }
    } finally {
      context.onWait(null);
    }
  }

  throttle(quota: QuotaName, throttle: Throttle, sentAt: number): Promise<number> {
    return this.quotas[quota].throttle(throttle, sentAt);
  }

  close(): void {
    this.isClosed = true;
    this.paced?.pacer.close();
  }

  private async tryToAdmit(route: Route, context: FetchContext): Promise<Permit | undefined> {
    const { signal } = context;
    if (this.isClosed) throw new Error(`Source "${this.parts.name}" is closed.`);
    let slots: Slot[] = [];
    try {
      if (!(await this.waitUntilOpen(route, context))) return undefined;
      if (route.line) slots.push(await route.line.enter(signal));
      await this.paced?.pacer.turn(signal);
      const leasedAt = performance.now();
      for (const requestLog of [route.pages, this.paced?.requestLog]) {
        const slot = requestLog && (await this.takeSlot(requestLog, context));
        if (slot === null) return undefined;
        if (slot) slots.push(slot);
      }
      for (const { saved } of slots) await saved;
      if (!this.parts.pauses.isFresh) await unlessAborted(this.parts.pauses.refresh(), signal);
      if (!this.isOpen(route) || performance.now() - leasedAt > FRESH_FOR_MS / 2) return undefined;
      const permit = this.permit(route.quotas, slots, leasedAt);
      this.latestFault = null;
      slots = [];
      return permit;
    } catch (error) {
      signal.throwIfAborted();
      this.noteFault(error);
      context.onWait(this.fault);
      return undefined;
    } finally {
      for (const slot of slots) slot.cancel();
    }
  }

  private pauseOf({ quotas, pages }: Route): Pause | null {
    const untilMs = pages ? this.laterPagesFullUntilMs : 0;
    return (
      quotas.pause() ??
      (untilMs > Date.now() ? { reason: 'rate-limit', untilMs, detail: PAUSE_DETAILS['later-pages'] } : null)
    );
  }

  private isOpen(route: Route): boolean {
    return !this.pauseOf(route) && performance.now() >= this.heldUntil && route.quotas.hasRoom();
  }

  /** False when a pause is on. */
  private async waitUntilOpen(route: Route, { signal }: FetchContext): Promise<boolean> {
    const { pauses } = this.parts;
    for (; ; await sleep(5, signal)) {
      if (performance.now() < this.heldUntil) await sleep(this.heldUntil - performance.now(), signal);
      if (!pauses.isFresh) await unlessAborted(pauses.refresh(), signal);
      if (this.pauseOf(route)) return false;
      if (this.isOpen(route)) return true;
    }
  }

  /** Gives null when the wait was so long that the turn has lapsed. */
  private async takeSlot(requestLog: RequestLog, context: FetchContext): Promise<Slot | null> {
    const ticket = this.tickets++;
    for (;;) {
      const taking = requestLog.take(this.travelMs(), ticket);
      const taken = await unlessAborted(taking, context.signal).catch((error) => {
        // A slot that comes after its job has stopped would count as an unanswered request.
        taking.then((late) => typeof late === 'number' || late.cancel()).catch(() => {});
        throw error;
      });
      if (typeof taken !== 'number') return taken;
      if (taken > TURN_LASTS_MS) {
        const untilMs = Date.now() + Math.ceil(taken);
        if (requestLog === this.laterPages) this.laterPagesFullUntilMs = untilMs;
        else await this.waitOut({ reason: 'rate-limit', untilMs }, context);
        return null;
      }
      await sleep(taken, context.signal);
    }
  }

  /** Latency can fall without warning, so it is relied on only a little, and only behind evenly spaced turns. */
  private travelMs(): number {
    if (!this.paced?.pacer.isSpacing) return 0;
    return Math.min(this.travel.ms, Math.floor(MOST_TRAVEL_IN_A_WINDOW * this.paced.windowMs));
  }

  private async waitOut(wait: Pause, context: FetchContext): Promise<void> {
    this.latestFault = null;
    context.onWait(wait);
    while (Date.now() < wait.untilMs)
      await sleep(Math.min(wait.untilMs - Date.now(), LOOK_AT_CLOCK_MS), context.signal);
    context.onWait(QUEUED);
  }

  private noteFault(error: unknown): void {
    if (this.isClosed) return;
    this.hold();
    const cause = error instanceof Error ? error.message : String(error);
    if (!this.latestFault)
      this.parts.logger.warn({ source: this.parts.name, cause }, 'Waiting for the shared rate limit');
    this.latestFault = { reason: 'storage', untilMs: null, detail: cause.replace(/\.$/, '') };
  }

  /** The shared record of recent requests may be lost, so nothing leaves until a short window has passed. */
  private hold(): void {
    if (performance.now() < this.heldUntil) return;
    this.heldUntil = performance.now() + Math.min(this.paced?.windowMs ?? 0, LEASE_MS) + 250;
  }

  private permit(quotas: RouteQuotas, slots: readonly Slot[], leasedAt: number): Permit {
    quotas.sent();
    return {
      isFresh: () => slots.length === 0 || performance.now() - leasedAt < FRESH_FOR_MS,
      settle: (headers, roundTripMs) => {
        for (const slot of slots) slot.settle();
        if (headers) this.travel.add(roundTripMs, performance.now());
        return quotas.settled(headers && readQuota(headers));
      },
      cancel: () => {
        for (const slot of slots) slot.cancel();
        quotas.cancelled();
      },
    };
  }

  private openRequestLog(kind: string, limits: readonly RateLimit[]): RequestLog {
    const { name, redis, limitStore, logger } = this.parts;
    if (redis) return new RedisRequestLog(limits, redis, `waddle:recent-${kind}:${name}`);
    return new LocalRequestLog(limits, limitStore, (err) =>
      logger.warn({ err }, 'A request could not be recorded'),
    );
  }
}
