import { WALKER_COUNT } from '../evidence/plus-sample.js';
import { type Draws, PILOT_STREAM } from './draws.js';
import type { ListStore } from './lists/list-store.js';
import type { Gate } from './sampler.js';

/** The pilot makes do with fewer linked accounts than walkers after this many draws. */
const MAX_DRAWS = 1000;

/** Looks up random accounts, before any step, until it has one with links for each walker. */
export class Pilot {
  /** Keys, in order of drawing. */
  readonly linked: number[] = [];
  /** How many accounts it has taken from its stream. */
  drawn = 0;

  constructor(
    private readonly draws: Draws,
    private readonly lists: ListStore,
  ) {}

  get isDone(): boolean {
    return this.linked.length === WALKER_COUNT || this.drawn === MAX_DRAWS;
  }

  /** Goes as far as the gate lets it, and says whether it is done. */
  run(gate: Gate): boolean {
    for (; !this.isDone; this.drawn++) {
      const key = gate.draw(PILOT_STREAM, this.drawn);
      if (key < 0 || !gate.open(key)) return false;
      if (this.lists.degree(key) > 0) this.linked.push(key);
    }
    return true;
  }

  /** The accounts that it is sure to look up next. */
  wanted(): number[] {
    const end = Math.min(MAX_DRAWS, this.drawn + WALKER_COUNT - this.linked.length);
    return [...this.draws.keysOf(PILOT_STREAM).subarray(this.drawn, end)];
  }

  /** The one with the most links, which is the least likely to lie in a small component. */
  bestLinked(): number {
    return this.linked.reduce((best, key) => (this.lists.degree(key) > this.lists.degree(best) ? key : best));
  }
}
