import { degreeOf } from '../../../graph/graph.js';
import type { CrawledLists } from '../../evidence/lists.js';
import type { Judge } from '../report/judge.js';

/** One measurement's weights. If the network's size is known, an account of weight 1 stands for itself alone. */
export interface Weights {
  /** By lookup. */
  readonly ofLookup: Float64Array;
  /** The followers of celebrities that no walk can reach. */
  readonly imputed: number;
  /** The celebrities' degrees, added up. */
  readonly celebrityLinks: number;
}

/** The looked-up accounts as a weighted sample of the network. */
export interface WeightedSample {
  readonly lists: CrawledLists;
  /** One for each of the judge's measurements. */
  readonly weights: readonly Weights[];
  /** By lookup, its `HUB`, `CELEBRITY` or 0. */
  readonly roles: Uint8Array;
}

/** A listed account so large that the crawl has found nearly all of its size. What its list shows is counted. */
export const HUB = 1;
export const CELEBRITY = 2;

/** The weights may stand for this many hubs for each one that was looked up. */
const MOST_PER_HUB = 1.1;

export function weightedSample(judge: Judge): WeightedSample {
  const { lists, lookups, unreadableShare } = judge.findings;
  const isSizeKnown = judge.measurements.every(({ degreeSum }) => degreeSum > 0);
  const weights = judge.measurements.map(({ accounts, degreeSum }): Weights => {
    const ofLookup = new Float64Array(lists.readable.length);
    let [imputed, celebrityLinks] = [0, 0];
    accounts.weights.forEach((share, index) => {
      const weight = share * (isSizeKnown ? degreeSum : 1) || 0;
      if (index >= lookups.length) imputed += weight;
      else ofLookup[lookups[index]] = weight;
      if (lists.readable[lookups[index]] === 0) celebrityLinks += weight * accounts.degrees[index];
    });
    return { ofLookup, imputed, celebrityLinks };
  });
  const { ofLookup } = weights[0];
  const least = isSizeKnown ? leastHubDegree(lists, ofLookup, 1 - unreadableShare) : Infinity;
  const roles = lists.readable.map((isListed, node) => {
    if (!isListed) return ofLookup[node] > 0 ? CELEBRITY : 0;
    return degreeOf(lists, node) >= least ? HUB : 0;
  });
  return { lists, weights, roles };
}

/**
 * The least degree from which on the lookups are nearly all that their weights stand for. Whether such an account was
 * looked up then hardly depends on where the walkers went, so its neighbours can be counted with no bias.
 */
function leastHubDegree(lists: CrawledLists, weights: Float64Array, readableShare: number): number {
  const degrees = Array.from(weights, (_, node) => degreeOf(lists, node));
  const order = [...weights.keys()]
    .filter((node) => degrees[node] > 0)
    .sort((a, b) => degrees[b] - degrees[a]);
  let [least, represented] = [Infinity, 0];
  order.forEach((node, rank) => {
    // A list that was only peeked at has no weight, and still is one of the lookups.
    represented += weights[node] * readableShare;
    const isLastOfDegree = degrees[order[rank + 1]] !== degrees[node];
    if (isLastOfDegree && represented <= MOST_PER_HUB * (rank + 1)) least = degrees[node];
  });
  return least;
}
