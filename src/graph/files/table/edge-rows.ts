import { doubt, excerpt, FormatError } from '../errors.js';
import { Spread } from './columns.js';
import { countsIn, isCounts } from './counts.js';
import { checkColumns, refuseSpacedNames } from './doubts.js';
import { isNumber } from './fields.js';
import { EXPORT_HEADER } from './header.js';
import { detectLayout, type Layout } from './layout.js';
import { listSplitter } from './lists.js';
import { FORMULA_GUARD, isExportedEdge, nameOf } from './names.js';
import { type ReadContext, type Row, type RowReader, type Sample, SECOND_MODE } from './rows.js';

const DIGITS = /^\d+$/;
/** A weight, a date, networkx's attributes or a remark. */
const NOT_A_NAME = /^([-+.\d{#%]|$)/;
/** What KONECT and SNAP put at the top of an undirected graph. */
const UNDIRECTED = /^(%\s*(sym|bip)\b|#\s*undirected graph)/i;
/** KONECT numbers each side of a bipartite graph from 1. */
const BIPARTITE = /^%\s*bip\b/i;
const EXPORTED_ENDS = /^(?:"([^"]*(?:""[^"]*)*)"|[^",]*),(?:"([^"]*(?:""[^"]*)*)"|[^",]*),/;

/** Reads an edge list, and refuses rows and columns that could be misread. */
export class EdgeRows implements RowReader {
  private readonly layout: Layout;
  private readonly spread = new Spread();
  private readonly directed: boolean;
  private readonly isTwoMode: boolean;
  private readonly isExport: boolean;
  /** Where Gephi's tables say of each edge whether it is directed, or -1. */
  private readonly typeColumn: number;
  private readonly splitList: ((cell: string) => string[]) | undefined;
  /** A first row that may hold counts. It waits until the rest can be counted. */
  private readonly heldRow: Row | undefined;
  private rowCount = 0;
  private largestId: number;
  private firstNamedRow: Row | undefined;
  private lastLine = 0;

  constructor(
    private readonly sample: Sample,
    private readonly context: ReadContext,
  ) {
    const { notify, options } = context;
    const layout = detectLayout(sample, options);
    const { body, header, names, columns } = layout;
    this.layout = layout;
    if (sample.delimiter === ' ' && !header && !options.columns) refuseSpacedNames(body);
    for (const row of layout.preamble) notify(describeSkipped(row, layout));

    const bipartite = sample.banner.find(({ text }) => BIPARTITE.test(text));
    if (bipartite)
      notify(
        `Line ${bipartite.line} declares a bipartite graph, so node 1 of the second column is read as "right-1".`,
      );
    this.isTwoMode = Boolean(bipartite || options.twoMode);
    this.directed = !sample.banner.some(({ text }) => UNDIRECTED.test(text));
    this.typeColumn = names.findIndex((name) => /^type$/i.test(name));
    this.isExport = EXPORT_HEADER.test(header?.text ?? '') && columns.join() === '0,1';
    this.splitList = this.isExport ? undefined : listSplitter(body, columns);
    if (this.splitList) notify(`Column ${columns[1] + 1} is taken for lists of neighbours.`);

    const [n, m] = (header || options.header !== undefined ? undefined : countsIn(body[0])) ?? [0, 0];
    const seen = new Set(body.slice(1).flatMap(({ fields }) => columns.map((column) => fields[column]))).size;
    if (seen > 0 && m > 0 && n < 2 ** 32 && (n >= seen || (m >= seen && n >= body.length - 1 && n > 1)))
      this.heldRow = body[0];
    this.largestId = layout.isNumbered ? 0 : Number.POSITIVE_INFINITY;
    for (const row of body) if (row !== this.heldRow) this.add(row);
  }

  add(row: Row): void {
    const { columns, header, isNumbered } = this.layout;
    const from = row.fields[columns[0]];
    const to = row.fields[columns[1]];
    // Files that were joined repeat their header.
    if (row.text === header?.text) return;
    this.spread.add(row);
    this.rowCount++;
    this.lastLine = row.line;
    if (row.fields.length > this.layout.width) this.refuseLongRow(row);
    if (isNumbered && DIGITS.test(from) && DIGITS.test(to)) {
      if (this.heldRow) this.largestId = Math.max(this.largestId, Number(from), Number(to));
      this.link(from, to, row);
    } else if (this.isExport) {
      const quoted = EXPORTED_ENDS.exec(row.text);
      const [a, b] = [from, to].map((end, at) =>
        (quoted?.[at + 1]?.replaceAll('""', '"') || this.spell(end, row)).replace(FORMULA_GUARD, ''),
      );
      this.link(a, b, row);
    } else if (this.splitList) {
      const head = this.spell(from, row);
      this.context.collector.addNode(head);
      for (const neighbor of this.splitList(to ?? '')) this.link(head, this.spell(neighbor, row), row);
    } else {
      this.link(this.spell(from, row), this.spell(to, row), row);
    }
  }

  end(): void {
    const { collector, notify } = this.context;
    const { heldRow, layout, rowCount, largestId } = this;
    if (!this.isExport) this.checkNamedRow();
    if (layout.chosenBy !== 'flag' && !this.isTwoMode && !this.isExport) {
      const body = layout.body.filter((row) => row !== heldRow);
      checkColumns(this.sample, { ...layout, body }, this.spread.rows, collector.sides());
      if (layout.width > 2 && !layout.header)
        notify('The edges are taken from columns 1 and 2. The others are ignored.');
    }
    if (!heldRow) return;
    const isNode = (id: number): boolean => collector.has(String(id));
    if (isCounts(layout.body, { rows: rowCount, nodes: collector.nodeCount, largestId, isNode }))
      notify(`Line ${heldRow.line} is taken for the counts of nodes and edges: ${excerpt(heldRow.text)}.`);
    else this.add(heldRow);
  }

  private link(from: string, to: string, { fields }: Row): void {
    const isUndirected = this.typeColumn >= 0 && /^undirected$/i.test(fields[this.typeColumn]);
    this.context.collector.addLink(
      from,
      this.isTwoMode ? SECOND_MODE + to : to,
      this.directed && !isUndirected,
    );
  }

  private spell(field: string | undefined, row: Row): string {
    if (!field)
      throw new FormatError(
        `An edge needs two nodes, but the line is ${excerpt(row.text)}. Remove it or, if each row is a node and its neighbours, add --format adjlist.`,
        row.line,
      );
    const { isNumbered } = this.layout;
    if (isNumbered && !isNumber(field) && !/^%[\dA-F]{2}/.test(field)) this.firstNamedRow ??= row;
    return nameOf(field, isNumbered, row.line);
  }

  private checkNamedRow(): void {
    const row = this.firstNamedRow;
    if (!row) return;
    if (
      row.line === this.lastLine &&
      !isNumber(row.fields[this.layout.columns[0]]) &&
      !isExportedEdge(row.text)
    ) {
      throw new FormatError(
        `${excerpt(row.text)} could be a footer or an edge, since every other node is a number. Put # before a footer, or move an edge up.`,
        row.line,
      );
    }
    this.context.notify(
      `Most nodes are numbers, but line ${row.line} has a name: ${excerpt(row.text)}. It is read as an edge.`,
    );
  }

  private refuseLongRow(row: Row): void {
    const { fields, text, line } = row;
    const { width, columns, isNumbered } = this.layout;
    const { options } = this.context;
    if (isNumbered) {
      if (
        options.format ||
        options.columns ||
        fields.length < width + 3 ||
        !fields.every((field) => DIGITS.test(field))
      )
        return;
      throw doubt(
        'This row is far longer than those of an edge list:',
        [row],
        'If each row is a node and its neighbours, add --format adjlist. If the rest are attributes, add --format edgelist.',
      );
    }
    const after = fields[Math.max(...columns) + 1];
    if (NOT_A_NAME.test(after) || /^\s*"[^"]*"\W+"/.test(text) || (options.columns && !this.layout.header))
      return;
    throw new FormatError(
      `${excerpt(text)} has ${fields.length} fields where ${width} were expected, so it is not clear where each name ends. Put the names in double quotes or, if each row is a node and its neighbours, add --format adjlist.`,
      line,
    );
  }
}

function describeSkipped(row: Row, { header, columns }: Layout): string {
  if (row !== header)
    return `Line ${row.line} is taken for a ${DIGITS.test(row.text.trim()) ? 'count' : 'title'}: ${excerpt(row.text)}.`;
  const [from, to] = columns.map((column) => column + 1);
  return `Line ${row.line} is taken for a header: ${excerpt(row.text)}. The edges are in columns ${from} and ${to}.`;
}
