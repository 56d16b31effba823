import { classifier } from '../../src/motifs/classify.js';
import type { Rival } from './rival.js';
import { Subgraph } from './subgraph.js';

/**
 * The Metropolis–Hastings walk of Saha and Hasan on the connected subgraphs of k nodes. It accepts a move
 * with probability (trades from here) / (trades from there), which makes every subgraph equally likely.
 */
export const mhrw: Rival = (setting) => {
  const { graph, k, random } = setting;
  const classify = classifier(k);
  const subgraph = new Subgraph(setting, k);
  const touchesOf = new Uint8Array(graph.nodeCount);
  /** How many nodes, members included, touch each set of members. */
  const classSizes = new Int32Array(1 << k);

  const toggle = (position: number): void => {
    const neighbors = graph.neighbors(subgraph.nodes[position]);
    for (let i = 0; i < neighbors.length; i++) {
      classSizes[touchesOf[neighbors[i]]]--;
      touchesOf[neighbors[i]] ^= 1 << position;
      classSizes[touchesOf[neighbors[i]]]++;
    }
  };
  const put = (position: number, node: number, touches: number): void => {
    toggle(position);
    subgraph.put(position, node, touches);
    toggle(position);
  };
  const countTrades = (): number => {
    let trades = 0;
    for (const links of subgraph.links) classSizes[links]--;
    for (let touches = 1; touches < classSizes.length; touches++) {
      for (let position = 0; position < k && classSizes[touches] > 0; position++) {
        if (subgraph.staysConnected(position, touches)) trades += classSizes[touches];
      }
    }
    for (const links of subgraph.links) classSizes[links]++;
    return trades;
  };

  for (let position = 0; position < k; position++) toggle(position);
  let trades = countTrades();
  return (totals) => {
    subgraph.propose();
    const { position, node, touches } = subgraph.trade;
    const leaver = subgraph.nodes[position];
    const leaverLinks = subgraph.links[position];
    put(position, node, touches);
    const tradesThere = countTrades();
    if (random.next() < trades / tradesThere) trades = tradesThere;
    else put(position, leaver, leaverLinks);
    totals[classify(subgraph.edgeMask())]++;
  };
};
