import { pairCount } from '../../src/motifs/edge-mask.js';
import type { RivalSetting } from './rival.js';

/** A connected set of nodes that moves by trading one member for a node next to the others. */
export class Subgraph {
  readonly nodes: number[];
  /** Each member's neighbours among the members, as bits by position. */
  readonly links: number[] = [0];
  /** The trade that `propose` drew: the position given up, the new node, and the members that it touches. */
  readonly trade = { position: 0, node: 0, touches: 0 };

  /** Grows from the start node, which must be in a component of more than `size` nodes. */
  constructor(
    private readonly setting: RivalSetting,
    size: number,
  ) {
    const { graph, random, start } = setting;
    this.nodes = [start];
    while (this.nodes.length < size) {
      const member = this.nodes[random.below(this.nodes.length)];
      const node = graph.neighborAt(member, random.below(graph.degree(member)));
      if (!this.nodes.includes(node)) this.put(this.nodes.length, node, this.touchesOf(node));
    }
  }

  /**
   * Draws a trade uniformly, by rejection, which spares the listing of all trades that the papers describe.
   * It tries a position and an entry of a member's list, and takes each node only from its first lister.
   */
  propose(): void {
    const { graph, random } = this.setting;
    const { nodes, trade } = this;
    const volume = nodes.reduce((sum, member) => sum + graph.degree(member), 0);
    for (;;) {
      let entry = random.below(volume);
      let lister = 0;
      while (entry >= graph.degree(nodes[lister])) entry -= graph.degree(nodes[lister++]);
      trade.node = graph.neighborAt(nodes[lister], entry);
      if (nodes.includes(trade.node)) continue;
      trade.position = random.below(nodes.length);
      trade.touches = this.touchesOf(trade.node);
      const isFirstLister = (trade.touches & -trade.touches) === 1 << lister;
      if (isFirstLister && this.staysConnected(trade.position, trade.touches)) return;
    }
  }

  put(position: number, node: number, touches: number): void {
    const { links } = this;
    const bit = 1 << position;
    for (let i = 0; i < links.length; i++) links[i] = (links[i] & ~bit) | (((touches >> i) & 1) << position);
    links[position] = touches & ~bit;
    this.nodes[position] = node;
  }

  /** Whether the members are connected once a node that touches these takes the position. */
  staysConnected(position: number, touches: number): boolean {
    const { links } = this;
    const others = ((1 << links.length) - 1) & ~(1 << position);
    let reached = touches & others;
    for (let before = 0; reached !== before; ) {
      before = reached;
      for (let i = 0; i < links.length; i++) if ((reached >> i) & 1) reached |= links[i] & others;
    }
    return reached === others;
  }

  edgeMask(): number {
    return this.links.reduce((mask, links, j) => mask | ((links & ((1 << j) - 1)) << pairCount(j)), 0);
  }

  private touchesOf(node: number): number {
    const { graph } = this.setting;
    return this.nodes.reduce((bits, member, i) => bits | (Number(graph.includes(member, node)) << i), 0);
  }
}
