import { catalogue, type Motif } from '../../src/motifs/catalogue.js';
import { classifier } from '../../src/motifs/classify.js';
import { pairCount } from '../../src/motifs/edge-mask.js';
import type { Rival } from './rival.js';
import { Subgraph } from './subgraph.js';

/**
 * The Pairwise Subgraph Random Walk of Wang and others: a simple walk on the connected subgraphs of k − 1
 * nodes. Every move is equally likely, and a motif with I such subgraphs is the union of I(I − 1) moves.
 */
export const psrw: Rival = (setting) => {
  const { k } = setting;
  const classify = classifier(k);
  const weights = catalogue(k)
    .map(countSpareNodes)
    .map((spare) => 1 / (spare * (spare - 1)));
  const subgraph = new Subgraph(setting, k - 1);
  return (totals) => {
    subgraph.propose();
    const { position, node, touches } = subgraph.trade;
    const motif = classify(subgraph.edgeMask() | (touches << pairCount(k - 1)));
    totals[motif] += weights[motif];
    subgraph.put(position, node, touches);
  };
};

/** The nodes without which the motif stays connected. */
function countSpareNodes({ k, edges }: Motif): number {
  return [...Array(k).keys()].filter((gone) => {
    const left = edges.filter((edge) => !edge.includes(gone));
    const reached = new Set([gone === 0 ? 1 : 0]);
    for (const node of reached) {
      for (const [i, j] of left) if (i === node || j === node) reached.add(i + j - node);
    }
    return reached.size === k - 1;
  }).length;
}
