import type { UnreadableReason } from '../../graph/lookup.js';
import type { WalkProgress } from '../estimates.js';
import type { Evidence } from '../evidence/evidence.js';
import { methodOf } from '../methods.js';
import { type Budget, type CrawlPlan, jumpsIn } from '../plan.js';
import { Celebrities } from './celebrities.js';
import { Draws } from './draws.js';
import { LabelStore } from './labels.js';
import { ListStore } from './lists/list-store.js';
import { Pilot } from './pilot.js';
import { Profiles } from './profiles.js';
import type { Gate, Sampler } from './sampler.js';

export type EndReason = 'lookups' | 'steps' | 'exhausted';

export type EngineOutcome =
  /** The key is −1 when it waits for a draw, or for the answer to a query. */
  | { readonly kind: 'waiting'; readonly key: number }
  | { readonly kind: 'yielded' }
  | { readonly kind: 'ended'; readonly reason: EndReason }
  /** The frame gives no account, or none with a link. */
  | { readonly kind: 'bad-frame' }
  | { readonly kind: 'bad-start'; readonly key: number; readonly reason: UnreadableReason | 'no-neighbors' };

export interface EngineState {
  steps: number;
  /** The step that made the latest lookup. */
  lastLookupStep: number;
  exhausted: boolean;
}

/**
 * A walk crosses a given edge about once in as many steps as its lists have entries. After ten times that
 * with no new account, what is left is out of reach. The floor gives a tiny graph enough steps to be measured.
 */
const IDLE_STEPS_PER_ENTRY = 10;
const MIN_IDLE_STEPS = 200_000;
/** After this many turns with no lookup, the unused lists are not on any walker's way. */
const MAX_IDLE_TURNS = 400;
/** After this many draws in a row with no account, the frame is taken to be empty. */
const MAX_EMPTY_DRAWS = 1000;
/** The key of no account. */
const NO_START = 2 ** 31 - 1;

/** Runs a method's sampler over integer keys, counts its lookups, and applies the budget. */
export class Engine implements Gate {
  readonly lists = new ListStore();
  readonly profiles = new Profiles();
  readonly celebrities = new Celebrities(this.lists, this.profiles);
  readonly labels = new LabelStore();
  readonly draws: Draws;
  readonly pilot: Pilot;
  readonly state: EngineState = { steps: 0, lastLookupStep: 0, exhausted: false };
  private budget: Budget = { lookups: 0 };
  private missing = -1;
  private made: Sampler | undefined;

  constructor(readonly plan: CrawlPlan<number>) {
    this.draws = new Draws(plan.seed);
    this.pilot = new Pilot(plan, this.draws, this.lists);
  }

  /** Until the pilot has found the starts, it is one that has nothing to save and takes no step. */
  get sampler(): Sampler {
    if (this.made) return this.made;
    const sampler = methodOf(this.plan.method).createSampler(this.settlePlan(), this);
    if (this.hasStarts) this.made = sampler;
    return sampler;
  }

  /** False while the pilot goes on, when there is no walk to save. */
  get hasStarts(): boolean {
    const { plan, pilot } = this;
    return !plan.frame || (pilot.isDone && (pilot.linked.length > 0 || plan.start.length > 0));
  }

  get progress(): WalkProgress {
    const unreadable = Object.values(this.lists.unreadable).reduce((sum, count) => sum + count);
    return { steps: this.state.steps, lookups: this.lists.lookups, unreadable };
  }

  /** False once the next step has made a lookup. */
  get isBetweenSteps(): boolean {
    return this.state.lastLookupStep < this.state.steps;
  }

  advance(budget: Budget, maxSteps: number): EngineOutcome {
    this.budget = budget;
    this.state.exhausted = false;
    const outcome = this.openStarts() ?? this.walk(budget, maxSteps);
    // Estimates rest on the answers, so the walk neither rests nor ends without them.
    const isUnanswered =
      this.profiles.pending.size > 0 && (outcome.kind === 'ended' || outcome.kind === 'yielded');
    return isUnanswered ? { kind: 'waiting', key: -1 } : outcome;
  }

  /** Takes the steps that the supplied lists allow, passing over the walkers that wait, until none is unused. */
  drain(): void {
    const { state, lists, sampler, budget } = this;
    if (!this.hasStarts || !this.plan.start.every((key) => lists.isUsed(key) && lists.degree(key) > 0))
      return;
    for (let idleTurns = 0; lists.unusedCount > 0 && idleTurns < MAX_IDLE_TURNS; idleTurns++) {
      if (state.steps >= (budget.steps ?? Infinity) || this.isOutOfLookups) return;
      const { lookups } = lists;
      if (sampler.stepOrPass(this)) state.steps++;
      if (lists.lookups > lookups) idleTurns = 0;
    }
  }

  wanted(budget: Budget, limit: number): number[] {
    const { lists, state } = this;
    const lookups = (budget.lookups ?? Infinity) - lists.lookups;
    if (lookups <= 0) return [];
    const starts = this.plan.start.filter((key) => !lists.isUsed(key));
    let keys = starts.slice(0, lookups);
    const areStartsOpen = starts.length === 0 && !this.plan.start.some((key) => lists.degree(key) === 0);
    if (areStartsOpen && !this.hasStarts) keys = this.pilot.wanted().slice(0, lookups);
    else if (areStartsOpen) {
      const steps = Math.min(budget.steps ?? Infinity, this.lastIdleStep(budget)) - state.steps;
      if (steps <= 0) return [];
      if (limit === 1 && this.draws.wanted.size > 0) return [];
      if (limit === 1 && this.missing >= 0 && !lists.isSupplied(this.missing)) return [this.missing];
      keys = [
        this.missing,
        ...this.sampler.wanted({ lookups, steps, requests: budget.requestsLeft ?? Infinity }),
      ];
    }
    return [...new Set(keys)].filter((key) => key >= 0 && !lists.isSupplied(key)).slice(0, limit);
  }

  open(key: number): boolean {
    const { lists } = this;
    if (lists.isUsed(key)) return true;
    if (this.isOutOfLookups || !lists.isSupplied(key)) {
      this.missing = key;
      return false;
    }
    lists.use(key);
    this.celebrities.lookedUp(key, this.plan.paging);
    this.state.lastLookupStep = this.state.steps;
    return true;
  }

  draw(stream: number, index: number): number {
    const key = this.draws.keyAt(stream, index);
    if (key < 0) this.missing = -1;
    return key;
  }

  evidence(idOf: (key: number) => string = String): Evidence {
    const { start: _, ...plan } = this.settlePlan();
    const sample = this.sampler.sample();
    return {
      plan,
      ...(this.plan.frame && { drawn: this.pilot.drawn }),
      progress: this.progress,
      exhausted: this.state.exhausted,
      frontierSize: this.lists.frontierSize,
      lists: this.lists.snapshot(),
      unreadable: { ...this.lists.unreadable },
      celebrities: this.celebrities.evidence(idOf),
      labels: this.labels.snapshot(),
      sample,
    };
  }

  private get isOutOfLookups(): boolean {
    return this.lists.lookups >= (this.budget.lookups ?? Infinity);
  }

  /** The plan with the starts that the pilot found. If it gave up, and there is a start, the crawl draws no more. */
  private settlePlan(): CrawlPlan<number> {
    const { plan, lists, draws, pilot } = this;
    if (!plan.frame) return plan;
    // A restored crawl repeats its pilot here, over the lists that it used.
    pilot.run({ open: (key) => lists.isUsed(key), draw: (stream, index) => draws.keyAt(stream, index) });
    if (!this.hasStarts) return { ...plan, start: [NO_START] };
    const { frame: _, ...withoutDraws } = plan;
    if (!pilot.isComplete && plan.start.length > 0) return withoutDraws;
    return { ...plan, start: jumpsIn(plan) ? [...pilot.linked, ...plan.start] : [pilot.bestLinked()] };
  }

  private openStarts(): EngineOutcome | undefined {
    for (const key of this.plan.start) {
      if (!this.open(key)) return this.blocked();
      if (this.lists.degree(key) === 0) {
        return { kind: 'bad-start', key, reason: this.lists.whyUnreadable(key) ?? 'no-neighbors' };
      }
    }
    if (this.plan.frame && !this.pilot.run(this)) return this.blocked();
    return this.hasStarts ? undefined : { kind: 'bad-frame' };
  }

  private walk(budget: Budget, maxSteps: number): EngineOutcome {
    const { state, lists, sampler } = this;
    const stepLimit = budget.steps ?? Infinity;
    const smallestSize = this.plan.sizes[0];
    for (let taken = 0; ; taken++) {
      if (state.steps >= stepLimit) return { kind: 'ended', reason: 'steps' };
      const holdsNoMotif =
        lists.lookups < smallestSize &&
        lists.frontierSize === 0 &&
        this.celebrities.count === 0 &&
        !jumpsIn(this.plan);
      if (holdsNoMotif || state.steps >= this.lastIdleStep(budget)) return this.exhausted();
      if (taken >= maxSteps) return { kind: 'yielded' };
      if (this.profiles.pending.size > 0) return { kind: 'waiting', key: -1 };
      const result = sampler.step(this);
      if (result === 'busy' && maxSteps === Infinity) continue;
      if (result === 'busy') return { kind: 'yielded' };
      if (result !== 'stepped') return result === 'blocked' ? this.blocked() : this.exhausted();
      state.steps++;
    }
  }

  /** A job that asks only for steps gets them all, whether or not they find anything new. */
  private lastIdleStep(budget: Budget): number {
    if (budget.steps !== undefined && budget.lookups === undefined) return Infinity;
    return this.state.lastLookupStep + MIN_IDLE_STEPS + IDLE_STEPS_PER_ENTRY * this.lists.volume;
  }

  private blocked(): EngineOutcome {
    // The account to be drawn may be one that has been looked up, so only the draw can tell whether the lookups end here.
    if (this.missing < 0 && this.draws.wanted.size > 0)
      return this.draws.emptyRun < MAX_EMPTY_DRAWS || !this.hasStarts
        ? { kind: 'waiting', key: -1 }
        : { kind: 'bad-frame' };
    if (this.isOutOfLookups) return { kind: 'ended', reason: 'lookups' };
    return { kind: 'waiting', key: this.missing };
  }

  private exhausted(): EngineOutcome {
    this.state.exhausted = true;
    return { kind: 'ended', reason: 'exhausted' };
  }
}
