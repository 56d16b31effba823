import { neighborsOf } from '../../../graph/graph.js';
import { sumOf } from '../report/sums.js';
import type { Grouping } from './grouping.js';
import { CELEBRITY, type WeightedSample } from './sample.js';

/** How much of something each group, or each pair of groups, holds in one measurement. */
export interface Amounts {
  readonly amounts: Float64Array;
  /** What one sampled account typically adds: Σ x² / Σ x over the sampled ones. It is 0 if all was counted. */
  readonly unit: number;
}

/**
 * The number of accounts in each group, in each measurement. The set A of the hubs and their neighbours is counted, and
 * the weighted lookups stand for the rest, R:
 *
 *     N_g = |A ∩ g| + Σ w(v) + β · (L_g − Σ w(v) · d(v)), with both sums over the lookups v in R ∩ g.
 *
 * L_g is the weighted number of list entries that name accounts of R ∩ g. It estimates the same total of degrees as
 * the last sum, from many more labels, so the bracket has mean 0 and cancels part of the first sum's error. β is
 * the slope of 1 on d over the lookups in R. Imputed accounts are taken to be like R.
 */
export function accountsByGroup(sample: WeightedSample, grouping: Grouping): Amounts[] {
  const { lists, weights, roles } = sample;
  const { values, groupOf, coversNeighbors } = grouping;
  const isCounted = new Uint8Array(lists.nodeCount);
  roles.forEach((role, node) => {
    if (!coversNeighbors || role === 0) return;
    isCounted[node] = 1;
    for (const other of neighborsOf(lists, node)) isCounted[other] = 1;
  });
  const counted = new Float64Array(values.length);
  for (let node = 0; node < lists.nodeCount; node++) counted[groupOf[node]] += isCounted[node];
  const rest = [...roles.keys()].filter((node) => !isCounted[node]);
  const degrees = rest.map(
    (node) => neighborsOf(lists, node).filter((other) => roles[other] !== CELEBRITY).length,
  );
  const named = coversNeighbors ? namedInRest(sample, grouping, isCounted) : [];
  const moment = (power: number): number =>
    sumOf(rest.map((node, i) => weights[0].ofLookup[node] ** 2 * degrees[i] ** power));
  const slope = (coversNeighbors && moment(1) / moment(2)) || 0;

  return weights.map(({ ofLookup, imputed }) => {
    const amounts = new Float64Array(values.length);
    rest.forEach((node, i) => {
      amounts[groupOf[node]] += ofLookup[node] * (1 - slope * degrees[i]);
    });
    for (const { node, group, count } of named) amounts[group] += slope * ofLookup[node] * count;
    const sum = sumOf(rest.map((node) => ofLookup[node]));
    const scale = sum > 0 ? 1 + imputed / sum : 0;
    // If no lookup is in the rest, it may still hold as much as one of them stands for.
    const unit =
      sum > 0
        ? (scale * sumOf(rest.map((node, i) => (ofLookup[node] * (1 - slope * degrees[i])) ** 2))) / sum
        : ofLookup.reduce((most, each) => Math.max(most, each), 0);
    return { amounts: counted.map((count, group) => count + scale * Math.max(0, amounts[group])), unit };
  });
}

/** How many accounts of each group each list names, among those that are not counted. */
function namedInRest(
  { lists, roles }: WeightedSample,
  { values, groupOf }: Grouping,
  isCounted: Uint8Array,
): { node: number; group: number; count: number }[] {
  const counts = new Uint32Array(values.length);
  return [...roles.keys()].flatMap((node) => {
    counts.fill(0);
    for (const other of neighborsOf(lists, node)) if (!isCounted[other]) counts[groupOf[other]]++;
    return [...counts.keys()].flatMap((group) =>
      counts[group] > 0 ? [{ node, group, count: counts[group] }] : [],
    );
  });
}
