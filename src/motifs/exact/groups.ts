import { degreeOf, type Graph, isDigraph } from '../../graph/graph.js';
import { OUT } from '../../graph/lookup.js';

export interface GroupValues {
  /** Each group's figures, in the order of `values`. */
  readonly groups: readonly { readonly share: number; readonly size: number; readonly meanDegree: number }[];
  /** The share of the arcs that run from each group to each. A link with no direction is an arc each way. */
  readonly mixing: readonly (readonly number[])[];
  /** NaN when all the nodes are in one group. */
  readonly assortativity: number;
}

/** `labels` has each node's value, and `values` each of those once. */
export function measureGroups<Value>(
  graph: Graph,
  labels: readonly Value[],
  values: readonly Value[],
): GroupValues {
  const places = new Map(values.map((value, place) => [value, place]));
  const groupOf = labels.map((value) => places.get(value) ?? 0);
  const zeros = (): number[] => values.map(() => 0);
  const [sizes, degrees, sent, received] = [zeros(), zeros(), zeros(), zeros()];
  const arcs = values.map(zeros);
  let all = 0;
  for (let node = 0; node < graph.nodeCount; node++) {
    const from = groupOf[node];
    sizes[from]++;
    degrees[from] += degreeOf(graph, node);
    for (let arc = graph.offsets[node]; arc < graph.offsets[node + 1]; arc++) {
      if (isDigraph(graph) && !(graph.directions[arc] & OUT)) continue;
      const to = groupOf[graph.targets[arc]];
      arcs[from][to]++;
      sent[from]++;
      received[to]++;
      all++;
    }
  }
  const within = arcs.reduce((sum, row, group) => sum + row[group], 0);
  const byChance = sent.reduce((sum, count, group) => sum + count * received[group], 0);
  return {
    groups: sizes.map((size, group) => ({
      share: size / graph.nodeCount,
      size,
      meanDegree: degrees[group] / size,
    })),
    mixing: arcs.map((row) => row.map((count) => count / all)),
    assortativity: (within * all - byChance) / (all * all - byChance),
  };
}
