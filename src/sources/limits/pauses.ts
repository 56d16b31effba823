import type { Logger } from 'pino';
import type { LimitStore, SourceWait } from '../source.js';

/** The names in the `LimitStore`. Each value is a time in epoch milliseconds. */
const UNTIL = { throttled: 'throttled-until', 'rate-limit': 'quota-until' } as const;
const DOWN_AT = 'down-at';
const UP_AT = 'up-at';

/** Another process's pause is heeded within this time. */
const FRESH_FOR_MS = 50;
/** An outage that nobody has met for this long is no longer reported. */
const OUTAGE_MEMORY_MS = 150_000;

/** The times when nobody may ask a source, kept where other processes and the next run find them. */
export class Pauses {
  private readonly values: Record<string, number> = {};
  private readAt = Number.NEGATIVE_INFINITY;
  private reading: Promise<void> | undefined;
  private outageDetail: string | undefined;

  constructor(
    private readonly store: LimitStore,
    private readonly logger: Logger,
  ) {}

  get isFresh(): boolean {
    return performance.now() - this.readAt < FRESH_FOR_MS;
  }

  refresh(): Promise<void> {
    this.reading ??= this.read().finally(() => {
      this.reading = undefined;
    });
    return this.reading;
  }

  /** The pause that is on, as last read. */
  current(): (SourceWait & { untilMs: number }) | null {
    const throttledUntil = this.values[UNTIL.throttled] ?? 0;
    const untilMs = Math.max(throttledUntil, this.values[UNTIL['rate-limit']] ?? 0);
    if (untilMs <= Date.now()) return null;
    return { reason: throttledUntil > Date.now() ? 'throttled' : 'rate-limit', untilMs };
  }

  outage(): SourceWait | null {
    const isRecent = Date.now() - this.values[DOWN_AT] < OUTAGE_MEMORY_MS;
    return this.isDown && isRecent
      ? { reason: 'source-down', untilMs: null, detail: this.outageDetail }
      : null;
  }

  pause(reason: keyof typeof UNTIL, waitMs: number): Promise<void> {
    return this.raise(UNTIL[reason], Date.now() + Math.ceil(waitMs));
  }

  /** Says whether this is news. */
  noteDown(detail: string): boolean {
    const isNews = !this.isDown;
    this.outageDetail = detail;
    if (isNews || Date.now() - this.values[DOWN_AT] > 1000) {
      void this.raise(DOWN_AT, Math.max(Date.now(), (this.values[UP_AT] ?? 0) + 1));
    }
    return isNews;
  }

  noteUp(): void {
    if (this.isDown) void this.raise(UP_AT, Math.max(Date.now(), this.values[DOWN_AT]));
  }

  private get isDown(): boolean {
    return (this.values[DOWN_AT] ?? 0) > (this.values[UP_AT] ?? 0);
  }

  private async read(): Promise<void> {
    const stored = await this.store.read();
    for (const name of [...Object.values(UNTIL), DOWN_AT, UP_AT]) this.keep(name, stored[name] ?? 0);
    this.readAt = performance.now();
  }

  /** A store that cannot be written must not lose the reply in hand. This process still heeds the value. */
  private async raise(name: string, value: number): Promise<void> {
    this.keep(name, value);
    try {
      await this.store.raise(name, value);
    } catch (error) {
      this.logger.warn({ err: error, name }, 'The state of a limit could not be saved');
    }
  }

  private keep(name: string, value: number): void {
    this.values[name] = Math.max(this.values[name] ?? 0, value);
  }
}
