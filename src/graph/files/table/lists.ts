import { ask, excerpt } from '../errors.js';
import { isNumber, type Row } from './fields.js';
import { type Columns, directionOf, namedColumns, namesNeighbors } from './headings.js';
import { isHeaderOfWords } from './layout.js';
import { kindOf, nameOf, SECOND_MODE, wholeOf } from './names.js';
import { areDistinct, commonest, countsIn, filled, type RowReader, type Sample, shareOf } from './rows.js';

/** networkx dates the adjacency lists that it writes. */
const NETWORKX_DATE = /^# GMT \w{3} \w{3} /;
const BRACKETED = /^(?:c?[[({](.*)[\])}]|set\(\))$/s;
const WEIGHTED = /[:,] ?[\d.]+$|[\d{][)}]$/;
const EITHER =
  'If each row is only a node and its neighbours, add --format adjlist. If not, add --format edgelist.';
const CYTOSCAPE_RELATION = /^(pp|pd|pr|rc|cr|gl|pm|mp|interacts with)$/;

/** Reads rows of a node and its neighbours, if that is what the rows are. */
export function adjacencyReader(sample: Sample): RowReader | undefined {
  const { rows, options } = sample;
  const [first, ...rest] = rows;
  const header = (options.header ?? (isHeader(first, rest) || countsRows(first, rest))) ? first : undefined;
  const body = header ? rest : rows;
  const splitList = listSplitter(body, 0, 1);
  const isOfLists =
    options.format ||
    (splitList ? rows.every(({ fields }) => fields.length <= 2) : areLists(sample, header, body));
  if (!isOfLists) return undefined;
  if (header) sample.notify(`Line ${header.line} is taken for a header: ${excerpt(header.text)}.`);
  const isReversed = directionOf(header?.fields[0], header?.fields[1]) < 0;
  sample.collector.form = `lists, each of a node and ${isReversed ? 'its followers' : 'those that it follows'}`;
  // R fills the short rows of a table with NA.
  const neighborsOf = ({ fields }: Row): string[] =>
    fields.slice(1).flatMap((field) => (field === 'NA' ? [] : (splitList?.(field) ?? field)));
  return listReader(sample, body, neighborsOf, isReversed ? [1, 0] : [0, 1]);
}

/** Reads Cytoscape's SIF, where a row has a node, a kind of link and any number of neighbours. */
export function sifReader(sample: Sample): RowReader | undefined {
  if (!sample.options.format && !isSif(sample)) return undefined;
  sample.collector.form = 'SIF, with all kinds of link merged';
  return listReader(sample, sample.rows, (row) => {
    if (filled(row).length !== 2) return row.fields.slice(2);
    ask('A row of SIF needs a node, a kind of link and a neighbour:', [row], 'Try --format edgelist.');
  });
}

/** The second column holds words that are no nodes, and those after it hold nodes like the first. */
function isSif({ rows, delimiter, collector }: Sample): boolean {
  const links = rows.filter((row) => filled(row).length > 1).map(({ fields }) => fields);
  if (links.length === 0 || links.some((fields) => !fields[0] || !fields[1] || !fields[2])) return false;
  const relations = [...new Set(links.map(([, relation]) => relation))];
  const sources = new Set(links.map(([source]) => source));
  const targets = new Set(links.flatMap((fields) => fields.slice(2).filter(Boolean)));
  const isWord = (word: string): boolean =>
    kindOf(word) === 'name' && /\p{L}/u.test(word) && !sources.has(word) && !targets.has(word);
  if (!relations.every(isWord) || isHeader(rows[0], rows.slice(1))) return false;
  if (/\.sif(\.gz|\.zip)?$/i.test(collector.path) || relations.every((word) => CYTOSCAPE_RELATION.test(word)))
    return true;
  // Rows that all have four fields or more have attributes, which SIF does not.
  const isTripleOrRagged = links.some(({ length }) => length === 3 || length !== links[0].length);
  const kinds = new Set([...sources, ...targets].map(kindOf));
  const areKinds =
    relations.length <= Math.max(1, links.length / 3) || (kinds.has('name') && /\s/.test(delimiter));
  return (
    isTripleOrRagged && kinds.size === 1 && areKinds && [...sources].some((source) => targets.has(source))
  );
}

/** The earlier of `columns` holds each row's own node. If it is also the earlier end, links run from that node. */
export function listReader(
  sample: Sample,
  body: readonly Row[],
  listOf: (row: Row) => string[],
  [from, to]: Columns = [0, 1],
): RowReader {
  const { collector, options } = sample;
  const headAt = Math.min(from, to);
  const isNumbered = shareOf(body, ({ fields }) => isNumber(fields[headAt])) > 0.5;
  const add = (row: Row): void => {
    if (!row.fields[headAt]) ask('This row has neighbours, but no node:', [row], 'Name the node.');
    const head = nameOf(row.fields[headAt], isNumbered, row.line);
    collector.addNode(head);
    for (const field of listOf(row).filter(Boolean)) {
      const other = (options.twoMode ? SECOND_MODE : '') + nameOf(field, isNumbered, row.line);
      collector.addLink(from < to ? head : other, from < to ? other : head, true, row);
    }
  };
  for (const row of body) add(row);
  return { add };
}

function isHeader(row: Row, rest: readonly Row[]): boolean {
  const [corner] = row.fields;
  if (corner === '') return true;
  const holdsCorner = (field: string): boolean =>
    field === corner || (field.includes(corner) && field.split(/[\s,;|'"[\]]+/).includes(corner));
  if (rest.some(({ fields }) => fields.some(holdsCorner))) return false;
  const isWordOverNumbers = !isNumber(corner) && shareOf(rest, ({ fields }) => isNumber(fields[0])) > 0.9;
  // `user1 user2` above `user3 user4` is a row like the others.
  const isNamed =
    namedColumns(row.fields) && ![...row.fields, rest[0]?.fields[0]].every((field) => /\d$/.test(field));
  return isWordOverNumbers || isNamed || isHeaderOfWords(row, rest) || namesNeighbors(row.fields);
}

/** Whether the first row is `n m`, above a row for each of the n nodes. */
function countsRows(row: Row, rest: readonly Row[]): boolean {
  const [n, m] = countsIn(row);
  const listed = rest.flatMap((list) => filled(list).slice(1)).length;
  const addsUp = rest.length > 990 ? n > 990 : n === rest.length && (listed === m || listed === 2 * m);
  return addsUp && areDistinct(rest.map(({ fields }) => fields[0]));
}

/** Rows of many lengths, each for a different node, are lists. It asks if they only might be. */
function areLists({ banner, isWhole, rows }: Sample, header: Row | undefined, body: readonly Row[]): boolean {
  const cellsOf = (row: Row): string[] => row.fields.filter((field) => field && field !== 'NA').map(wholeOf);
  const lists = body.map(cellsOf).filter((list, at) => at > 0 || list.length > 1);
  const heads = lists.map(([head]) => head);
  const hasOwnRows = areDistinct(heads);
  // `id,friend1,friend2` may as well number some edges.
  const isHeaded =
    header && namesNeighbors(header.fields) && (header.fields.length > 3 || !isNumber(heads[0]));
  if (hasOwnRows && (isHeaded || banner.some(({ text }) => NETWORKX_DATE.test(text)))) return true;
  const lengths = lists.map(({ length }) => length);
  const widths = new Set(lengths);
  const widest = Math.max(...widths);
  if (
    widths.size < 2 ||
    (header && filled(header).length >= widest && !/^(0|V1|X1)$/.test(filled(header)[0]))
  )
    return false;

  const further = lists.flatMap((list) => list.slice(2));
  const kind = commonest(heads.map(kindOf), 'empty');
  const known = new Set(heads);
  const isWeighted = (field = ''): boolean => WEIGHTED.test(field) && !/[:,]/.test(heads[0]);
  const areAlike = shareOf(further, (field) => kindOf(field) === kind && !isWeighted(field)) > 0.9;
  const recurs = shareOf(further, (field) => known.has(field)) >= 0.5;
  // Lists of neighbours have no repeat and no gap, and do not start with their length.
  const areClean =
    lists.every((list) => areDistinct(list.slice(1))) &&
    lists.some((list) => Number(list[1]) !== list.length - 2) &&
    !body.some(({ fields }) => fields.some((field, at) => field === '' && fields[at + 1]));
  const isVaried = widths.size > 2 || widths.has(1) || widest > 4;
  const isSure = recurs || widths.size > 4 || (!isWhole && kind === 'number');
  if (hasOwnRows && areAlike && areClean && isVaried && isSure) return true;

  // An edge list may leave off a weight or a time, have a remark of any length, or have one faulty row.
  const usual = commonest(lengths, 2);
  const isRagged = hasOwnRows
    ? lengths.filter((length) => length !== usual).length > 1
    : widest > 4 && widths.size > 2 && (kind === 'number' || recurs);
  if (!(areAlike && isRagged) && !(hasOwnRows && (widths.size > 3 || isWeighted(further[0])))) return false;
  ask('The rows differ in length, so this could be an adjacency list or an edge list:', rows, EITHER);
}

/** If a column's cells are lists, such as `bo,cy` or `['bo', 'cy']`, gives the function that parts one. */
export function listSplitter(
  rows: readonly Row[],
  headAt: number,
  listAt: number,
): ((cell: string) => string[]) | undefined {
  const heads = new Set(rows.map(({ fields }) => fields[headAt] ?? ''));
  // The two ends of a very long cell show what it is.
  const shorten = (cell: string): string =>
    cell.length > 20_000 ? cell.slice(0, 10_000) + cell.slice(-10_000) : cell;
  const cells = rows.map(({ fields }) => shorten(fields[listAt] ?? '')).filter(Boolean);
  const inHeads = (pattern: RegExp): boolean => [...heads].some((head) => pattern.test(head));
  const isBracketed = shareOf(cells, (cell) => BRACKETED.test(cell)) > 0.8 && !inHeads(BRACKETED);
  const split = (cell: string, mark: RegExp): string[] => {
    const pieces = (isBracketed ? cell.replace(BRACKETED, '$1') : cell).split(mark);
    return pieces.map((piece) => piece.trim().replace(/^(['"])(.*)\1$/, '$2')).filter(Boolean);
  };

  for (const mark of [/,/, /;/, /\|/, /\s+/]) {
    const long = cells.filter((cell) => mark.test(cell) && !/^\d{1,3}([,\s]\d{3})+$|^\d+,0+$/.test(cell));
    if (long.length === 0 || (!isBracketed && inHeads(mark))) continue;
    const lists = long.map((cell) => split(cell, mark));
    const pieces = lists.flat();
    const lengths = new Set(lists.map(({ length }) => length)).size;
    // `2 0.5` in every row, under nodes that repeat, is a neighbour and its weight.
    if (!isBracketed && lengths === 1 && long.length === cells.length && heads.size < rows.length) continue;
    const areNodes =
      shareOf(pieces, (piece) => heads.has(piece)) >= 0.5 && (long.length > 1 || heads.size === rows.length);
    const areNumbers = pieces.every((piece) => /^\d+$/.test(piece)) && inHeads(/^\d+$/);
    const areMany = lengths > 3 && (heads.size === rows.length || !mark.test(' '));
    if (!(isBracketed || areNodes || areNumbers || areMany)) continue;
    if (inHeads(WEIGHTED) || shareOf(pieces, (piece) => WEIGHTED.test(piece)) < 0.4)
      return (cell) => split(cell, mark);
    ask('These lists seem to hold weights beside their nodes:', rows, 'Write one edge a row.');
  }
  return isBracketed ? (cell) => split(cell, /,/) : undefined;
}
