/** What can wait is sent within this time, and at once after this long a lull. */
const GATHER_MS = 2;
/** Keeps a call short, and within what a Lua script can pass on as arguments. */
const MOST_ITEMS = 500;

interface Batch<Item, Result> {
  readonly items: Item[];
  readonly result: Promise<Result>;
  settle(result: Promise<Result>): void;
}

/** Sends items that come close together in one call, in order, since a call costs more than many items do. */
export class Batcher<Item, Result = void> {
  private batch: Batch<Item, Result> | undefined;
  private timer: NodeJS.Timeout | undefined;
  private isDue = false;
  private sentMs = Number.NEGATIVE_INFINITY;

  /** `send` reports a failure by rejecting. */
  constructor(private readonly send: (items: Item[]) => Promise<Result>) {}

  /** The place that the next item will have in its batch. */
  get position(): number {
    return this.batch?.items.length ?? 0;
  }

  /** Gives the result of the item's whole batch. An urgent item leaves before the event loop goes on. */
  add(item: Item, isUrgent: boolean): Promise<Result> {
    this.batch ??= newBatch();
    const { items, result } = this.batch;
    if (items.push(item) === MOST_ITEMS) this.flush();
    else if (isUrgent || performance.now() - this.sentMs > GATHER_MS) this.flushSoon();
    else this.timer ??= setTimeout(() => this.flush(), GATHER_MS);
    return result;
  }

  flush(): void {
    const { batch } = this;
    clearTimeout(this.timer);
    this.batch = undefined;
    this.timer = undefined;
    this.isDue = false;
    if (!batch) return;
    this.sentMs = performance.now();
    batch.settle(this.send(batch.items));
  }

  private flushSoon(): void {
    if (!this.isDue) process.nextTick(() => this.flush());
    this.isDue = true;
  }
}

function newBatch<Item, Result>(): Batch<Item, Result> {
  let settle: Batch<Item, Result>['settle'] = () => {};
  const result = new Promise<Result>((resolve) => (settle = resolve));
  return { items: [], result, settle };
}
