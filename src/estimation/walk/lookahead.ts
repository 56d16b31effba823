import type { Draws } from './draws.js';
import type { ListStore } from './lists/list-store.js';
import type { Gate, Room } from './sampler.js';

/** A copy of a walker. It takes the walker's next steps, records nothing, and says if the gate let it. */
export type Scout = (gate: Gate) => boolean;

/** Walkers that take turns: step number s is taken by walker s mod `walkerCount`. */
export interface RoundRobin {
  readonly walkerCount: number;
  readonly maxLookupsPerStep: number;
  scout(walker: number): Scout;
}

/** A lead lets the rest go on while one walker waits for a long list, but is lost if the job stops early. */
const MIN_LEAD_ROUNDS = 96;
const MAX_LEAD_ROUNDS = 1024;
const LEAD_SHARE_OF_STEPS = 0.05;
/** The lead shrinks with the budget. Walkers would otherwise spend it all while a hub's pages come one by one. */
const REQUESTS_LEFT_PER_LEAD_ROUND = 7;
const LAST_LEAD_ROUNDS = 8;
/** That applies once this many requests have gone by since the walk last moved. */
const HELD_UP_REQUESTS = 100;
const MAX_SCOUT_STEPS_PER_CALL = 64;

/**
 * Names the lists that walkers will need. A walker's path depends only on its own random stream, so a scout
 * can run ahead of it over the lists that have arrived.
 */
export class Lookahead {
  private readonly lanes: Lane[] = [];
  private lastMove = { step: -1, requestsLeft: Infinity };

  constructor(
    private readonly lists: ListStore,
    private readonly walkers: RoundRobin,
    private readonly draws?: Draws,
  ) {}

  /** For when a walker has passed its turn, so that its scout's step numbers are wrong. */
  reset(): void {
    this.lanes.length = 0;
  }

  /** `nextStep` is the number of the step that the walkers take next. */
  wanted(nextStep: number, room: Room): number[] {
    const { walkerCount, maxLookupsPerStep } = this.walkers;
    const leadRounds = Math.max(MIN_LEAD_ROUNDS, (LEAD_SHARE_OF_STEPS * nextStep) / walkerCount);
    if (nextStep !== this.lastMove.step) this.lastMove = { step: nextStep, requestsLeft: room.requests };
    const isHeldUp = this.lastMove.requestsLeft - room.requests > HELD_UP_REQUESTS;
    const affordable = isHeldUp
      ? Math.max(LAST_LEAD_ROUNDS, room.requests / REQUESTS_LEFT_PER_LEAD_ROUND)
      : Infinity;
    const horizon =
      nextStep + Math.min(room.steps, walkerCount * Math.min(leadRounds, MAX_LEAD_ROUNDS, affordable));
    for (let step = nextStep; step < nextStep + walkerCount; step++) {
      const walker = step % walkerCount;
      if (!this.lanes[walker] || this.lanes[walker].step < step) {
        this.lanes[walker] = new Lane(this.lists, this.walkers.scout(walker), step, walkerCount, this.draws);
      }
      this.lanes[walker].run(step, horizon);
    }
    const isSure = ({ step, opened }: Lane): boolean =>
      this.lanes.reduce((sum, lane) => sum + lane.mostLookupsBefore(step, maxLookupsPerStep), opened) <
      room.lookups;
    return this.lanes
      .filter((lane) => lane.isBlocked() && lane.step < horizon && isSure(lane))
      .sort((a, b) => a.step - b.step)
      .map((lane) => lane.missing);
  }
}

class Lane implements Gate {
  missing = -1;
  /** How many unused lists the scout has opened in its present step. */
  opened = 0;
  /** A running total of those, before each step from the walker's next to the scout's next. */
  private readonly totals = [0];

  constructor(
    private readonly lists: ListStore,
    private readonly scout: Scout,
    /** The number of the scout's next step. */
    public step: number,
    private readonly stride: number,
    private readonly draws?: Draws,
  ) {}

  draw(stream: number, index: number): number {
    return this.draws?.keyAt(stream, index) ?? -1;
  }

  open(key: number): boolean {
    if (!this.lists.isSupplied(key)) {
      this.missing = key;
      return false;
    }
    if (!this.lists.isUsed(key)) this.opened++;
    return true;
  }

  isBlocked(): boolean {
    return this.missing >= 0 && !this.lists.isSupplied(this.missing);
  }

  run(walkerStep: number, horizon: number): void {
    const { totals } = this;
    totals.splice(0, totals.length - 1 - (this.step - walkerStep) / this.stride);
    for (let i = 0; i < MAX_SCOUT_STEPS_PER_CALL && this.step < horizon && !this.isBlocked(); i++) {
      this.opened = 0;
      if (!this.scout(this)) return;
      totals.push(totals[totals.length - 1] + this.opened);
      this.step += this.stride;
    }
  }

  /** An upper bound on the lookups that this walker makes before the given step. */
  mostLookupsBefore(step: number, maxLookupsPerStep: number): number {
    const unscouted = Math.ceil((step - this.step) / this.stride);
    const last = this.totals.length - 1 + Math.min(0, unscouted);
    return this.totals[Math.max(0, last)] - this.totals[0] + Math.max(0, unscouted) * maxLookupsPerStep;
  }
}
