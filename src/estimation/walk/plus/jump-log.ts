import type { Frame } from '../../../graph/lookup.js';
import type { Jumps } from '../../evidence/jumps.js';
import { WALKER_COUNT } from '../../evidence/plus-sample.js';
import { PILOT_STREAM } from '../draws.js';
import { Column } from '../lists/column.js';
import type { Stores } from '../sampler.js';
import { PASSED } from './hubs.js';

/** After 3n draws that bring nothing new, less than one account in n is still to be found, at 95%. */
const VAIN_DRAWS_PER_LOOKUP = 3;
const MIN_VAIN_DRAWS = 100;

/** α where a random account with links costs no more than its own lookup. Errors differ little between 1 and 3. */
const FREE_ALPHA = 2;
const MIN_ALPHA = 0.25;

/** Settles how often a walk jumps, and records which of its turns did. */
export class JumpLog {
  readonly alpha: number;
  /** Ascending. */
  readonly turns = new Column();
  /** How far the trail has been searched for first visits, and the last turn that made one to an account with links. */
  private readonly searched = { turns: 0, lookups: 0, lastFind: 0 };

  /** Neyman's allocation gives a kind of step a share that falls with the square root of its cost. */
  constructor(
    private readonly stores: Stores,
    { requests = 1 }: Frame,
  ) {
    const { draws, pilot } = stores;
    const requestsPerDraw = (requests * draws.batchCountOf(PILOT_STREAM)) / draws.keysOf(PILOT_STREAM).length;
    const cost = ((1 + requestsPerDraw) * pilot.drawn) / pilot.linked.length;
    this.alpha = Math.max(MIN_ALPHA, FREE_ALPHA / Math.sqrt(cost) || 0);
  }

  /** Whether every account of the frame has been looked up, or the draws have long brought none with a link. */
  isExhausted(trail: Int32Array): boolean {
    const { searched, turns } = this;
    const { lists, draws } = this.stores;
    if (!draws.hasGrown && lists.lookups >= (draws.places ?? Infinity)) return true;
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
      places: draws.places,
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
}
