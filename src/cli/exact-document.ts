import type { Estimates, Interval, MotifEstimate } from '../estimation/estimates.js';
import type { Graph } from '../graph/graph.js';
import { catalogue } from '../motifs/catalogue.js';
import { countExactly } from '../motifs/exact/count.js';
import { measureNetwork } from '../motifs/exact/network.js';
import { VERSION } from '../version.js';

/** An estimates document whose intervals have no width. */
export interface ExactDocument extends Omit<Estimates, 'method' | 'seed'> {
  readonly method: 'exact';
  readonly seed: null;
  readonly version: string;
}

export function exactDocument(graph: Graph, sizes: readonly number[]): ExactDocument {
  const motifs = sizes.flatMap((k) => exactMotifs(graph, k));
  const network = measureNetwork(graph);
  return {
    method: 'exact',
    seed: null,
    progress: { steps: 0, lookups: graph.nodeCount, unreadable: 0 },
    motifs,
    network: {
      ...network,
      nodesInterval: point(network.nodes),
      edgesInterval: point(network.edges),
      meanDegreeInterval: point(network.meanDegree),
      globalClusteringInterval: point(network.globalClustering),
      averageClusteringInterval: point(network.averageClustering),
    },
    warnings: sizes
      .filter((k) => k > graph.nodeCount)
      .map((k) => ({
        code: 'component-too-small',
        message: `The component has ${graph.nodeCount} nodes, and so no motif of ${k}.`,
      })),
    version: VERSION,
  };
}

function exactMotifs(graph: Graph, k: number): MotifEstimate[] {
  const counts = countExactly(graph, k);
  const total = counts.reduce((sum, count) => sum + count);
  return catalogue(k).map((motif, index) => {
    const count = counts[index];
    const concentration = total > 0 ? count / total : null;
    return {
      ...motif,
      concentration,
      interval: point(concentration),
      reliable: true,
      count,
      countInterval: point(count),
    };
  });
}

function point(value: number | null): Interval | null {
  return value === null ? null : [value, value];
}
