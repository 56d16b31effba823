import { untilAborted, yieldToEventLoop } from '../../async/waiting.js';
import type { AccountId, Answer, Draw, Lookup, Query } from '../../graph/lookup.js';
import type { Crawl, CrawlOutcome } from '../crawl.js';
import { drive, type LoopEnd, type Stop } from './loop.js';

/** Where a crawl's lists and answers come from. It gives null for what it could not get within its requests or its time. */
export interface Supplier {
  /** How many calls may be under way at once. With 1, nothing is fetched before the walk needs it. */
  readonly concurrency: number;
  readonly requestsLeft: number;
  /** The page limit is `Infinity` when only the source's cap applies. */
  lookUp(id: AccountId, maxPages: number): Promise<Lookup | null>;
  /** Needed when the plan's `paging` offers queries. */
  answer?(query: Query): Promise<Answer | null>;
  /** Needed when the plan has a `frame`. The seed is a whole number below 2^31. */
  draw?(seed: number): Promise<Draw | null>;
}

export interface CrawlOptions {
  readonly stop: Stop;
  readonly signal?: AbortSignal;
  measure(): number | null | Promise<number | null>;
  /** Called whenever the walk stands still. */
  onPause?(): void;
}

/** How long a crawl keeps the event loop. */
const SLICE_MS = 2;

/** Drives a crawl on a supplier's lists. Rejects with the supplier's error, once the walk has to wait. */
export function driveCrawl(
  crawl: Crawl,
  supplier: Supplier,
  options: CrawlOptions,
): Promise<LoopEnd<CrawlOutcome>> {
  return drive(crawl, options.stop, new Fetcher(crawl, supplier, options));
}

/** Keeps what a crawl wants in flight, and hands it over as it arrives. */
class Fetcher {
  readonly signal: AbortSignal;
  readonly measure: CrawlOptions['measure'];
  private readonly inFlight = new Set<string>();
  private failure: { error: unknown } | undefined;
  private wake = () => {};
  private sliceEndMs = performance.now() + SLICE_MS;

  constructor(
    private readonly crawl: Crawl,
    private readonly supplier: Supplier,
    private readonly options: CrawlOptions,
  ) {
    this.signal = options.signal ?? new AbortController().signal;
    this.measure = options.measure;
  }

  async fetch(): Promise<boolean> {
    this.options.onPause?.();
    if (this.failure) throw this.failure.error;
    const woken = new Promise<void>((resolve) => (this.wake = resolve));
    this.startWanted();
    if (this.inFlight.size === 0 && this.supplier.requestsLeft <= 0) return false;
    await untilAborted(woken, this.signal);
    if (performance.now() >= this.sliceEndMs) await this.giveWay();
    return true;
  }

  rest(): Promise<void> | undefined {
    if (performance.now() < this.sliceEndMs) return undefined;
    this.options.onPause?.();
    if (this.supplier.concurrency > 1 && !this.failure) this.startWanted();
    return this.giveWay();
  }

  private async giveWay(): Promise<void> {
    await yieldToEventLoop();
    this.sliceEndMs = performance.now() + SLICE_MS;
  }

  private get hasRoom(): boolean {
    const { concurrency, requestsLeft } = this.supplier;
    return this.inFlight.size < concurrency && requestsLeft > 0 && !this.signal.aborted;
  }

  private startWanted(): void {
    const { crawl, supplier } = this;
    for (const query of this.hasRoom ? crawl.queries() : []) {
      void this.start(JSON.stringify(query), async () => {
        if (!supplier.answer) throw new Error('The crawl has a query that its source cannot answer.');
        const answer = await supplier.answer(query);
        if (answer) crawl.answer(query, answer);
      });
    }
    const budget = { ...this.options.stop, requestsLeft: supplier.requestsLeft };
    // Finding the lists that are wanted also finds the draws, which then go first, as each leads to more lists.
    const wanted = this.hasRoom ? crawl.wanted(budget, supplier.concurrency) : [];
    for (const seed of crawl.wantedDraws()) {
      void this.start(`draw ${seed}`, async () => {
        if (!supplier.draw) throw new Error('The crawl draws random accounts, and its source no longer can.');
        const draw = await supplier.draw(seed);
        if (draw) crawl.supplyDraw(seed, draw);
      });
    }
    for (const id of wanted) {
      void this.start(`list ${id}`, async () => {
        const lookup = await supplier.lookUp(id, crawl.maxPagesFor(id));
        if (lookup) crawl.supply(id, lookup);
      });
    }
  }

  private async start(name: string, obtain: () => Promise<void>): Promise<void> {
    if (!this.hasRoom || this.inFlight.has(name)) return;
    this.inFlight.add(name);
    try {
      await obtain();
    } catch (error) {
      this.failure ??= { error };
    }
    this.inFlight.delete(name);
    this.wake();
  }
}
