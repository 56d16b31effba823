import { ask, excerpt, fail } from '../errors.js';
import { PREAMBLE_ROWS } from './delimiter.js';
import { isNumber, type Row, splitFields } from './fields.js';
import {
  type Columns,
  directionOf,
  EXPORT_HEADER,
  isAttribute,
  isHeading,
  namedColumns,
  plain,
} from './headings.js';
import { isExportedEdge, kindOf } from './names.js';
import { areDistinct, columnOf, filled, overlapOf, type Sample, shareOf, usualWidth } from './rows.js';

/** How an edge list is laid out, as far as its first rows show. */
export interface Layout {
  /** The rows below the titles and the header. */
  readonly body: readonly Row[];
  readonly header: Row | undefined;
  /** The header's name for each column of the body. Empty without a header. */
  readonly names: readonly string[];
  readonly columns: Columns;
  readonly width: number;
  /** Whether the nodes are numbers rather than names. */
  readonly isNumbered: boolean;
}

export function detectLayout({ rows, banner, delimiter, options }: Sample): Layout {
  const asked = options.columns?.filter((column) => !/^\d+$/.test(column)).map(plain) ?? [];
  const hasAsked = (fields: readonly string[]): boolean =>
    asked.length > 0 && asked.every((name) => fields.map(plain).includes(name));
  const named = rows
    .slice(0, PREAMBLE_ROWS)
    .findIndex((row, at) => hasAsked(row.fields) || isNamedHeader(rows, at));
  const forced = options.header ? 1 : 0;
  const skipped = options.header === false ? 0 : named + 1 || forced + countTitles(rows.slice(forced));
  const body = rows.slice(skipped);
  const width = usualWidth(body);

  // A row of dashes may stand under the header, and numpy and SNAP put the header in a comment.
  const last = rows.slice(0, skipped).findLast((row) => filled(row).length >= 2 && row.fields.some(plain));
  const comment = banner.at(-1);
  const fields = splitFields(comment?.text.replace(/^[\s#%]+/, '') ?? '', delimiter) ?? [];
  let header =
    comment && fields.length === width && (namedColumns(fields) || hasAsked(fields))
      ? ({ ...comment, fields } as Row)
      : undefined;
  if (last && (last.fields.length >= width - 1 || namedColumns(last.fields))) header = last;

  // R's write.table puts a row number before each row, and no name for it in the header.
  const isShifted = header?.fields.length === width - 1 && areRowNumbers(body);
  const names = [...(isShifted ? [''] : []), ...(header?.fields ?? [])];
  const columns = options.columns
    ? askedColumns(options.columns, names, rows)
    : (namedColumns(names) ?? leadingColumns(names, body));
  return {
    body,
    header,
    names,
    columns,
    width: header ? names.length : width,
    isNumbered:
      shareOf(body, ({ fields }) => columns.every((column) => isNumber(fields[column] ?? ''))) > 0.5,
  };
}

/** `node1,node2` is a header, unless it is an edge like those around it. */
function isNamedHeader(rows: readonly Row[], at: number): boolean {
  const [from, to] = namedColumns(rows[at].fields)?.map((column) => rows[at].fields[column]) ?? [];
  if (!from || rows.slice(0, at).some(({ fields }) => isNumber(fields[0]) && isNumber(fields[1] ?? '')))
    return false;
  return (
    EXPORT_HEADER.test(rows[at].text) ||
    rows.every(({ fields }) => fields.includes(from) === fields.includes(to))
  );
}

/** Counts the leading rows that are unlike the rest: too short, or with words where the rest have numbers. */
function countTitles(rows: readonly Row[]): number {
  const rest = rows.slice(Math.min(PREAMBLE_ROWS, rows.length >> 1));
  const isFigure = (field = ''): boolean => isNumber(field) || kindOf(field) === 'date';
  const width = usualWidth(rest);
  const figureColumns = [...Array(Math.min(width, 50)).keys()].filter(
    (column) => shareOf(rest, ({ fields }) => isFigure(fields[column])) >= 0.9,
  );

  for (const [at, row] of rows.slice(0, PREAMBLE_ROWS).entries()) {
    const ends = row.fields.slice(0, 2);
    const recurs = (name: string): boolean =>
      rows.some(({ fields, text }) => text !== row.text && fields.slice(0, 2).includes(name));
    const names = ends.filter((end) => end !== '' && !isFigure(end));
    // A lone number is the count of the nodes or of the edges.
    if (filled(row).length < 2 && (names.length > 0 || at < 2)) continue;
    if (names.some(recurs) || /^%[\dA-F]{2}/.test(names[0])) return at;
    const isUnderHeader = at > 0 && filled(rows[at - 1]).length >= width;
    if ((ends[0] === '' && !(isUnderHeader && isFigure(ends[1]))) || isHeaderOfWords(row, rows)) continue;
    const hasWordForFigure = figureColumns.some((column) => !isFigure(row.fields[column] || '0'));
    if (names.length === 0 || !(hasWordForFigure || row.fields.length > width)) return at;
    if (row.fields.length !== width || !ends.some((end) => isNumber(end) && recurs(end))) continue;
    if (isExportedEdge(row.text)) return at;
    const remedy = 'Add --header if it is a title, or --no-header if it is an edge.';
    ask(`${excerpt(row.text)} could be a title or an edge:`, rows.slice(at), remedy);
  }
  return Math.min(PREAMBLE_ROWS, rows.length);
}

/** Over names, a header shows only in its words, or in the numbers that pandas gives to columns. */
export function isHeaderOfWords(row: Row, rows: readonly Row[]): boolean {
  const known = new Set(filled(row));
  const others = rows.filter(({ text }) => text !== row.text).map((other) => other.fields);
  if (others.length === 0) return false;
  if (filled(row).every((field, at) => field === String(at)))
    return !others.some((other) => other.slice(0, 2).some(isNumber));
  const isHeadingOf = (field: string, column: number): boolean =>
    (isHeading(field) || field === 'V1') && shareOf(others, (other) => isHeading(other[column])) < 0.5;
  const recurs = others.some((other) => other.some((field) => known.has(field)));
  return !recurs && !row.fields.some(isNumber) && row.fields.slice(0, 50).some(isHeadingOf);
}

function askedColumns(asked: readonly string[], names: readonly string[], rows: readonly Row[]): Columns {
  const width = Math.max(...rows.map(({ fields }) => fields.length));
  const [from, to] = asked.map((name) => {
    const exact = names.includes(name) ? names.indexOf(name) : names.map(plain).indexOf(plain(name));
    const column = /^\d+$/.test(name) ? Number(name) - 1 : exact;
    const remedy = `Give --columns two names from the header, or two numbers from 1 to ${width}.`;
    return column >= 0 && column < width ? column : ask(`There is no column ${excerpt(name)}:`, rows, remedy);
  });
  if (from === to) fail('--columns names one column twice.');
  return [from, to];
}

/** The first two columns that are not headed as attributes, in the direction that a role in either heading gives. */
function leadingColumns(names: readonly string[], body: readonly Row[]): Columns {
  const places = [...names.keys()].filter((place) => !isAttribute(names[place], place)).slice(0, 3);
  const [first, second, third] = places.map((place) => columnOf(body, place));
  // `id` is the edge's in `id,user,friend`, and a node's in `id,parent,size`.
  if (third && plain(names[first.place]) === 'id' && areDistinct(first.cells)) {
    const areHeaded = isHeading(names[second.place]) && isHeading(names[third.place]);
    if (areHeaded || overlapOf(second, third).share > overlapOf(first, second).share) places.shift();
  }
  const [from, to] = second ? places : [0, 1];
  return directionOf(names[from], names[to]) < 0 ? [to, from] : [from, to];
}

function areRowNumbers(rows: readonly Row[]): boolean {
  const firsts = rows.map(({ fields }) => fields[0]);
  if (rows.every(({ text }) => /^"\d+"/.test(text))) return areDistinct(firsts);
  return rows.length > 2 && firsts.every((first, at) => first === String(at + 1));
}
