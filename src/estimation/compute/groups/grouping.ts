import { degreeOf, neighborsOf } from '../../../graph/graph.js';
import { FIRST_VALUE, type LabelColumn, UNTOLD } from '../../evidence/labels.js';
import { inValueOrder } from '../../statistics/document.js';
import { standardError } from '../report/jackknife.js';
import { weightedSum } from '../report/sums.js';
import type { WeightedSample } from './sample.js';

/** How one label divides the accounts. */
export interface Grouping {
  /** In order, and then null for the accounts that have no value. */
  readonly values: readonly (string | null)[];
  /** By node, its place in `values`. */
  readonly groupOf: Uint8Array;
  /** False when only the looked-up accounts were labelled. `groupOf` then says nothing of the others. */
  readonly coversNeighbors: boolean;
}

/** How many standard errors, or accounts, the neighbours may be missing by beyond the looked-up accounts. */
const ALLOWED_EXCESS = 3;

export function groupingOf(column: LabelColumn, sample: WeightedSample, replicates: number): Grouping {
  const { nodeOf, nodeCount, readable } = sample.lists;
  const values = inValueOrder(column.values);
  const places = column.values.map((value) => values.indexOf(value));
  const missing = values.length - 1;
  const groupOf = new Uint8Array(nodeCount).fill(missing);
  let [isAnyUntold, isAnyValued] = [false, false];
  nodeOf.forEach((node, key) => {
    const code = column.codes[key] ?? UNTOLD;
    if (node >= 0 && code >= FIRST_VALUE) groupOf[node] = places[code - FIRST_VALUE];
    if (node < readable.length) return;
    isAnyUntold ||= code === UNTOLD;
    isAnyValued ||= code >= FIRST_VALUE;
  });
  const isAnyLookupMissing = readable.some((isListed, node) => isListed && groupOf[node] === missing);
  const coversNeighbors =
    nodeCount === readable.length ||
    (isAnyValued &&
      (isAnyLookupMissing || !isAnyUntold) &&
      !areNeighborsLessLabelled(sample, (node) => groupOf[node] === missing, replicates));
  return { values, groupOf, coversNeighbors };
}

/**
 * The share of link ends that have no value can be estimated from the looked-up accounts, or from their neighbours.
 * The two agree unless having a label depends on having been looked up.
 */
function areNeighborsLessLabelled(
  { lists, weights }: WeightedSample,
  isMissing: (node: number) => boolean,
  replicates: number,
): boolean {
  const excesses = Float64Array.from(lists.readable, (_, node) => {
    const missing = neighborsOf(lists, node).reduce((sum, other) => sum + Number(isMissing(other)), 0);
    return missing - (isMissing(node) ? degreeOf(lists, node) : 0);
  });
  const [excess, ...leftOut] = weights
    .slice(0, 1 + replicates)
    .map(
      ({ ofLookup }) =>
        weightedSum(ofLookup, (node) => excesses[node]) /
        weightedSum(ofLookup, (node) => degreeOf(lists, node)),
    );
  return excess > ALLOWED_EXCESS * ((standardError(leftOut) || 0) + 1 / lists.readable.length);
}
