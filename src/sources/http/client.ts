import type { Logger } from 'pino';
import { sleep, unlessAborted } from '../../async/waiting.js';
import type { AccountId } from '../../graph/lookup.js';
import { printable } from '../../text/printable.js';
import type { Pauses } from '../limits/pauses.js';
import { Recent } from '../platforms/recent.js';
import { type FetchContext, SourceRefusedError, type SourceWait } from '../source.js';
import type { Batcher } from './batcher.js';
import { type Call, Unreadable, type Verdict } from './call.js';
import { RouteHealth } from './health.js';
import { OneAtATime } from './one-at-a-time.js';
import type { Headers, Sender } from './sender.js';

/** Credentials that come from logging in, and run out. */
export interface Session {
  headers(client: Client, context: FetchContext): Promise<Headers>;
  /** Whether they were saved by another process, and so may have been revoked since. */
  isRestored(headers: Headers): boolean;
  /** Replaces `expired`, unless another request has already had them replaced. */
  renew(expired: Headers, client: Client, context: FetchContext): Promise<void>;
}

export interface ClientParts {
  readonly name: string;
  readonly sender: Sender;
  readonly pauses: Pauses;
  readonly logger: Logger;
  readonly retryDelayMs: number;
  readonly session?: Session;
  readonly batcher?: Batcher;
  /** An id of the right form that no account is likely to have. */
  readonly nobody: AccountId;
  /** What to do when the crawler is refused, as a sentence. */
  readonly advice: string;
  /** Takes the calls that are for the platform's directory. */
  readonly directory?: Client;
}

type Failure = Extract<Verdict<never>, { kind: 'failed' | 'denied' }>;
type Final<T> = Extract<Verdict<T>, { kind: 'answer' | 'instead' | 'unreadable' }>;

const SHARED_ANSWERS = 1000;
const LONGEST_RETRY_DELAY_MS = 60_000;
const MOST_RENEWALS = 3;
/** Most faults pass by themselves, so no request is spent on a witness before this many failures. */
const FAILURES_BEFORE_PROBING = 3;
const LONGEST_WAIT_FOR_OTHERS_MS = 10_000;
/** However few the failures, a source is reported down after this long without an answer. */
const DOWN_AFTER_MS = 15_000;

/**
 * Puts a call to a source until it is settled. A failure is held against an account only while the source
 * answers for others, so that an outage is waited out, however long, and marks nobody unreadable.
 */
export class Client {
  private readonly routes = new Map<string, RouteHealth>();
  private readonly shared = new Recent<{ value: unknown }>(SHARED_ANSWERS);
  private readonly sharing = new OneAtATime();
  private latestReadable: AccountId | undefined;

  constructor(private readonly parts: ClientParts) {}

  /** Throws `Unreadable`, `SourceRefusedError`, the signal's reason, or what `onRequest` throws. */
  async ask<T>(call: Call<T>, context: FetchContext): Promise<T> {
    const { directory } = this.parts;
    if (call.isForDirectory && directory) return directory.ask(call, atDirectory(context));
    if (call.isShared) return this.askOnce(call, context);
    const startedAt = performance.now();
    let verdict = call.known ?? (await this.send(call, this.healthOf(call), true, context));
    if (verdict.kind === 'failed' || verdict.kind === 'denied')
      verdict = await this.retry(call, verdict, startedAt, context);
    if (verdict.kind === 'instead') return this.ask(verdict.call, context);
    if (verdict.kind === 'unreadable') throw new Unreadable(verdict.reason);
    return verdict.value;
  }

  async close(): Promise<void> {
    await Promise.all([this.parts.sender.close(), this.parts.directory?.close()]);
  }

  private askOnce<T>(call: Call<T>, caller: FetchContext): Promise<T> {
    return this.sharing.run(caller, async (context) => {
      const kept = this.shared.get(call.path);
      if (kept) return kept.value as T;
      const value = await this.ask({ ...call, isShared: false }, context);
      this.shared.set(call.path, { value });
      return value;
    });
  }

  private async retry<T>(
    call: Call<T>,
    first: Failure,
    startedAt: number,
    caller: FetchContext,
  ): Promise<Final<T>> {
    const health = this.healthOf(call);
    const firstFailedAt = performance.now();
    let outage: SourceWait | null = null;
    // An outage is reported until it is over, through the waits of each retry.
    const context = {
      ...caller,
      onWait: (wait: SourceWait | null) =>
        caller.onWait(wait?.untilMs || wait?.detail ? wait : (outage ?? wait)),
    };
    let verdict: Failure | Final<T> = first;
    let [strikes, unwitnessed] = [0, 0];
    try {
      for (let failures = 0; verdict.kind === 'failed' || verdict.kind === 'denied'; failures++) {
        const { detail, reason } = verdict;
        const failedAt = performance.now();
        const wasSent = verdict.kind === 'denied' || verdict.wasSent;
        const isOwn =
          verdict.kind === 'denied'
            ? await this.isOwnDenial(call, health, detail, context)
            : strikes >= health.strikesToTrust ||
              (failures >= FAILURES_BEFORE_PROBING && this.isFirstTried(call, health, context));
        if (reason && isOwn) return { kind: 'unreadable', reason };
        // The last failure may be the start of an outage, but the strikes before it were not.
        if (wasSent && strikes >= health.strikesToBreak) return this.giveUp(detail, context);
        const isLong = unwitnessed === failures && failedAt - startedAt > DOWN_AFTER_MS;
        const isDown =
          unwitnessed >= (wasSent ? FAILURES_BEFORE_PROBING : 1) ||
          (isLong && !health.hasAnsweredSince(startedAt));
        outage = isDown ? this.noteOutage(detail, context) : null;
        const delayMs = this.retryDelayMs(failures, failedAt - firstFailedAt);
        if (outage) caller.onWait({ ...outage, untilMs: Date.now() + Math.ceil(delayMs) });
        await sleep(delayMs, context.signal);
        caller.onWait(outage);
        if (wasSent && (failures + 1 >= FAILURES_BEFORE_PROBING || (reason && verdict.kind === 'failed')))
          await this.probe(call, health, failedAt, context);
        const isWitnessed = health.hasAnsweredSince(failedAt);
        unwitnessed = isWitnessed ? 0 : unwitnessed + 1;
        if (isWitnessed && wasSent) strikes++;
        verdict = await this.send(call, health, false, context);
      }
      if (first.kind === 'failed' && first.reason) health.hasBeenMisled = true;
      return verdict;
    } finally {
      caller.onWait(null);
    }
  }

  /** Throttles and expired sessions cost no retry. `health` may be of another call, for which this is a witness. */
  private async send<T>(
    call: Call<T>,
    health: RouteHealth,
    isFirstTry: boolean,
    context: FetchContext,
  ): Promise<Failure | Final<T>> {
    const { sender, batcher, pauses } = this.parts;
    const session = call.isAnonymous ? undefined : this.parts.session;
    for (let renewals = 0; ; ) {
      const credentials = call.post?.headers ?? (session && (await session.headers(this, context)));
      const { verdict, sentAt } = await (call.part && batcher
        ? batcher.attempt(call, call.part, context)
        : sender.attempt(call, credentials, context));
      if (verdict.kind === 'throttled') continue;
      if (verdict.kind === 'expired' || verdict.kind === 'refused') {
        if (!session || !credentials || renewals++ >= MOST_RENEWALS) throw this.refusal(verdict.detail);
        if (verdict.kind === 'refused' && !session.isRestored(credentials))
          throw this.refusal(verdict.detail);
        await session.renew(credentials, this, context);
        continue;
      }
      if (isFirstTry) health.countFirstTry(verdict.kind === 'failed');
      if (verdict.kind === 'answer') this.latestReadable = call.about?.account ?? this.latestReadable;
      if (verdict.kind !== 'failed' && verdict.kind !== 'denied') {
        health.answered(sentAt, verdict.kind === 'answer' ? call : undefined);
        pauses.noteUp();
      }
      return verdict;
    }
  }

  /** True when others are let in, and false when that cannot be told just now. Throws when nobody is. */
  private async isOwnDenial(
    call: Call<unknown>,
    health: RouteHealth,
    detail: string,
    context: FetchContext,
  ): Promise<boolean> {
    const deniedAt = performance.now();
    // Requests that are made anyway give the answer for nothing.
    while (this.parts.sender.underWay > 0 && performance.now() - deniedAt < LONGEST_WAIT_FOR_OTHERS_MS) {
      await sleep(10, context.signal);
      if (health.hasAnsweredSince(deniedAt)) return true;
    }
    const witnesses = health.witnessesFor(call, [this.latestReadable, context.readable]);
    if (witnesses.length === 0 && call.about) {
      const account = printable(JSON.stringify(call.about.account));
      throw this.refusal(detail, ` Or account ${account}, the first that was tried, may be private.`);
    }
    for (const witness of witnesses) {
      const { kind } = await this.send(witness, health, true, context);
      if (kind !== 'denied') return kind !== 'failed';
    }
    throw this.refusal(detail);
  }

  /** Asks a witness, unless a request since `failedAt` has been answered or another caller has asked one. */
  private async probe(
    call: Call<unknown>,
    health: RouteHealth,
    failedAt: number,
    context: FetchContext,
  ): Promise<void> {
    if (health.probing) return unlessAborted(health.probing, context.signal).then(() => {});
    if (health.hasAnsweredSince(failedAt) || health.probedAt >= failedAt) return;
    const witnesses = health.witnessesFor(call, [this.latestReadable, context.readable]);
    // A server that can say that there is no such account is up.
    if (call.about && this.isFirstTried(call, health, context))
      witnesses.push(call.about.probe(this.parts.nobody));
    if (witnesses.length === 0) return;
    health.probedAt = performance.now();
    // Any one witness may itself have broken since.
    const asked = this.send(witnesses[Math.floor(Math.random() * witnesses.length)], health, true, context);
    health.probing = asked.catch(() => {});
    try {
      await asked;
    } finally {
      health.probing = undefined;
    }
  }

  /** Whether no other account is known to be readable, as at the start of a job. */
  private isFirstTried(call: Call<unknown>, health: RouteHealth, context: FetchContext): boolean {
    const witnesses = health.witnessesFor(call, [this.latestReadable, context.readable]);
    return witnesses.every(({ about }) => about?.account === call.about?.account);
  }

  private giveUp(cause: string, { owner }: FetchContext): Final<never> {
    this.parts.logger.warn({ job: owner, source: this.parts.name, cause }, 'An account keeps failing');
    return { kind: 'unreadable', reason: 'broken' };
  }

  private noteOutage(detail: string, { owner }: FetchContext): SourceWait {
    const { pauses, logger, name } = this.parts;
    if (pauses.noteDown(detail)) logger.warn({ job: owner, source: name, cause: detail }, 'Source is down');
    return { reason: 'source-down', untilMs: null, detail };
  }

  /** Doubles, but stays a fraction of the time lost so far, so that the end of an outage is soon noticed. */
  private retryDelayMs(failures: number, failingForMs: number): number {
    const { retryDelayMs } = this.parts;
    const ceiling = Math.min(Math.max(8 * retryDelayMs, failingForMs / 4), LONGEST_RETRY_DELAY_MS);
    return Math.min(retryDelayMs * 2 ** failures, ceiling) * (0.5 + Math.random() / 2);
  }

  private healthOf(call: Call<unknown>): RouteHealth {
    const key = call.isLaterPage ? `${call.route}, later pages` : call.route;
    const health = this.routes.get(key) ?? new RouteHealth();
    this.routes.set(key, health);
    return health;
  }

  private refusal(detail: string, doubt = ''): SourceRefusedError {
    return new SourceRefusedError(
      `Source "${this.parts.name}" refuses the crawler (${detail}). ${this.parts.advice}${doubt}`,
    );
  }
}

/** Makes a wait say which of a source's hosts it is for. */
function atDirectory(context: FetchContext): FetchContext {
  const named = (wait: SourceWait): SourceWait => ({
    ...wait,
    detail: `at its directory${wait.detail ? `, ${wait.detail}` : ''}`,
  });
  return { ...context, onWait: (wait) => context.onWait(wait?.untilMs || wait?.detail ? named(wait) : wait) };
}
