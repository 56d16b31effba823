import { sleep } from '../../async/waiting.js';
import type { FetchContext } from '../source.js';
import type { Batching, Call, Part, Verdict } from './call.js';
import { OneAtATime } from './one-at-a-time.js';
import type { Reply } from './reply.js';
import type { Outcome, Sender } from './sender.js';

/** The fetches that one reply has served need a moment to save it and ask for more. */
const GATHER_MS = 5;
/**
 * A time-out costs extra points. So n full requests after one at weight w, the weight is at most
 * w · (3 + (n / 50)⁴) / 4. That stays near three quarters of w, comes back to w after 50, and then rises fast, in case
 * the time-out was only bad luck.
 */
const REQUESTS_TO_RECOVER = 50;
const NO_TIME_OUT = { weight: Infinity, requestsAgo: 0 };

interface Waiting {
  readonly call: Call<unknown>;
  readonly part: Part;
  readonly context: FetchContext;
  resolve(outcome: Outcome<unknown>): void;
  reject(error: unknown): void;
}

/**
 * Joins the calls that a job has waiting into one request, when that request's turn comes. Requests go one at a
 * time, so together they never take more of the server's time than passes.
 *
 * A failed request is tried again at half the weight. A call hears of a failure only when it went alone or the
 * reply names it, so no account is blamed for its company.
 */
export class Batcher {
  /** By the signal that all the fetches of a job share. */
  private readonly queues = new Map<AbortSignal, Waiting[]>();
  private readonly line = new OneAtATime();
  private mostWeight: number;
  /** The weight doubles up to here, and then grows by one. */
  private safeWeight: number;
  private timeOut = NO_TIME_OUT;

  constructor(
    private readonly batching: Batching,
    private readonly sender: Sender,
  ) {
    this.mostWeight = batching.mostWeight;
    this.safeWeight = batching.mostWeight;
  }

  attempt<T>(call: Call<T>, part: Part, context: FetchContext): Promise<Outcome<T>> {
    return new Promise<Outcome<unknown>>((resolve, reject) => {
      const queue = this.queues.get(context.signal) ?? [];
      queue.push({ call, part, context, resolve, reject });
      if (!this.queues.has(context.signal)) void this.drain(queue, context.signal);
    }) as Promise<Outcome<T>>;
  }

  private async drain(queue: Waiting[], signal: AbortSignal): Promise<void> {
    this.queues.set(signal, queue);
    try {
      while (queue.length > 0) {
        await sleep(GATHER_MS, signal);
        await this.line.run(queue[0].context, (context) => this.send(queue, context));
      }
    } catch (error) {
      for (const waiting of queue) waiting.reject(error);
    }
    this.queues.delete(signal);
  }

  /** Takes from the queue the calls that it settles. */
  private async send(queue: Waiting[], context: FetchContext): Promise<void> {
    const { batching, sender } = this;
    const { route, path, quota } = queue[0].call;
    let batch: Waiting[] = [];
    const body = (): string => {
      if (batch.length === 0) batch = this.firstOf(queue);
      return batching.join(batch.map(({ part }) => part.text));
    };
    const post = { headers: { 'content-type': 'application/json' }, body };
    const read = (reply: Reply) => batching.split(reply, batch.length);
    const { verdict, sentAt } = await sender.attempt({ route, path, quota, post, read }, undefined, context);
    const verdicts = batch.map(({ call }, i) => this.verdictOn(call, verdict, i, batch.length === 1));
    const isTimeOut =
      verdict.kind === 'answer'
        ? verdict.value.includes(null)
        : performance.now() - sentAt >= batching.timeLimitMs;
    if (verdicts.includes(null)) this.shrink(weightOf(batch), isTimeOut);
    else if (batch.length === 1 && (verdict.kind === 'failed' || isTimeOut)) {
      // One call fails by itself, so weight was not the cause.
      this.safeWeight = batching.mostWeight;
      this.timeOut = NO_TIME_OUT;
    } else if (verdict.kind === 'answer' && queue.length > batch.length) this.grow();
    queue.splice(0, batch.length, ...batch.filter((_, i) => verdicts[i] === null));
    for (const [i, own] of verdicts.entries()) if (own) batch[i].resolve({ verdict: own, sentAt });
  }

  /** Null when the call is to be made again, in a lighter request. */
  private verdictOn(
    call: Call<unknown>,
    whole: Verdict<(Reply | null)[]>,
    index: number,
    isAlone: boolean,
  ): Verdict<unknown> | null {
    if (whole.kind !== 'answer') {
      const blamesAccount =
        whole.kind === 'failed' ? whole.wasSent : ['unreadable', 'denied'].includes(whole.kind);
      return blamesAccount && !isAlone ? null : whole;
    }
    const reply = whole.value[index];
    if (reply) return this.sender.verdictOn(call, reply);
    return isAlone ? { kind: 'failed', detail: 'the query is too much for it', wasSent: true } : null;
  }

  private firstOf(queue: readonly Waiting[]): Waiting[] {
    let weight = 0;
    return queue.filter(({ part }, i) => {
      weight += part.weight;
      return i === 0 || weight <= this.mostWeight;
    });
  }

  private shrink(failedWeight: number, isTimeOut: boolean): void {
    if (isTimeOut) this.timeOut = { weight: failedWeight, requestsAgo: 0 };
    this.safeWeight = Math.floor(failedWeight / 2);
    this.mostWeight = this.safeWeight;
  }

  private grow(): void {
    const grown = Math.max(Math.min(2 * this.mostWeight, this.safeWeight), this.mostWeight + 1);
    const { weight, requestsAgo } = this.timeOut;
    const ceiling = (weight * (3 + (requestsAgo / REQUESTS_TO_RECOVER) ** 4)) / 4;
    this.timeOut = { weight, requestsAgo: requestsAgo + 1 };
    this.mostWeight = Math.min(grown, ceiling, this.batching.mostWeight);
  }
}

function weightOf(batch: readonly Waiting[]): number {
  return batch.reduce((sum, { part }) => sum + part.weight, 0);
}
