import type { Jumps } from '../../evidence/jumps.js';
import type { RankedGraph } from './ranked-graph.js';

/** What the random accounts that were looked up say of the accounts that were not. */
export interface DrawnSample {
  readonly accounts: number;
  /** One account in this many was drawn, so about d / `spacing` draws name an account of degree d. */
  readonly spacing: number;
  /** The most draws that name one account which has not been looked up. */
  readonly mostNamings: number;
}

/** `nodes` is the estimate of the accounts with links, for a frame that does not tell its size. */
export function drawnSampleOf(
  { pilot, steps, tried, places }: Jumps,
  paths: readonly Int32Array[],
  graph: RankedGraph,
  nodes: number,
): DrawnSample {
  const landings = steps.flatMap((own, walker) => Array.from(own, (step) => paths[walker][step]));
  const drawn = [...pilot.lookups, ...landings].map((lookup) => graph.rankOf[lookup]);
  const namings = new Int32Array(graph.nodeCount);
  let mostNamings = 0;
  for (const node of drawn) {
    for (let i = graph.offsets[node]; i < graph.offsets[node + 1]; i++) {
      if (graph.targets[i] >= graph.lookupCount)
        mostNamings = Math.max(mostNamings, ++namings[graph.targets[i]]);
    }
  }
  const allTried = tried.reduce((sum, own) => own.reduce((all, each) => all + each, sum), pilot.tried);
  const spacing = places ? places / allTried : nodes / drawn.filter((node) => graph.degrees[node] > 0).length;
  return { accounts: drawn.length, spacing, mostNamings };
}

/**
 * The largest degree that an account which has not been looked up could plausibly have. The number of draws that name
 * it is Poisson, so the bound is `spacing` times the upper 95% limit of a Poisson mean, which is 3 for a count of 0.
 * Only readable neighbours can name it. The limit is by Wilson and Hilferty's approximation, which is within 1%.
 */
export function largestUnseenDegree(
  { spacing, mostNamings }: DrawnSample,
  unreadableShare: number,
): number | null {
  const shape = mostNamings + 1;
  const limit = shape * (1 - 1 / (9 * shape) + 1.645 / (3 * Math.sqrt(shape))) ** 3;
  const bound = Math.ceil((limit * spacing) / (1 - unreadableShare));
  return Number.isFinite(bound) ? bound : null;
}
