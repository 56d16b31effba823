import type { Draws } from './draws.js';
import type { ListStore } from './lists/list-store.js';
import type { Profiles } from './profiles.js';

/** What a crawl has been told, for its sampler to read. */
export interface Stores {
  readonly lists: ListStore;
  readonly profiles: Profiles;
  readonly draws: Draws;
  /** The accounts with links that were drawn before the first step, and how many draws that took. */
  readonly pilot: { readonly linked: readonly number[]; readonly drawn: number };
}

/** A step opens every list before it reads it from the store. */
export interface Gate {
  /**
   * False when the list cannot be had now. The step must then give up with its state unchanged. It is tried
   * again later, and must open the same lists in the same order.
   */
  open(key: number): boolean;
  /** The key of an account in a stream of `Draws`. It is −1 when that cannot be had now, and the step must then give up too. */
  draw(stream: number, index: number): number;
}

/** How many more lookups and steps are certain to be allowed. Either may be `Infinity`. */
export interface Room {
  readonly lookups: number;
  readonly steps: number;
  /** How many more requests may be made. */
  readonly requests: number;
}

/** `busy` asks to be called again after other work has had a turn. `finished` means that no step can add anything. */
export type StepResult = 'stepped' | 'blocked' | 'busy' | 'finished';

/** The walking half of a method. The lists of its start accounts are used, readable and not empty. */
export interface Sampler<Sample = unknown, State = unknown> {
  /** Takes the next step, in a fixed order of walkers. */
  step(gate: Gate): StepResult;
  /** The same, but a walker that cannot go on loses its turn, and false is returned. */
  stepOrPass(gate: Gate): boolean;
  /** Lists not yet supplied that are sure to be opened within the room, most urgent first. Must be cheap. */
  wanted(room: Room): number[];
  /** A small state of plain numbers, arrays and objects, and a log of what is new since the last call. */
  save(): { readonly state: State; readonly log: Uint8Array };
  /** On a restore, a new sampler is given each log that was not empty, in order, and then the last state. */
  replay(log: Uint8Array): void;
  load(state: State): void;
  /** What the estimator needs beside the lists. It can be cloned, and later steps do not change it. */
  sample(): Sample;
}
