import { Column } from '../lists/column.js';
import type { ListStore } from '../lists/list-store.js';
import { Panels } from './panels.js';

/** One vote says little, as most nodes with one vote are small. */
const MIN_VOTES = 2;

/**
 * Guesses which nodes are hubs, from just the lists that it is given to read. Each of those votes for every
 * node that it names. The guesses depend on the order of reading, and not on the values of keys.
 */
export class Hunter {
  /** Keys, in order of reading. */
  private readonly voters = new Column();
  /** Keys, in order of their first vote. */
  private readonly named = new Column();
  /** By key. */
  private readonly votes = new Column();
  private readonly isRead = new Column();
  private readonly panels = new Panels();

  constructor(private readonly lists: ListStore) {}

  /** The list must have been looked up. A second reading changes nothing. */
  read(key: number): void {
    const { keyCount } = this.lists.snapshot();
    this.votes.growTo(keyCount);
    this.isRead.growTo(keyCount);
    if (this.isRead.values[key]) return;
    this.isRead.values[key] = 1;
    this.voters.push(key);
    const list = this.lists.listOf(key);
    for (const other of list) if (this.votes.values[other]++ === 0) this.named.push(other);
    this.panels.seat(key, list, keyCount);
  }

  /**
   * Unread nodes, best first, from two rankings in turn. One favours many votes, and finds the hubs of the
   * explored part. The other favours voters that are strangers to each other, and finds those beyond it.
   */
  pick(count: number): number[] {
    const votes = this.votes.values;
    const isRead = this.isRead.values;
    const repeated = this.named.view().filter((key) => votes[key] >= MIN_VOTES && !isRead[key]);
    const candidates = repeated.length >= count ? repeated : this.named.view().filter((key) => !isRead[key]);
    const { sums, squares } = this.weighVotes();
    const rankings = [
      best(candidates, count, (key) => squares[key]),
      best(candidates, count, (key) => (sums[key] / votes[key]) * this.panels.strangers(key)),
    ];
    const picked = new Set<number>();
    const taken = [0, 0];
    while (picked.size < rankings[0].length) {
      const turn = picked.size % 2;
      picked.add(rankings[turn][taken[turn]++]);
    }
    return [...picked];
  }

  /**
   * A vote weighs about the voter's degree over its own votes. Where few of a voter's neighbours have been
   * read, its vote stands for many that have not been cast. Gives the sums of weights and of squares, by key.
   */
  private weighVotes(): { sums: Float32Array; squares: Float32Array } {
    const sums = new Float32Array(this.votes.length);
    const squares = new Float32Array(this.votes.length);
    for (const voter of this.voters.view()) {
      const list = this.lists.listOf(voter);
      const weight = (list.length + 2) / (this.votes.values[voter] + 0.5);
      for (let i = 0; i < list.length; i++) {
        sums[list[i]] += weight;
        squares[list[i]] += weight * weight;
      }
    }
    return { sums, squares };
  }
}

/** The keys with the highest scores, best first. Ties keep their order. */
function best(keys: Int32Array, count: number, scoreOf: (key: number) => number): number[] {
  const scores = new Float32Array(keys.length);
  for (let i = 0; i < keys.length; i++) scores[i] = scoreOf(keys[i]);
  const least = scores.toSorted()[Math.max(0, keys.length - count)];
  const places: number[] = [];
  for (let i = 0; i < keys.length; i++) if (scores[i] >= least) places.push(i);
  return places
    .sort((a, b) => scores[b] - scores[a])
    .slice(0, count)
    .map((place) => keys[place]);
}
