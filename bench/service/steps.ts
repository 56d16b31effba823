import { estimateGraph } from '../../src/estimation/local.js';
import type { Graph } from '../../src/graph/graph.js';

const STEPS = 5_000_000;

/** Steps a second of `wrw` at k 4 on a graph in memory, from a cold start to the final estimate. */
export function measureStepRate(graph: Graph): number {
  const startMs = performance.now();
  const { progress } = estimateGraph(graph, { k: 4, method: 'wrw', seed: 1, stop: { steps: STEPS } });
  return (1000 * progress.steps) / (performance.now() - startMs);
}
