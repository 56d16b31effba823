import { setMaxListeners } from 'node:events';

/** Settles as `work` does, unless the signal aborts first. The work itself is not stopped. */
export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    // All the fetches of a job share one signal.
    setMaxListeners(0, signal);
    signal.addEventListener('abort', abort, { once: true });
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Rejects with the signal's own reason when it aborts. */
export function sleep(ms: number, signal: AbortSignal): Promise<void> {
  let timer: NodeJS.Timeout;
  const elapsed = new Promise<void>((resolve) => {
    timer = setTimeout(resolve, Math.min(Math.ceil(ms), LONGEST_TIMER_MS));
  });
  return unlessAborted(elapsed, signal).finally(() => clearTimeout(timer));
}

/** Lets a fixed number of holders through at a time, in the order that they came. */
export class Semaphore {
  private held = 0;
  private readonly queue = new Set<() => void>();

  constructor(private readonly places: number) {}

  get isIdle(): boolean {
    return this.held === 0;
  }

  async run<T>(signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    if (this.held < this.places) this.held++;
    else await this.waitForPlace(signal);
    try {
      return await work();
    } finally {
      this.release();
    }
  }

  private async waitForPlace(signal: AbortSignal): Promise<void> {
    let admit = (): void => {};
    const admitted = new Promise<void>((resolve) => {
      admit = resolve;
    });
    this.queue.add(admit);
    try {
      await unlessAborted(admitted, signal);
    } catch (error) {
      const wasAdmitted = !this.queue.delete(admit);
      if (wasAdmitted) this.release();
      throw error;
    }
  }

  private release(): void {
    const [next] = this.queue;
    if (next === undefined) {
      this.held--;
      return;
    }
    this.queue.delete(next);
    next();
  }
}
