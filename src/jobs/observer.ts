/** Told of a worker's work, for metrics. */
export interface JobsObserver {
  stepped(source: string, steps: number): void;
  /** A hit is a list that cost its job no request. */
  lookedUp(source: string, outcome: 'hit' | 'miss'): void;
  checkpointed(durationMs: number, bytes: number): void;
}
