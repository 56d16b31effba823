import type { Jumps } from './jumps.js';

/** Fewer walkers go further and so depend less on the start. More give steadier intervals. */
export const WALKER_COUNT = 8;
export const EVERY_WALKER = 2 ** WALKER_COUNT - 1;

/** What a crawl did, with each node given by its place in the order of lookup. */
export interface PlusSample {
  /** For each walker, its start and then the node that each of its steps reached. */
  readonly paths: readonly Int32Array[];
  /** How many of a walker's first steps may not count, whatever they show. */
  readonly minBurnIn: number;
  /** For each node, the set of walkers without which it would still have been looked up as a start or a hub. */
  readonly sure: Uint8Array;
  /** Absent when the walkers could not draw random accounts. */
  readonly jumps?: Jumps;
}

export function stepCount({ paths }: PlusSample): number {
  return paths.reduce((sum, path) => sum + Math.max(0, path.length - 1), 0);
}

/** A walker crosses a small world in a few steps, but takes longer to leave a place where lists are short. */
export function burnInOf(steps: number, meanDegree = Infinity): number {
  return Math.floor(Math.min(steps / 3, 5 + steps / 25 + 800 / meanDegree));
}
