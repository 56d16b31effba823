import { ArcList } from '../build.js';
import { LabelTable } from './labels.js';
import { excerpt, FormatError } from './parser.js';

/** A file's links as they are written, self-loops and repeats included. */
export interface Arcs {
  readonly nodeCount: number;
  /** The name that the file gives to each node. The strings are made when this is first read. */
  readonly labels: readonly string[];
  /** Arc i runs from node `ends[2i]` to node `ends[2i + 1]`. */
  readonly ends: Int32Array;
  /** False when the file declares all its links undirected. Otherwise such a link is here as two arcs. */
  readonly directed: boolean;
}

const MAX_DECLARED_NODES = 50_000_000;

/** Gathers what a parser finds. */
export class Collector {
  private readonly table = new LabelTable();
  private readonly arcs = new ArcList();
  private readonly edges = new ArcList();

  addNode(label: string): void {
    this.table.numberOf(label);
  }

  addLink(from: string, to: string, directed: boolean): void {
    (directed ? this.arcs : this.edges).add(this.table.numberOf(from), this.table.numberOf(to));
  }

  /** Adds the nodes 1 to `count`, and gives a function that checks a mention of one and spells it plainly. */
  declareNodes(count: number, line: number): (text: string, line: number) => string {
    if (count > MAX_DECLARED_NODES) {
      throw new FormatError(
        `The file declares ${count} nodes, and the limit is ${MAX_DECLARED_NODES}.`,
        line,
      );
    }
    for (let node = 1; node <= count; node++) this.addNode(String(node));
    return (text, mentionLine) => {
      const node = Number(text);
      if (Number.isInteger(node) && node >= 1 && node <= count) return String(node);
      throw new FormatError(`${excerpt(text)} is not a node number from 1 to ${count}.`, mentionLine);
    };
  }

  /** Numbers the nodes in the order of their labels, so that a graph is the same however its file is ordered. */
  finish(): Arcs {
    const { table, arcs, edges } = this;
    const directed = arcs.length > 0;
    for (let end = 0; directed && end < 2 * edges.length; end++)
      arcs.add(edges.endAt(end), edges.endAt(end ^ 1));
    const ends = (directed ? arcs : edges).ends();

    const order = table.sorted();
    const placeOf = new Int32Array(order.length);
    for (let place = 0; place < order.length; place++) placeOf[order[place]] = place;
    for (let end = 0; end < ends.length; end++) ends[end] = placeOf[ends[end]];

    let labels: string[] | undefined;
    return {
      nodeCount: order.length,
      ends,
      directed,
      get labels() {
        labels ??= Array.from(order, (number) => table.labelOf(number));
        return labels;
      },
    };
  }
}
