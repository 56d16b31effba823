import type { CrawledNode } from '../../estimation/crawled.js';
import { MARKED_ROWS, markedOrder } from '../../graph/files/sample-mark.js';
import { isFragile } from '../../graph/files/table/names.js';
import { type AccountId, IN, OUT } from '../../graph/lookup.js';
import { jsonList, labelColumn, NODE_FIELDS } from './crawled.js';
import { csvLines } from './csv.js';
import { asCell, asWord, withoutControls } from './ids.js';

type Pair = readonly [AccountId, AccountId];

/** Each edge once, with its direction from its first end. */
type Edges = Iterable<readonly [AccountId, AccountId, number]>;

interface Extras {
  /** Writes each follow, so that a mutual pair stands twice. */
  readonly isDirected?: boolean;
  readonly nodes?: Iterable<CrawledNode>;
  readonly labelNames?: readonly string[];
}

interface EdgeFormat {
  readonly mediaType: string;
  readonly extension: string;
  write(edges: Edges, extras?: Extras): Iterable<string>;
}

export const EDGE_FORMATS = {
  edgelist: {
    mediaType: 'text/plain',
    extension: 'txt',
    write: (edges, extras) => marked(edgeList(edges, extras), 0),
  },
  csv: {
    mediaType: 'text/csv',
    extension: 'csv',
    write: (edges, extras) => marked(edgeTable(edges, extras), 1),
  },
  graphml: { mediaType: 'application/graphml+xml', extension: 'graphml', write: graphml },
  json: { mediaType: 'application/json', extension: 'json', write: json },
} satisfies Record<string, EdgeFormat>;

function* pairsOf(edges: Edges, isDirected = false): Generator<Pair> {
  for (const [a, b, direction] of edges) {
    if (!isDirected || direction & OUT) yield [a, b];
    if (isDirected && direction & IN) yield [b, a];
  }
}

/** Puts the first rows in the order by which Waddle's readers know a sample. The text ends with a line end. */
function* marked(pieces: Iterable<string>, headerLines: number): Generator<string> {
  const end = headerLines + MARKED_ROWS;
  let beginning: string | null = '';
  for (const piece of pieces) {
    if (beginning === null) {
      yield piece;
      continue;
    }
    beginning += piece;
    const lines: string[] = beginning.split('\n');
    if (lines.length <= end) continue;
    yield lines.toSpliced(headerLines, MARKED_ROWS, ...markedOrder(lines.slice(headerLines, end))).join('\n');
    beginning = null;
  }
  if (beginning) yield beginning;
}

function* edgeList(edges: Edges, { isDirected }: Extras = {}): Generator<string> {
  for (const [a, b] of pairsOf(edges, isDirected)) yield `${asWord(a)} ${asWord(b)}\n`;
}

function edgeTable(edges: Edges, { isDirected }: Extras = {}): Iterable<string> {
  return csvLines<Pair>(
    {
      Source: ([a]) => asCell(a),
      Target: ([, b]) => asCell(b),
      Type: () => (isDirected ? 'Directed' : 'Undirected'),
    },
    pairsOf(edges, isDirected),
    isFragile,
  );
}

function json(edges: Edges, { isDirected = false }: Extras = {}): Iterable<string> {
  return jsonList('edges', pairsOf(edges, isDirected), { directed: isDirected });
}

/** networkx names a node by its id, igraph by `name` and Gephi by `label`. */
function* graphml(edges: Edges, { isDirected, nodes = [], labelNames = [] }: Extras = {}): Generator<string> {
  const fields = Object.entries(NODE_FIELDS);
  yield '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n';
  for (const [name, type] of [
    ['name', 'string'],
    ['label', 'string'],
    ...fields.map(([name, [, type]]) => [name, type]),
    ...labelNames.map((name) => [xmlText(labelColumn(name)), 'string']),
  ])
    yield `<key id="${name}" for="node" attr.name="${name}" attr.type="${type}"/>\n`;
  yield `<graph edgedefault="${isDirected ? 'directed' : 'undirected'}">\n`;
  for (const node of nodes) {
    const id = xmlText(node.id);
    const labels = Object.entries(node.labels ?? {}).map(([name, value]) => [
      xmlText(labelColumn(name)),
      value && xmlText(value),
    ]);
    const data = [
      ['name', id],
      ['label', id],
      ...fields.map(([name, [field]]) => [name, node[field]]),
      ...labels,
    ];
    const known = data.flatMap(([key, value]) =>
      value === null ? [] : `<data key="${key}">${value}</data>`,
    );
    yield `<node id="${id}">${known.join('')}</node>\n`;
  }
  for (const [a, b] of pairsOf(edges, isDirected))
    yield `<edge source="${xmlText(a)}" target="${xmlText(b)}"/>\n`;
  yield '</graph>\n</graphml>\n';
}

/** Tabs and line ends have references in XML, so they are kept. */
function xmlText(text: string): string {
  return withoutControls(text.replace(/[&<>"\t\n\r]/g, (character) => `&#${character.codePointAt(0)};`));
}
