import { pack, unpack } from 'msgpackr';
import { Random } from '../../../graph/random.js';
import { EVERY_WALKER, type PlusSample, WALKER_COUNT } from '../../evidence/plus-sample.js';
import { type CrawlPlan, jumpsIn } from '../../plan.js';
import { aligned, bytesOf } from '../checkpoint.js';
import { HubSchedule } from '../format-1/hub-schedule.js';
import { Column } from '../lists/column.js';
import type { ListStore } from '../lists/list-store.js';
import { Lookahead } from '../lookahead.js';
import type { Gate, Room, Sampler, StepResult, Stores } from '../sampler.js';
import { AdaptivePicker } from './hub-picker.js';
import { type HubPicker, hubsBefore, PASSED, type Wave } from './hubs.js';
import { JumpLog } from './jump-log.js';
import { runSlice, type Sliced } from './sliced.js';
import { type Exits, Walker, type WalkerState } from './walker.js';

/** It holds the rest of the hub picker's state too. */
interface PlusState {
  readonly walkers: readonly WalkerState[];
  readonly wave: Wave;
}

/** One for the walker, and at most one hub. */
const MAX_LOOKUPS_PER_STEP = 2;
const MAX_ESCAPE_STEPS = 2000;
const HUB_LEAD_STEPS = 8 * WALKER_COUNT;

/** Independent walkers that take turns, and between their steps the lookups of likely hubs. */
export class PlusSampler implements Sampler<PlusSample, PlusState> {
  private walkers: Walker[];
  private readonly starts: readonly number[];
  private readonly picker: HubPicker;
  private readonly exitsOf: Exits;
  /** The keys of the nodes that the steps reached. Turn t is that of walker t mod `WALKER_COUNT`. */
  private readonly trail = new Column();
  private readonly logged: readonly Column[];
  private savedLengths: number[];
  private nextWave: Sliced | null = null;
  private readonly lookahead: Lookahead;

  private readonly lists: ListStore;
  private readonly jumps: JumpLog | undefined;

  constructor(plan: CrawlPlan<number>, stores: Stores) {
    const { start, seed, walkFormat } = plan;
    const { lists, profiles, draws } = stores;
    const jumps = plan.frame && jumpsIn(plan) ? new JumpLog(stores, plan.frame) : undefined;
    this.lists = lists;
    this.jumps = jumps;
    this.exitsOf = (key) => (walkFormat && profiles.byKey.get(key)?.neighbors) || [];
    this.starts = start;
    this.walkers = Array.from({ length: WALKER_COUNT }, (_, index) =>
      Walker.startingAt(
        start[index % start.length],
        new Random(seed, index),
        jumps && { alpha: jumps.alpha, stream: index, count: 0 },
      ),
    );
    this.picker = walkFormat ? new AdaptivePicker(plan, lists, profiles) : new HubSchedule(lists, start);
    this.logged = [this.trail, this.picker.hubs, ...this.picker.logs, ...(jumps ? [jumps.turns] : [])];
    this.savedLengths = this.logged.map(() => 0);
    this.lookahead = new Lookahead(
      lists,
      {
        walkerCount: WALKER_COUNT,
        maxLookupsPerStep: 1,
        scout: (index) => {
          const scout = new Walker(this.walkers[index].save());
          return (gate) => scout.step(lists, gate, this.exitsOf);
        },
      },
      draws,
    );
  }

  step(gate: Gate): StepResult {
    if (this.isFinished()) return 'finished';
    const { picker, trail } = this;
    if (trail.length >= picker.state.wave.endStep) {
      // A drain may have passed over some of the wave's hubs, and the next wave takes them all to be known.
      if (!this.openAll(picker.hubs.view(picker.state.wave.firstHub), gate)) return 'blocked';
      this.nextWave ??= picker.beginWave(trail.view());
      if (!runSlice(this.nextWave)) return 'busy';
      this.nextWave = null;
    }
    return this.openAll(this.dueHubs(), gate) && this.move(gate) ? 'stepped' : 'blocked';
  }

  /** Begins no wave. Its hubs could not be fetched, yet accounts that outscore them would count as sure to be. */
  stepOrPass(gate: Gate): boolean {
    for (const key of this.dueHubs()) gate.open(key);
    if (this.move(gate)) return true;
    this.trail.push(PASSED);
    this.lookahead.reset();
    return false;
  }

  wanted(room: Room): number[] {
    const { picker } = this;
    const turn = this.trail.length;
    const steps = Math.min(room.steps, Math.floor(room.lookups / MAX_LOOKUPS_PER_STEP));
    const end = hubsBefore(picker, turn + Math.min(steps, HUB_LEAD_STEPS));
    const hubs = picker.hubs.values.subarray(hubsBefore(picker, turn), end);
    return [...hubs, ...this.lookahead.wanted(turn, { ...room, steps })];
  }

  save(): { state: PlusState; log: Uint8Array } {
    const added = this.logged.map((column, i) => bytesOf(column.view(this.savedLengths[i])));
    this.savedLengths = this.logged.map((column) => column.length);
    return {
      state: { walkers: this.walkers.map((walker) => walker.save()), ...this.picker.state },
      log: added.some((bytes) => bytes.length > 0) ? pack(added) : new Uint8Array(0),
    };
  }

  replay(log: Uint8Array): void {
    const added: Uint8Array[] = unpack(log);
    for (const [i, column] of this.logged.entries()) column.append(new Int32Array(aligned(added[i])));
    // A restore goes log by log and gives way in between, which a step cannot.
    this.picker.catchUp();
    this.savedLengths = this.logged.map((column) => column.length);
  }

  load({ walkers, ...picker }: PlusState): void {
    this.walkers = walkers.map((state) => new Walker(state));
    this.picker.state = picker;
  }

  sample(): PlusSample {
    const { picker, lists, starts } = this;
    const trail = this.trail.view();
    const sure = new Uint8Array(lists.lookups);
    const mark = (key: number, walkers: number): void => {
      if (lists.isUsed(key)) sure[lists.lookupIndex(key)] |= walkers;
    };
    for (const key of starts) mark(key, EVERY_WALKER);
    picker.markSure(hubsBefore(picker, trail.length), mark);
    const paths = this.walkers.map((_, walker) => {
      const keys = [starts[walker % starts.length]];
      for (let turn = walker; turn < trail.length; turn += WALKER_COUNT) keys.push(trail[turn]);
      return Int32Array.from(
        keys.filter((key) => key !== PASSED && lists.isUsed(key)),
        (key) => lists.lookupIndex(key),
      );
    });
    const jumps = this.jumps?.sample(trail);
    return { paths, minBurnIn: picker.minBurnIn(trail.length), sure, ...(jumps && { jumps }) };
  }

  /** The hubs to look up before the next turn. */
  private dueHubs(): Int32Array {
    const { picker, trail } = this;
    return picker.hubs.values.subarray(
      hubsBefore(picker, trail.length),
      hubsBefore(picker, trail.length + 1),
    );
  }

  private openAll(hubs: Int32Array, gate: Gate): boolean {
    return hubs.every((key) => gate.open(key));
  }

  private move(gate: Gate): boolean {
    const walker = this.walkers[this.trail.length % WALKER_COUNT];
    const { jumping } = walker;
    if (!walker.step(this.lists, gate, this.exitsOf)) return false;
    if (walker.jumping !== jumping) this.jumps?.turns.push(this.trail.length);
    this.trail.push(walker.here);
    return true;
  }

  /** No list names an account that has not been looked up, and neither a draw nor a way out of a celebrity is likely to bring one. */
  private isFinished(): boolean {
    const { lists, trail } = this;
    if (lists.frontierSize > 0) return false;
    if (this.jumps) return this.jumps.isExhausted(trail.view());
    return lists.unreadable['too-large'] === 0 || trail.length >= MAX_ESCAPE_STEPS;
  }
}
