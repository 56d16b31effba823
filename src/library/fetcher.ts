import type { Crawl } from '../estimation/crawl.js';
import type { Budget } from '../estimation/plan.js';
import type { AccountId } from '../graph/lookup.js';
import { lookupOf } from './check.js';
import type { NeighborsOf } from './options.js';

/** Keeps some calls to the user's function in flight, for the lists that a crawl wants. */
export class Fetcher {
  private readonly inFlight = new Set<AccountId>();
  private failure: { error: unknown } | undefined;
  private wake: () => void = () => {};

  constructor(
    private readonly crawl: Crawl,
    private readonly neighborsOf: NeighborsOf,
    private readonly concurrency: number,
  ) {}

  /** Resolves when the crawl has been given another list, or when the signal aborts. */
  async supplyNext(budget: Budget, signal?: AbortSignal): Promise<void> {
    if (this.failure) throw this.failure.error;
    if (signal?.aborted) return;
    const woken = new Promise<void>((resolve) => {
      this.wake = resolve;
    });
    signal?.addEventListener('abort', this.wake);
    for (const id of this.crawl.wanted(budget, this.concurrency)) {
      if (this.inFlight.size < this.concurrency && !this.inFlight.has(id)) void this.fetch(id);
    }
    await woken;
    signal?.removeEventListener('abort', this.wake);
  }

  private async fetch(id: AccountId): Promise<void> {
    const { neighborsOf } = this;
    this.inFlight.add(id);
    try {
      this.crawl.supply(id, lookupOf(id, await neighborsOf(id)));
    } catch (error) {
      this.failure ??= { error };
    }
    this.inFlight.delete(id);
    this.wake();
  }
}
