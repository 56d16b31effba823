import { catalogue, type Motif } from '../../src/motifs/catalogue.js';
import { classifier } from '../../src/motifs/classify.js';
import { pairBit } from '../../src/motifs/edge-mask.js';
import type { Rival } from './rival.js';

interface Tours {
  readonly length: number;
  readonly count: number;
}

const toursBySize = new Map<number, Tours[]>();

/** The paper's walk without waddles: a motif is found when the latest steps are a shortest tour of its nodes. */
export const noWaddle: Rival = ({ graph, k, start, random }) => {
  const classify = classifier(k);
  const tours = toursBySize.get(k) ?? catalogue(k).map(shortestTours);
  toursBySize.set(k, tours);
  const longest = Math.max(...tours.map((tour) => tour.length));
  /** Newest first. */
  const walk = [start];
  const nodes: number[] = [];

  return (totals) => {
    walk.unshift(graph.neighborAt(walk[0], random.below(graph.degree(walk[0]))));
    if (walk.length > longest) walk.pop();
    nodes.length = 0;
    let edges = 0;
    let innerDegrees = 1;
    for (let back = 0; back < walk.length; back++) {
      const node = walk[back];
      if (!nodes.includes(node)) {
        if (nodes.length === k) return;
        for (let i = 0; i < nodes.length; i++)
          if (graph.includes(node, nodes[i])) edges |= pairBit(i, nodes.length);
        nodes.push(node);
      }
      if (nodes.length === k) {
        const motif = classify(edges);
        if (tours[motif].length === back + 1) totals[motif] += innerDegrees / tours[motif].count;
      }
      if (back > 0) innerDegrees *= graph.degree(node);
    }
  };
};

/** The paper's l(k, m) and P_r: the nodes in a shortest walk that covers the motif, and the number of those. */
export function shortestTours({ k, edges }: Motif): Tours {
  let walks = Array.from({ length: k }, (_, node) => ({ node, covered: 1 << node }));
  for (let length = 1; ; length++) {
    const count = walks.filter(({ covered }) => covered === (1 << k) - 1).length;
    if (count > 0) return { length, count };
    walks = walks.flatMap(({ node, covered }) =>
      edges
        .filter((edge) => edge.includes(node))
        .map(([i, j]) => ({ node: i + j - node, covered: covered | (1 << i) | (1 << j) })),
    );
  }
}
