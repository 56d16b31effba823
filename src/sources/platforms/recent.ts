import type { AccountId } from '../../graph/lookup.js';

const GENERATION_MS = 3_600_000;

/** What the latest pages said of accounts. It stays in memory, for an hour or two, or until newer pages push it out. */
export class Recent<T> {
  private newer = new Map<AccountId, T>();
  private older = new Map<AccountId, T>();
  /** When each generation was begun, in epoch milliseconds. */
  private begunMs = { newer: Date.now(), older: Date.now() };
  private turnsAt = performance.now() + GENERATION_MS;

  /** It holds at least `size` accounts, and at most twice that. */
  constructor(private readonly size: number) {}

  get(account: AccountId): T | undefined {
    this.turnOver();
    return this.newer.get(account) ?? this.older.get(account);
  }

  /** Gives a value once. */
  take(account: AccountId): T | undefined {
    const value = this.get(account);
    this.newer.delete(account);
    this.older.delete(account);
    return value;
  }

  set(account: AccountId, value: T): void {
    this.turnOver();
    this.newer.set(account, value);
  }

  /** Drops all that may have been set before this time, in epoch milliseconds. */
  forgetBefore(timeMs: number): void {
    for (const generation of ['newer', 'older'] as const) {
      if (this.begunMs[generation] >= timeMs) continue;
      this[generation].clear();
      this.begunMs[generation] = Date.now();
    }
  }

  private turnOver(): void {
    const overdueMs = performance.now() - this.turnsAt;
    if (overdueMs < 0 && this.newer.size < this.size) return;
    this.older = overdueMs < GENERATION_MS ? this.newer : new Map();
    this.newer = new Map();
    this.begunMs = { newer: Date.now(), older: this.begunMs.newer };
    this.turnsAt = performance.now() + GENERATION_MS;
  }
}
