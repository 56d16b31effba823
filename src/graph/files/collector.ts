import { ArcList, graphFromArcs } from '../build.js';
import { excerpt, fail, type Line } from './errors.js';
import { enforce } from './limits.js';
import { NameTable } from './name-table.js';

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

/** So many nodes may be declared and never mentioned. Past that they are left out, as memory follows content. */
const MOST_UNMENTIONED = 100_000;

/** Gathers what a parser finds. */
export class Collector {
  /** What the file is taken for, in words. */
  form = '';
  /** Whether the links are the cells of a dense matrix, which has no direction if it is symmetric. */
  isMatrix = false;
  /** Links that the parser has read, and will add in the end. */
  heldLinks = 0;
  /** Whether the links that do not say so themselves have a direction. A file may tell that after its links. */
  isDirected = true;
  private readonly table = new NameTable();
  private readonly offered = new NameTable();
  private arcs = new ArcList();
  private edges = new ArcList();
  private readonly unstated = new ArcList();
  private declaredCount = 0;
  private example: (Partial<Line> & { from: string; to: string; directed: boolean | undefined }) | undefined;

  constructor(readonly path: string) {}

  get linkCount(): number {
    return this.heldLinks + this.arcs.length + this.edges.length + this.unstated.length;
  }

  get nodeCount(): number {
    return this.table.size;
  }

  has(label: string): boolean {
    return this.table.has(label);
  }

  addNode(label: string): number {
    if (label.length > 100) enforce('name', label.length);
    return this.table.numberOf(label);
  }

  /** Adds a node in the end, provided that the links go by such names and not, say, by places in a list. */
  offerNode(label: string): void {
    enforce('name', label.length);
    this.offered.numberOf(label);
  }

  addLink(from: string, to: string, directed: boolean | undefined, place: Partial<Line>): void {
    const links = directed === undefined ? this.unstated : directed ? this.arcs : this.edges;
    links.add(this.addNode(from), this.addNode(to));
    if (links.length % 0x10000 === 0) enforce('links', links.length);
    if (!this.example && from !== to) this.example = { ...place, from, to, directed };
  }

  /** Declares the nodes 1 to `count`. */
  declareNodes(count: number, line: number): void {
    enforce('nodes', count, line);
    this.declaredCount = count;
  }

  addDeclaredLink(from: string, to: string, directed: boolean | undefined, place: Line): void {
    this.addLink(this.declared(from, place.line), this.declared(to, place.line), directed, place);
  }

  /** How the finished file was read, with its first link for an example. It refuses a file that has none. */
  describe({ directed: hasArcs }: Arcs): string {
    if (!this.example) fail('It has no edge between two different nodes.');
    const { from, to, line, text, directed = this.isDirected } = this.example;
    const [a, b] = [from, to].map((name) =>
      /^[\p{L}\p{N}_.:@#-]{1,60}$/u.test(name) ? name : excerpt(name),
    );
    const place = text
      ? `Line ${line}, ${excerpt(text.trim().replaceAll('\t', ' '))},`
      : line
        ? `Line ${line}`
        : 'It';
    const link = hasArcs && directed ? `${a} follows ${b}` : `${a} and ${b} are linked, with no direction`;
    return `The file is read as ${this.form}. ${place} says that ${link}.`;
  }

  /** How many nodes have been the first end of a link, the second end, and both. */
  sides(): Record<'from' | 'to' | 'both', number> {
    const marks = new Uint8Array(this.table.size);
    for (const ends of [this.arcs.ends(), this.edges.ends()])
      for (let end = 0; end < ends.length; end++) marks[ends[end]] |= 1 + (end & 1);
    const counts = [0, 0, 0, 0];
    for (let node = 0; node < marks.length; node++) counts[marks[node]]++;
    return { from: counts[1] + counts[3], to: counts[2] + counts[3], both: counts[3] };
  }

  /** Numbers the nodes in the order of their labels, so that a graph is the same however its file is ordered. */
  finish(): Arcs {
    this.addUnlinkedNodes();
    const { table, unstated } = this;
    if (this.isMatrix) this.foldIfSymmetric();
    const arcs = this.isDirected ? joined(this.arcs, unstated) : this.arcs;
    const edges = this.isDirected ? this.edges : joined(this.edges, unstated);
    const directed = arcs.length > 0;
    const both = directed ? edges.ends() : [];
    for (let end = 0; end < both.length; end++) arcs.add(both[end], both[end ^ 1]);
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
        labels ??= Array.from(order, (number) => table.nameOf(number));
        return labels;
      },
    };
  }

  private declared(text: string, line: number): string {
    const node = Number(text);
    if (Number.isInteger(node) && node >= 1 && node <= this.declaredCount) return String(node);
    fail(`${excerpt(text)} is not a node number from 1 to ${this.declaredCount}.`, line);
  }

  private addUnlinkedNodes(): void {
    const { table, offered, declaredCount } = this;
    if (declaredCount > table.size && declaredCount <= table.size + MOST_UNMENTIONED)
      for (let node = 1; node <= declaredCount; node++) this.addNode(String(node));
    if (offered.size <= table.size) return;
    for (let node = 0; node < table.size; node++) if (!offered.has(table.nameOf(node))) return;
    for (let node = 0; node < offered.size; node++) this.addNode(offered.nameOf(node));
  }

  private foldIfSymmetric(): void {
    const ends = this.arcs.ends();
    const half = new ArcList();
    let between = 0;
    for (let end = 0; end < ends.length; end += 2) {
      if (ends[end] <= ends[end + 1]) half.add(ends[end], ends[end + 1]);
      if (ends[end] !== ends[end + 1]) between++;
    }
    if (between === 2 * graphFromArcs(this.table.size, ends).edgeCount)
      [this.arcs, this.edges] = [new ArcList(), joined(this.edges, half)];
  }
}

function joined(some: ArcList, more: ArcList): ArcList {
  if (some.length === 0) return more;
  const ends = more.ends();
  for (let end = 0; end < ends.length; end += 2) some.add(ends[end], ends[end + 1]);
  return some;
}
