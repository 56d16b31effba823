import type { LimitStore, RateLimit } from '../source.js';
import { realTimeMs } from './clock.js';
import { LEASE_MS, RECHECK_MS, type RequestLog, ROUNDING_MS, type Slot } from './request-log.js';

/** The request log of a process that has its source to itself. */
export class LocalRequestLog implements RequestLog {
  private readonly windows: Window[];
  private restored: Promise<void> | undefined;
  private unanswered = 0;

  constructor(
    limits: readonly RateLimit[],
    private readonly store: LimitStore,
    private readonly onUnsaved: (error: unknown) => void,
  ) {
    this.windows = limits.map((limit) => new Window(limit));
  }

  async take(travelMs: number): Promise<Slot | number> {
    this.restored ??= this.restore();
    await this.restored;
    const waitMs = Math.max(...this.windows.map((window) => window.waitMs(this.unanswered, travelMs)));
    if (waitMs > 0) return waitMs;
    this.unanswered++;
    const buckets = this.windows.map((window) => window.count(this.store));
    return {
      saved: Promise.all(buckets.map((bucket) => bucket.saved)).catch(this.onUnsaved),
      settle: () => {
        this.unanswered--;
        for (const window of this.windows) window.add(realTimeMs());
      },
      cancel: () => {
        this.unanswered--;
        for (const bucket of buckets) bucket.used--;
      },
    };
  }

  private async restore(): Promise<void> {
    try {
      const stored = await this.store.read();
      for (const window of this.windows) window.restore(stored);
    } catch (error) {
      this.restored = undefined;
      throw error;
    }
  }
}

const BUCKETS_IN_A_WINDOW = 60;
/** A stored bucket is one number that only grows: its start in epoch seconds times this, plus its count. */
const COUNT_RANGE = 2_000_000;
/** A window up to this long is saved as full, once a second, which costs a restart one window's wait. */
const SHORT_WINDOW_SECONDS = 5;

/** The requests of one period. What is stored cannot fall, so a cancelled request leaves room for the next. */
interface Bucket {
  readonly start: number;
  used: number;
  stored: number;
  saved: Promise<void>;
}

/** The latest replies under one limit, and their counts by period in the `LimitStore`, for the next run. */
class Window {
  /** A ring of reply times, on the clock of `realTimeMs`. */
  private readonly replies: number[] = [];
  private replyCount = 0;
  private readonly prefix: string;
  private readonly bucketSeconds: number;
  private bucket: Bucket = { start: 0, used: 0, stored: 0, saved: Promise.resolve() };

  constructor(private readonly limit: RateLimit) {
    this.prefix = `${limit.laterPagesOnly ? 'pages' : 'requests'}:${limit.requests}/${limit.perSeconds}:`;
    this.bucketSeconds = Math.ceil(limit.perSeconds / BUCKETS_IN_A_WINDOW);
  }

  add(repliedAt: number): void {
    this.replies[this.replyCount++ % this.limit.requests] = repliedAt;
  }

  waitMs(unanswered: number, travelMs: number): number {
    const { requests, perSeconds } = this.limit;
    if (unanswered >= requests) return Math.max(perSeconds * 1000 - travelMs, RECHECK_MS);
    const oldest = this.replyCount - (requests - unanswered);
    if (oldest < 0) return 0;
    return this.replies[oldest % requests] + perSeconds * 1000 + ROUNDING_MS - travelMs - realTimeMs();
  }

  count(store: LimitStore): Bucket {
    const { requests, perSeconds } = this.limit;
    const period = Math.floor(Date.now() / 1000 / this.bucketSeconds);
    const start = period * this.bucketSeconds;
    if (this.bucket.start !== start) this.bucket = { start, used: 0, stored: 0, saved: Promise.resolve() };
    const { bucket } = this;
    bucket.used++;
    const count = perSeconds <= SHORT_WINDOW_SECONDS ? requests : Math.min(bucket.used, requests);
    if (count > bucket.stored) {
      const name = this.prefix + (period % (BUCKETS_IN_A_WINDOW + LEASE_MS / 1000 + 2));
      bucket.stored = count;
      bucket.saved = store.raise(name, start * COUNT_RANGE + count);
    }
    return bucket;
  }

  restore(stored: Record<string, number>): void {
    const buckets = Object.keys(stored).filter((name) => name.startsWith(this.prefix));
    for (const value of buckets.map((name) => stored[name]).sort((a, b) => a - b)) {
      const start = Math.floor(value / COUNT_RANGE);
      const count = value % COUNT_RANGE;
      const ageMs = Math.max(Date.now() - ((start + this.bucketSeconds) * 1000 + LEASE_MS), 0);
      const repliedAt = realTimeMs() - ageMs;
      if (ageMs < this.limit.perSeconds * 1000) for (let i = 0; i < count; i++) this.add(repliedAt);
      this.bucket = { start, used: count, stored: count, saved: Promise.resolve() };
    }
  }
}
