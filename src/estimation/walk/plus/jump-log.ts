import type { Jumps } from '../../evidence/jumps.js';
import { WALKER_COUNT } from '../../evidence/plus-sample.js';
import { PILOT_STREAM } from '../draws.js';
import { Column } from '../lists/column.js';
import type { Stores } from '../sampler.js';
import { PASSED } from './hubs.js';

/** After 3n draws that bring nothing new, less than one account in n is still to be found, at 95%. */
const VAIN_DRAWS_PER_LOOKUP = 3;
const MIN_VAIN_DRAWS = 300;

/** Records which of a walk's turns were jumps. */
export class JumpLog {
  readonly alpha: number;
  /** Ascending. */
  readonly turns = new Column();
  /** How far the trail has been searched for first visits, and the last turn that made one to an account with links. */
  private readonly searched = { turns: 0, lookups: 0, lastFind: 0 };

  constructor(private readonly stores: Stores) {
    const mean = stores.pilot.linked.reduce((sum, key) => sum + stores.lists.degree(key), 0) / 8;
    const [a, p] = (process.env.ALPHA ?? '1,0').split(',').map(Number);
    this.alpha = a * mean ** p;
  }

  /** Whether every account of the frame has been looked up, or the draws have long brought none with a link. */
  isExhausted(trail: Int32Array): boolean {
    const { searched, turns } = this;
    const { lists } = this.stores;
    if (lists.lookups >= (this.places ?? Infinity)) return true;
    for (; searched.turns < trail.length; searched.turns++) {
      const key = trail[searched.turns];
      if (key === PASSED || lists.lookupIndex(key) < searched.lookups) continue;
      searched.lookups = lists.lookupIndex(key) + 1;
      if (lists.degree(key) > 0) searched.lastFind = searched.turns;
    }
    const vain = Math.max(MIN_VAIN_DRAWS, VAIN_DRAWS_PER_LOOKUP * lists.lookups);
    return turns.length >= vain && turns.values[turns.length - vain] > searched.lastFind;
  }

  sample(trail: Int32Array): Jumps {
    const { draws, lists, pilot } = this.stores;
    const steps = Array.from({ length: WALKER_COUNT }, (): number[] => []);
    const taken = new Int32Array(WALKER_COUNT);
    for (let turn = 0, next = 0; next < this.turns.length; turn++) {
      if (trail[turn] !== PASSED) taken[turn % WALKER_COUNT]++;
      if (turn !== this.turns.values[next]) continue;
      steps[turn % WALKER_COUNT].push(taken[turn % WALKER_COUNT]);
      next++;
    }
    return {
      alpha: this.alpha,
      places: this.places,
      steps: steps.map((own) => Int32Array.from(own)),
      tried: steps.map((own, walker) => draws.triedFor(walker, own.length)),
      pilot: {
        lookups: draws
          .keysOf(PILOT_STREAM)
          .slice(0, pilot.drawn)
          .map((key) => lists.lookupIndex(key)),
        tried: draws.triedFor(PILOT_STREAM, pilot.drawn).reduce((sum, tried) => sum + tried, 0),
      },
      isExhausted: lists.frontierSize === 0 && this.isExhausted(trail),
    };
  }

  private get places(): number | null {
    return this.stores.draws.places;
  }
}
