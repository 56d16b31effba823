import { WALKER_COUNT } from '../evidence/plus-sample.js';
import type { CrawlPlan } from '../plan.js';
import { type Draws, PILOT_STREAM } from './draws.js';
import type { ListStore } from './lists/list-store.js';
import type { Gate } from './sampler.js';

/** The pilot gives up after about this many requests. A crawl that has a start can do without it, and gives up sooner. */
const MAX_REQUESTS = { withStart: 500, without: 5000 };

/** Looks up random accounts, before any step, until it has one with links for each walker. */
export class Pilot {
  /** Keys, in order of drawing. */
  readonly linked: number[] = [];
  /** How many accounts it has taken from its stream. */
  drawn = 0;

  constructor(
    private readonly plan: CrawlPlan<number>,
    private readonly draws: Draws,
    private readonly lists: ListStore,
  ) {}

  get isComplete(): boolean {
    return this.linked.length === WALKER_COUNT;
  }

  /** It gives up only between batches. */
  get isDone(): boolean {
    const { plan, draws, drawn } = this;
    if (this.isComplete || drawn < draws.keysOf(PILOT_STREAM).length) return this.isComplete;
    const requests = drawn + draws.batchCountOf(PILOT_STREAM) * (plan.frame?.requests || 1);
    return (
      draws.wasClosedToPilot || requests >= MAX_REQUESTS[plan.start.length > 0 ? 'withStart' : 'without']
    );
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
    return [
      ...this.draws.keysOf(PILOT_STREAM).subarray(this.drawn, this.drawn + WALKER_COUNT - this.linked.length),
    ];
  }

  /** The one with the most links, which is the least likely to lie in a small component. */
  bestLinked(): number {
    return this.linked.reduce((best, key) => (this.lists.degree(key) > this.lists.degree(best) ? key : best));
  }
}
