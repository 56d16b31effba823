import { ask, excerpt } from '../errors.js';
import { checkEnds, MOST_COLUMNS } from './ends.js';
import { isNumber, type Row } from './fields.js';
import { EXPORT_HEADER } from './headings.js';
import { detectLayout } from './layout.js';
import { listReader, listSplitter } from './lists.js';
import { FORMULA_GUARD, isExportedEdge, nameOf, SECOND_MODE } from './names.js';
import { columnOf, countsIn, overlapOf, type RowReader, type Sample } from './rows.js';

const DIGITS = /^\d+$/;
/** A weight, a date, networkx's attributes or a remark. */
const NOT_A_NAME = /^([-+.\d{#%]|$)/;
/** What KONECT and SNAP put at the top of an undirected graph. */
const UNDIRECTED = /^(%\s*(sym|bip)\b|#\s*undirected graph)/i;
const EXPORTED_ENDS = /^(?:"([^"]*(?:""[^"]*)*)"|[^",]*),(?:"([^"]*(?:""[^"]*)*)"|[^",]*),/;
const MOST_SPREAD = 4096;
const AS_LISTS = 'if each row is a node and its neighbours, add --format adjlist';

/** Reads an edge list, and refuses rows and columns that could be misread. */
export function edgeReader(sample: Sample): RowReader {
  const { collector, notify, options, banner } = sample;
  const layout = detectLayout(sample);
  const { body, header, names, columns, width, isNumbered } = layout;
  for (const row of sample.rows.slice(0, sample.rows.length - body.length))
    notify(`Line ${row.line} is taken for a ${row === header ? 'header' : 'title'}: ${excerpt(row.text)}.`);

  // KONECT numbers each side of a bipartite graph from 1.
  const isTwoMode = options.twoMode || banner.some(({ text }) => /^%\s*bip\b/i.test(text));
  const isDirected = !banner.some(({ text }) => UNDIRECTED.test(text));
  const typeColumn = names.findIndex((name) => /^(type|directed)$/i.test(name));
  const undirected = /^type$/i.test(names[typeColumn]) ? /^undirected$/i : /^(false|no|0)$/i;
  const isExport = EXPORT_HEADER.test(header?.text ?? '') && columns.join() === '0,1';
  const [headAt, listAt] = [Math.min(...columns), Math.max(...columns)];
  const splitList = isExport ? undefined : listSplitter(body, headAt, listAt);
  const [fromName, toName] = columns.map((place) => (names[place] ? excerpt(names[place]) : place + 1));
  collector.form = `${isTwoMode ? 'a two-mode' : 'an'} edge list, from column ${fromName} to column ${toName}`;
  const isChecked = !options.columns && !isTwoMode && !isExport;
  if (splitList) {
    const { add } = listReader(sample, body, (row) => splitList(row.fields[listAt] ?? ''), columns);
    return { add, end: () => isChecked && checkEnds(sample, layout, body) };
  }

  // A first row of numbers as large as the graph may hold counts. It waits until the rest can be counted.
  const [n, m] = header || options.header !== undefined ? [] : countsIn(body[0]);
  const seen = new Set(body.slice(1).flatMap(({ fields }) => columns.map((place) => fields[place]))).size;
  const held = seen > 0 && n > 1 && n < 2 ** 32 && m > 0 && Math.max(n, m) >= seen ? body[0] : undefined;
  const unheld = body.slice(held ? 1 : 0);
  /** Rows at even steps through the file, since the first rows of a sorted file are no fair sample. */
  let spread: Row[] = [];
  let step = 1;
  let rowCount = 0;
  let lastRow: Row | undefined;
  let namedRow: Row | undefined;

  function add(row: Row): void {
    const { fields, text } = row;
    // Files that were joined repeat their header.
    if (text === header?.text) return;
    lastRow = row;
    if (rowCount++ % step === 0) keep(row);
    if (fields.length > width) refuseLongRow(row);
    const from = fields[columns[0]];
    const to = fields[columns[1]];
    if (isNumbered && DIGITS.test(from) && DIGITS.test(to)) {
      link(from, to, row);
    } else if (isExport) {
      const quoted = EXPORTED_ENDS.exec(text);
      const [a, b] = [from, to].map((end, at) => quoted?.[at + 1]?.replaceAll('""', '"') || spell(end, row));
      link(a.replace(FORMULA_GUARD, ''), b.replace(FORMULA_GUARD, ''), row);
    } else {
      link(spell(from, row), spell(to, row), row);
    }
  }

  function keep({ fields, line }: Row): void {
    // A copy, since a piece of a string keeps all the text around it alive.
    const cells = structuredClone(fields.slice(0, MOST_COLUMNS).map((field) => field.slice(0, 100)));
    if (spread.push({ fields: cells, text: '', line }) < MOST_SPREAD) return;
    spread = spread.filter((_, at) => at % 2 === 0);
    step *= 2;
  }

  function link(from: string, end: string, row: Row): void {
    const to = isTwoMode ? SECOND_MODE + end : end;
    const type = typeColumn < 0 ? '' : (row.fields[typeColumn] ?? '');
    collector.addLink(from, to, isDirected && !(type && undirected.test(type)), row);
    if (type && /^mutual$/i.test(type)) collector.addLink(to, from, isDirected, row);
  }

  function spell(field: string | undefined, row: Row): string {
    if (!field) ask('An edge needs two nodes:', [row], `Remove the line or, ${AS_LISTS}.`);
    if (isNumbered && !isExport && !isNumber(field) && !/^%[\dA-F]{2}/.test(field)) namedRow ??= row;
    return nameOf(field, isNumbered, row.line);
  }

  /** A field too many is harmless, unless it may be a further neighbour or the rest of a name. */
  function refuseLongRow(row: Row): void {
    const { fields, text } = row;
    const cause = `This row has ${fields.length} fields where ${width} were expected`;
    if (
      isNumbered &&
      !options.format &&
      !options.columns &&
      fields.length >= width + 3 &&
      fields.every(isNumber)
    )
      ask(`${cause}:`, [row], `Add --format edgelist or, ${AS_LISTS}.`);
    const isWhole = NOT_A_NAME.test(fields[listAt + 1]) || /^\s*"[^"]*"\W+"/.test(text);
    if (!isNumbered && !isWhole && (header || !options.columns))
      ask(`${cause}, so it is not clear where each name ends:`, [row], `Quote the names or, ${AS_LISTS}.`);
  }

  /** A survey's table may have a row for every pair of people, with 0 where there is no tie. */
  function refuseAllPairs(): void {
    const pairCount = (collector.nodeCount * (collector.nodeCount - 1)) / 2;
    if (pairCount <= 3 || rowCount < pairCount || listAt === width - 1) return;
    const { loops, clashes } = overlapOf(columnOf(spread, headAt), columnOf(spread, listAt));
    const zeros = spread.filter(({ fields }) => Number(fields[width - 1] || 1) === 0).length - loops;
    if (
      spread.length - clashes >= Math.min(pairCount, spread.length - loops) &&
      zeros > 0.2 * (spread.length - loops)
    )
      ask('The table lists every pair of nodes, and many with 0:', body, 'Remove the rows that are no link.');
  }

  /** Whether the held row is `n m` and no edge. Some nodes may have no edge, and each edge may stand both ways. */
  function isCounts(): boolean {
    const { nodeCount } = collector;
    const isNode = (id: number): boolean => collector.has(String(id));
    const fitsNodes =
      n === nodeCount || (n > nodeCount && (n < 10 * nodeCount || isNode(n) || isNode(n - 1)));
    const fitsEdges = m === rowCount || (2 * m === rowCount && !isNode(m));
    const isBeyond = !isNode(Math.max(n, m)) && !isNode(Math.max(n, m) - 1);
    // Rows that count down, as `6 5`, `5 4` do, begin with an edge that looks just like counts.
    const mayBeEdge = n !== m && isNode(m) && (isNode(n) || Number(body[1].fields[0]) === n - 1);
    if (fitsNodes && fitsEdges ? !mayBeEdge : isBeyond && n === rowCount && m === nodeCount) return true;
    if (!(fitsNodes && fitsEdges) && !(isBeyond && (m === rowCount || (n === nodeCount && m > n + 1))))
      return false;
    const cause = `The first row could be an edge, or the counts of the nodes and edges. ${rowCount} rows follow it:`;
    ask(cause, body, 'Add --header if it holds counts, or --no-header if it is an edge.');
  }

  function end(): void {
    if (namedRow) {
      const { fields, text, line } = namedRow;
      if (namedRow === lastRow && !isNumber(fields[headAt]) && !isExportedEdge(text))
        ask('This could be a footer or an edge:', [namedRow], 'Put # before a footer, or move an edge up.');
      notify(`Most nodes are numbers, but line ${line} has a name: ${excerpt(text)}. It is read as an edge.`);
    }
    refuseAllPairs();
    if (isChecked) checkEnds(sample, { ...layout, body: unheld }, spread);
    if (width > (typeColumn < 0 ? 2 : 3))
      notify('Other columns are ignored: any row is a link, whatever its weight.');
    if (held && isCounts()) notify(`Line ${held.line} is taken for the counts of nodes and edges.`);
    else if (held) add(held);
  }

  for (const row of unheld) add(row);
  return { add, end };
}
