import { type Crossings, noCrossings } from './crossings.js';

/** What some steps say of the network. Each slot of the reading has as its mean the total times `frequency`. */
export interface Tally extends Readonly<Crossings> {
  readonly reading: Float64Array;
}

/** One independent replicate, which is one walker's steps. */
export interface Fold {
  readonly blocks: readonly Tally[];
  /** For each readable node, a weight whose mean is the blocks' frequency. */
  readonly nodeWeights: Float64Array;
}

export function sumTallies(tallies: readonly Tally[]): Tally {
  const sum = { ...noCrossings(), reading: new Float64Array(tallies[0].reading.length) };
  for (const tally of tallies) {
    sum.frequency += tally.frequency;
    sum.collisions += tally.collisions;
    sum.entries += tally.entries;
    sum.unreadable += tally.unreadable;
    for (let slot = 0; slot < sum.reading.length; slot++) sum.reading[slot] += tally.reading[slot];
  }
  return sum;
}

/** The share of list entries that lead to unreadable nodes. */
export function unreadableShare({ unreadable, entries }: Crossings): number {
  return unreadable / Math.max(1, entries);
}
