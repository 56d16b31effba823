import { IN, MUTUAL, OUT } from '../../../graph/lookup.js';
import { directionIn, FIRST_CONNECTED_TRIAD, TRIADS, triadOf } from '../../../motifs/triads.js';
import type { Measurement } from './findings.js';
import { sumOf, weightedSum } from './sums.js';

const [EMPTY, ONE_ARC, ONE_MUTUAL] = [0, 1, 2];

/** For each type, the directions of its links from each node to the next two. */
const CORNERS = TRIADS.map((triad) =>
  [0, 1, 2].map((node) => [1, 2].map((ahead) => directionIn(triad, node, (node + ahead) % 3))),
);

/**
 * The count of each type over the sum of degrees. Every two links of an account make an open triad unless they
 * are a corner of a triangle, and every link makes a triad with each of the other accounts.
 */
export function triadDensities(
  { accounts, triangles, degreeSum, meanDegree }: Measurement,
  isExact = false,
): number[] {
  const { directed, weights } = accounts;
  if (!directed) return TRIADS.map(() => Number.NaN);
  const degrees = new Map([
    [OUT, directed.outOnly],
    [IN, directed.inOnly],
    [MUTUAL, directed.mutual],
  ]);
  const densities = Array.from(triangles);
  for (const [first, a] of degrees) {
    for (const [second, b] of degrees) {
      const pairs = weightedSum(weights, (node) => a[node] * (b[node] - Number(first === second)));
      densities[triadOf(first, second, 0)] += pairs / 2;
    }
  }
  triangles.forEach((density, type) => {
    if (density !== 0)
      for (const [first, second] of CORNERS[type]) densities[triadOf(first, second, 0)] -= density;
  });

  const nodes = degreeSum / meanDegree;
  const mutualShare = weightedSum(weights, (node) => directed.mutual[node]);
  densities[ONE_ARC] = ((1 - mutualShare) / 2) * (nodes - 2);
  densities[ONE_MUTUAL] = (mutualShare / 2) * (nodes - 2);
  for (let type = FIRST_CONNECTED_TRIAD; type < TRIADS.length; type++) {
    for (const [link] of CORNERS[type])
      if (link) densities[link === MUTUAL ? ONE_MUTUAL : ONE_ARC] -= densities[type];
  }
  densities[EMPTY] = (nodes * (nodes - 1) * (nodes - 2)) / 6 / degreeSum - sumOf(densities.slice(ONE_ARC));
  return densities.map((density) =>
    Math.max(0, isExact ? Math.round(density * degreeSum) / degreeSum : density),
  );
}
