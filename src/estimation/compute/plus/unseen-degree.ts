import type { Estimates } from '../../estimates.js';
import type { PlusSample } from '../../evidence/plus-sample.js';
import type { Measurement } from '../report/findings.js';
import type { RankedGraph } from './ranked-graph.js';

/**
 * The largest degree that an account which has not been looked up could plausibly have.
 *
 * If t of the frame's N places were tried, an account of degree d has about d · t / N of its neighbours among the
 * drawn accounts, and that number is Poisson. So if no such account is named by more than c drawn ones, the bound is
 * N / t times the upper 95% limit of a Poisson mean that gave c. For c = 0 that is 3N / t.
 */
export function unseenDegreeBound(
  { paths, jumps }: PlusSample,
  graph: RankedGraph,
  { degreeSum, meanDegree }: Measurement,
): Estimates['draws'] {
  if (!jumps) return undefined;
  const drawn = [
    ...jumps.pilot.lookups,
    ...jumps.steps.flatMap((steps, walker) => [...steps].map((step) => paths[walker][step])),
  ].map((lookup) => graph.rankOf[lookup]);
  const names = new Int32Array(graph.nodeCount);
  let most = 0;
  for (const node of drawn) {
    for (let i = graph.offsets[node]; i < graph.offsets[node + 1]; i++) {
      if (graph.targets[i] >= graph.lookupCount) most = Math.max(most, ++names[graph.targets[i]]);
    }
  }
  const tried = jumps.tried.reduce(
    (sum, own) => own.reduce((all, each) => all + each, sum),
    jumps.pilot.tried,
  );
  const perDraw = jumps.places
    ? jumps.places / tried
    : degreeSum / meanDegree / drawn.filter((node) => graph.degrees[node] > 0).length;
  const bound = jumps.isExhausted ? 0 : Math.ceil(poissonLimit(most) * perDraw);
  return { accounts: drawn.length, largestUnseenDegree: Number.isFinite(bound) ? bound : null };
}

/** By Wilson and Hilferty's approximation, which is within 1%. */
function poissonLimit(count: number): number {
  const shape = count + 1;
  return shape * (1 - 1 / (9 * shape) + 1.645 / (3 * Math.sqrt(shape))) ** 3;
}
