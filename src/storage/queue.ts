/** Works on a job for a while. Gives the delay before its next turn, or null if it needs none. */
export type TakeTurn = (id: string) => Promise<{ readonly delayMs: number } | null>;

export interface Consumer {
  /** Starts no further turn, and waits for those under way. */
  close(): Promise<void>;
}

/**
 * Hands job ids to workers, first come first served. It may lose an id or hand one out twice: the job's
 * record says what is to be done and by whom.
 */
export interface JobQueue {
  /** Skips the ids that are already waiting or having a turn. */
  add(ids: readonly string[]): Promise<void>;
  /** How many ids are ready for a turn and have no slot. */
  waiting(): Promise<number>;
  /** How many consumers are alive, in all processes. */
  workers(): Promise<number>;
  consume(takeTurn: TakeTurn, concurrency: number): Consumer;
}
