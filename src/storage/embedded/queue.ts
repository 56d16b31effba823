import type { Consumer, JobQueue, TakeTurn } from '../queue.js';

/** Kept in memory: after a restart the worker fills it again from the job records. */
export class MemoryQueue implements JobQueue {
  private readonly known = new Set<string>();
  private readonly ready: string[] = [];
  private readonly fillers = new Set<() => void>();

  async add(ids: readonly string[]): Promise<void> {
    for (const id of ids) {
      if (this.known.has(id)) continue;
      this.known.add(id);
      this.offer(id);
    }
  }

  async waiting(): Promise<number> {
    return this.ready.length;
  }

  async workers(): Promise<number> {
    return this.fillers.size;
  }

  consume(takeTurn: TakeTurn, concurrency: number): Consumer {
    const turns = new Set<Promise<void>>();
    const fillSlots = () => {
      while (this.fillers.has(fillSlots) && turns.size < concurrency && this.ready.length > 0) {
        const turn = this.giveTurn(this.ready.shift() as string, takeTurn).then(() => {
          turns.delete(turn);
          fillSlots();
        });
        turns.add(turn);
      }
    };
    this.fillers.add(fillSlots);
    fillSlots();
    return {
      close: async () => {
        this.fillers.delete(fillSlots);
        await Promise.all(turns);
      },
    };
  }

  private async giveTurn(id: string, takeTurn: TakeTurn): Promise<void> {
    const next = await takeTurn(id).catch(() => null);
    if (next === null) this.known.delete(id);
    else setTimeout(() => this.offer(id), Math.min(next.delayMs, 2 ** 31 - 1)).unref();
  }

  private offer(id: string): void {
    this.ready.push(id);
    for (const fillSlots of this.fillers) fillSlots();
  }
}
