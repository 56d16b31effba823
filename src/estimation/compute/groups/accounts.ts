import { neighborsOf } from '../../../graph/graph.js';
import type { Grouping } from './grouping.js';
import { HUB, type WeightedSample } from './sample.js';

/** How much of something each group, or each pair of groups, holds in one measurement. */
export interface Amounts {
  readonly amounts: Float64Array;
  /** What one sampled account typically adds: Σ x² / Σ x over the sampled ones. It is 0 if all was counted. */
  readonly unit: number;
}

/**
 * The number of accounts in each group, in each measurement. The hubs and their neighbours are counted, and the
 * weighted lookups stand for the rest: N_g = |A ∩ g| + Σ w(v) over the lookups v of g outside A. Imputed accounts
 * are taken to be like that rest.
 */
export function accountsByGroup(
  { lists, weights, roles }: WeightedSample,
  { values, groupOf, coversNeighbors }: Grouping,
): Amounts[] {
  const isCounted = new Uint8Array(lists.nodeCount);
  roles.forEach((role, node) => {
    if (role !== HUB || !coversNeighbors) return;
    isCounted[node] = 1;
    for (const other of neighborsOf(lists, node)) isCounted[other] = 1;
  });
  const counted = new Float64Array(values.length);
  for (let node = 0; node < lists.nodeCount; node++) counted[groupOf[node]] += isCounted[node];

  return weights.map(({ ofLookup, imputed }) => {
    const rest = new Float64Array(values.length);
    let [sum, squares] = [0, 0];
    ofLookup.forEach((weight, node) => {
      if (isCounted[node]) return;
      rest[groupOf[node]] += weight;
      sum += weight;
      squares += weight ** 2;
    });
    const scale = sum > 0 ? 1 + imputed / sum : 0;
    // If no lookup is in the rest, it may still hold as much as one of them stands for.
    const unit = sum > 0 ? (scale * squares) / sum : ofLookup.reduce((most, each) => Math.max(most, each), 0);
    return { amounts: counted.map((count, group) => count + scale * rest[group]), unit };
  });
}
