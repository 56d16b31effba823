import { sizeOf } from '../../../motifs/small-graph.js';
import { WALKER_COUNT } from '../../evidence/plus-sample.js';
import type { Note } from '../../statistics/figure.js';
import type { Allowance } from '../report/findings.js';
import { weightedSum } from '../report/sums.js';
import type { Knowers } from './known.js';
import type { RankedGraph } from './ranked-graph.js';
import type { Totals } from './totals.js';
import type { DrawnSample } from './unseen-degree.js';

/** The next record is a little larger than the last. */
const RECORD_FACTOR = 1.5;
const NARROW_FIND_FACTOR = 2;
/** Among many accounts, some are named by this many draws through chance alone. */
const CHANCE_NAMINGS = 2;

const NOTES = {
  record: {
    code: 'unseen-hubs',
    text: `For hubs that no walker met, ${RECORD_FACTOR} times the heaviest sampled account's share of the stars was added as a relative error.`,
  },
  narrow: {
    code: 'narrowly-found-hubs',
    text: `Hubs that few walkers came near could as well have been missed, so ${NARROW_FIND_FACTOR} times the standard error of their share of the stars, under a bootstrap of the walkers, was added too.`,
  },
  drawn: {
    code: 'undrawn-hub',
    text: 'The intervals allow for one more hub, no larger than the largest found, weighted by the chance that no random account names it, or for a larger one that several do name. They do not allow in full for an account as large as the bound on unseen degree.',
  },
} satisfies Record<string, Note>;

/**
 * Where degrees have a heavy tail, most walks miss some of the largest accounts, and then show too little spread. Gives
 * the allowances for that in a count of k-node motifs. An account's part in the count is taken as its share of the stars,
 * d^(k − 1) / Σ d^(k − 1).
 */
export function unseenHubAllowances(
  { accounts: { weights, degrees }, frequency }: Totals,
  graph: RankedGraph,
  knowers: Knowers,
  drawn: DrawnSample | undefined,
): (k: number) => Allowance[] {
  const missVariances = missVariancesOf(graph, knowers);
  const largest = degrees.reduce(
    (most, degree, node) => (weights[node] > 0 ? Math.max(most, degree) : most),
    0,
  );
  return (k) => {
    const stars = weightedSum(weights, (node) => degrees[node] ** (k - 1)) / frequency;
    const shareOf = (degree: number): number => degree ** (k - 1) / stars;
    let record = 0;
    for (let node = 0; node < graph.readableCount; node++)
      record = Math.max(record, (weights[node] / frequency - 1) * shareOf(degrees[node]));
    const narrow = Math.sqrt(weightedSum(missVariances, (node) => shareOf(degrees[node]) ** 2));
    const above = (note: Note, error: number): Allowance => ({ note, below: 0, above: error || 0 });
    const allowances = [
      above(NOTES.record, RECORD_FACTOR * record),
      above(NOTES.narrow, NARROW_FIND_FACTOR * narrow),
    ];
    if (!drawn) return allowances;
    // The product d^(k − 1) · exp(−d / spacing) is greatest at d = (k − 1) · spacing.
    const { spacing, mostNamings } = drawn;
    const unnamed = Math.min(largest, (k - 1) * spacing);
    const named = Math.max(0, mostNamings - CHANCE_NAMINGS) * spacing;
    return [
      ...allowances,
      above(NOTES.drawn, Math.max(shareOf(unnamed) * Math.exp(-unnamed / spacing), shareOf(named))),
    ];
  };
}

/**
 * If n of the 8 walkers were on an account or next to it, 8 walkers drawn from them would all miss it with chance
 * q = (1 − n / 8)⁸. Gives q / (1 − q)² for each, the variance of a Horvitz–Thompson weight for being found.
 */
function missVariancesOf(
  { readableCount, offsets, linksEnd, targets }: RankedGraph,
  { visitors }: Knowers,
): Float64Array {
  return Float64Array.from({ length: readableCount }, (_, node) => {
    let near = visitors[node];
    for (let i = offsets[node]; i < linksEnd[node]; i++) near |= visitors[targets[i]];
    const missed = (1 - Math.max(1, sizeOf(near)) / WALKER_COUNT) ** WALKER_COUNT;
    return missed / (1 - missed) ** 2;
  });
}
