import { Random } from '../../graph/random.js';
import { WALKER_COUNT } from '../evidence/plus-sample.js';
import { Column, FloatColumn } from './lists/column.js';

/** Each walker has a stream of draws of its own, numbered as the walkers are. This one gives the starts. */
export const PILOT_STREAM = WALKER_COUNT;

/** Batches take the random streams from here down. */
const FIRST_SEED_STREAM = -16;
const SEED_LIMIT = 2 ** 31;

/** A `Draw` by key, without the accounts that its counts show to have no link. Checkpoints hold these, in order. */
export interface Batch {
  readonly stream: number;
  readonly keys: readonly number[];
  readonly tried: number;
  readonly places: number | null;
}

class Stream {
  readonly keys = new Column();
  /** For each account, how many places of the frame were tried for it. */
  readonly tried = new FloatColumn();
  batchCount = 0;
  /** The places tried by batches that brought nothing, which are put down to the next that does. */
  triedInVain = 0;
}

/**
 * The random accounts of a crawl. A stream's batches have fixed seeds and come one after another, so its
 * accounts do not depend on when they arrive.
 */
export class Draws {
  /** The streams that have been asked for an account beyond their last batch. */
  readonly wanted = new Set<number>();
  /** How many batches in a row have brought nothing. A restored crawl counts afresh. */
  emptyRun = 0;
  /** How many places the frame had at the first draw, if it says. */
  places: number | null = null;
  /** Whether the frame has had more places since. */
  hasGrown = false;
  /** Whether a batch of the pilot's could try no place at all. */
  wasClosedToPilot = false;
  private readonly streams = Array.from({ length: PILOT_STREAM + 1 }, () => new Stream());
  private unsaved: Batch[] = [];

  constructor(private readonly seed: number) {}

  /** The key of a stream's account, or −1 if it has yet to be drawn. */
  keyAt(stream: number, index: number): number {
    const { keys } = this.streams[stream];
    if (index < keys.length) return keys.values[index];
    this.wanted.add(stream);
    return -1;
  }

  keysOf(stream: number): Int32Array {
    return this.streams[stream].keys.view();
  }

  batchCountOf(stream: number): number {
    return this.streams[stream].batchCount;
  }

  /** How many places were tried for each of a stream's first accounts. */
  triedFor(stream: number, count: number): Float64Array {
    return this.streams[stream].tried.values.slice(0, count);
  }

  nextSeedOf(stream: number): number {
    const batch = this.streams[stream].batchCount * this.streams.length + stream;
    return new Random(this.seed, FIRST_SEED_STREAM - batch).below(SEED_LIMIT);
  }

  add(batch: Batch): void {
    const stream = this.streams[batch.stream];
    const { length } = batch.keys;
    if (batch.stream === PILOT_STREAM) {
      this.places ??= batch.places;
      this.wasClosedToPilot ||= batch.tried === 0;
    }
    // A try finds a given account with a chance of 1 / places, so in a frame that has grown it is worth less than one.
    const worth = this.places && batch.places ? this.places / batch.places : 1;
    this.hasGrown ||= worth < 1;
    stream.batchCount++;
    stream.triedInVain += worth * batch.tried;
    stream.keys.append(batch.keys);
    stream.tried.append(batch.keys.map(() => stream.triedInVain / length));
    if (length > 0) stream.triedInVain = 0;
    this.emptyRun = length > 0 ? 0 : this.emptyRun + 1;
    this.wanted.delete(batch.stream);
    this.unsaved.push(batch);
  }

  takeChanges(): Batch[] {
    return this.unsaved.splice(0);
  }

  replay(batches: readonly Batch[]): void {
    for (const batch of batches) this.add(batch);
    this.unsaved = [];
    this.emptyRun = 0;
  }
}
