import { pairCount } from '../../../motifs/edge-mask.js';
import { Base, KNOWN, MAX_BASE_SIZE, MEMBER } from './base.js';
import { firstLinkAfter, type RankedGraph } from './ranked-graph.js';
import { shapeOf, type Thinning } from './thinning.js';

/** The cost of reading a base, in list entries scanned. */
export const READING_COST = 60;

/** The base's first `anchorLength` members are its anchor. `weight` is one over its chance in the thinning. */
export type BaseVisitor = (base: Base, anchorLength: number, unknown: number, weight: number) => void;

/**
 * Grows every base that adds only known nodes to a given start, once each, and reads it. A base is built
 * by always adding, of its nodes that touch what is there, the one that ranks first. So the last list
 * scanned tends to be the shortest.
 */
export class Growth {
  private readonly base: Base;
  /** For each size of the base and each member: its neighbours must rank after this to be added. */
  private readonly floors = new Int32Array((MAX_BASE_SIZE + 1) * MAX_BASE_SIZE);
  private readonly boosts: Float64Array;
  private readonly importance: Float64Array;
  /** One over how often the anchor is crossed, which is about what its bases will weigh. */
  private rarity = 1;
  private anchorLength = 0;
  private unknown = 0;

  constructor(
    private readonly graph: RankedGraph,
    private readonly largestBase: number,
    private readonly thinning: Thinning,
    private readonly read: BaseVisitor,
  ) {
    this.base = new Base(graph);
    this.importance = new Float64Array(graph.lookupCount);
    this.boosts = new Float64Array(graph.lookupCount);
  }

  /** `weightOf` says about how much a known node adds to the weight of a base. */
  setKnown(known: Uint8Array, weightOf: (node: number) => number = () => 1): void {
    this.base.setKnown(known);
    this.graph.degrees.forEach((degree, node) => {
      this.boosts[node] = weightOf(node);
      this.importance[node] = Math.sqrt(degree) * this.boosts[node];
    });
  }

  /** Reads the bases of known nodes in which `root` ranks first. */
  fromRoot(root: number): void {
    this.rarity = 1;
    this.anchorLength = 0;
    this.unknown = 0;
    this.floors[MAX_BASE_SIZE] = root;
    this.base.push(root, true);
    this.visit(1, this.graph.degrees[root]);
    this.base.pop(true);
  }

  /** Reads the bases made of this stretch of a walk and known nodes. */
  fromAnchor(anchor: Int32Array, rarity: number): void {
    const { base } = this;
    const mark = (member: number): boolean => member + 1 < this.largestBase;
    this.rarity = rarity;
    this.anchorLength = anchor.length;
    this.unknown = 0;
    let volume = 0;
    for (let member = 0; member < anchor.length; member++) {
      if (!(base.classOf[anchor[member]] & KNOWN)) this.unknown |= 1 << member;
      this.floors[anchor.length * MAX_BASE_SIZE + member] = -1;
      volume += this.graph.degrees[anchor[member]];
      base.push(anchor[member], mark(member));
    }
    this.visit(1, volume);
    while (base.size > 0) base.pop(mark(base.size - 1));
  }

  private visit(weight: number, volume: number, boost = 1): void {
    const { base, graph, floors, thinning, importance } = this;
    const { size, edges, classOf } = base;
    this.read(base, this.anchorLength, this.unknown, weight);
    if (size === this.largestBase) return;

    const mark = size + 1 < this.largestBase;
    const fixedCost = READING_COST + (mark ? volume : 0);
    // Long lists make many motifs but cost more to scan. The square roots strike the balance.
    const worth = this.rarity * boost * weight * Math.sqrt(volume);
    const shape = shapeOf(size + 1, edges);
    const shift = pairCount(size);
    const own = size * MAX_BASE_SIZE;
    const next = own + MAX_BASE_SIZE;
    for (let member = 0; member < size; member++) {
      // Each candidate is taken from the list of the first member that it touches.
      const tested = MEMBER | ((2 << member) - 1);
      const end = graph.linksEnd[base.members[member]];
      for (let i = firstLinkAfter(graph, base.members[member], floors[own + member]); i < end; i++) {
        const node = graph.targets[i];
        const nodeClass = classOf[node];
        if ((nodeClass & tested) !== KNOWN) continue;
        const degree = graph.degrees[node];
        const chance = thinning.draw(
          shape | ((nodeClass >> 1) << shift),
          worth * importance[node],
          fixedCost + degree,
        );
        if (chance === 0) continue;

        for (let m = 0; m < size; m++) floors[next + m] = Math.max(floors[own + m], node);
        floors[next + size] = this.anchorLength === 0 ? base.members[0] : -1;
        base.push(node, mark);
        this.visit(weight / chance, volume + degree, boost * this.boosts[node]);
        base.pop(mark);
      }
    }
  }
}
