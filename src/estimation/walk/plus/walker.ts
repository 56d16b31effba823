import { Random } from '../../../graph/random.js';
import { jumpChance, stayChance } from '../../evidence/jumps.js';
import type { ListStore } from '../lists/list-store.js';
import type { Gate } from '../sampler.js';

export interface WalkerState {
  readonly random: readonly number[];
  /** −1 before the first step, and after a jump. */
  readonly previous: number;
  readonly here: number;
  /** The accounts that it has been on, while they are few. Absent in format 1. */
  readonly pocket?: readonly number[] | null;
  /** Absent for a walker that cannot draw random accounts. */
  readonly jumping?: Jumping;
}

interface Jumping {
  readonly alpha: number;
  /** Its stream of draws, and how many it has taken. */
  readonly stream: number;
  readonly count: number;
}

/** Some neighbours of a celebrity, and none for any other account. */
export type Exits = (key: number) => readonly number[];

/** Until a walker has been on this many listed accounts in one piece, it may be shut in by celebrities. */
const POCKET_SIZE = 6;

/**
 * A walk that does not turn back unless it must: at a node of degree 1, or at a dead end, which is a node
 * whose list is unreadable or omits the node before. In the long run it crosses all edges equally often.
 * Where random accounts can be drawn, it now and then jumps to one. Where they cannot, a walker that may be shut in
 * leaves a celebrity for one of its neighbours, and its steps until then do not count.
 */
export class Walker {
  here: number;
  jumping?: Jumping;
  private previous: number;
  private pocket: readonly number[] | null;
  private readonly random: Random;
  private readonly draw = new Random(0);

  constructor({ random, previous, here, pocket = null, jumping }: WalkerState) {
    this.jumping = jumping;
    this.pocket = pocket;
    this.random = Random.restore(random);
    this.previous = previous;
    this.here = here;
  }

  static startingAt(key: number, random: Random, jumping?: Jumping): Walker {
    return new Walker({
      random: random.save(),
      previous: -1,
      here: key,
      pocket: jumping ? null : [],
      jumping,
    });
  }

  /** False, with nothing changed, when the gate does not open the next list. */
  step(lists: ListStore, gate: Gate, exitsOf?: Exits): boolean {
    this.draw.copyFrom(this.random);
    if (this.jumping && this.choosesJump(lists, this.jumping.alpha)) return this.jump(gate, this.jumping);
    const exits = (this.pocket && exitsOf?.(this.here)) || [];
    const next = exits.length > 0 ? exits[this.draw.below(exits.length)] : this.choose(lists);
    if (!gate.open(next)) return false;
    // After leaving a celebrity there is no step to turn back along.
    this.previous = exits.length > 0 && lists.degree(next) > 0 ? -1 : this.here;
    if (this.pocket && lists.isReadable(next))
      this.pocket = exits.length > 0 ? [] : pocketAfter(this.pocket, next);
    this.here = next;
    this.random.copyFrom(this.draw);
    return true;
  }

  save(): WalkerState {
    const { previous, here, pocket, jumping } = this;
    return { random: this.random.save(), previous, here, pocket, ...(jumping && { jumping }) };
  }

  private choosesJump(lists: ListStore, alpha: number): boolean {
    const { here, previous, draw } = this;
    const degree = lists.degree(here);
    if (previous < 0) return draw.next() >= stayChance(degree, alpha);
    return lists.includes(here, previous) && draw.next() < jumpChance(degree, alpha);
  }

  private jump(gate: Gate, jumping: Jumping): boolean {
    const next = gate.draw(jumping.stream, jumping.count);
    if (next < 0 || !gate.open(next)) return false;
    this.jumping = { ...jumping, count: jumping.count + 1 };
    this.previous = -1;
    this.here = next;
    this.random.copyFrom(this.draw);
    return true;
  }

  private choose(lists: ListStore): number {
    const { here, previous, draw } = this;
    const degree = lists.degree(here);
    if (previous < 0) return lists.neighborAt(here, draw.below(degree));
    if (degree === 1 || !lists.includes(here, previous)) return previous;
    const next = lists.neighborAt(here, draw.below(degree - 1));
    return next === previous ? lists.neighborAt(here, degree - 1) : next;
  }
}

function pocketAfter(pocket: readonly number[], key: number): readonly number[] | null {
  if (pocket.includes(key)) return pocket;
  return pocket.length + 1 < POCKET_SIZE ? [...pocket, key] : null;
}
