import { PREAMBLE_ROWS } from './delimiter.js';
import { isNumber } from './fields.js';
import { type Columns, leadingColumns, namedColumns } from './header.js';
import { excerpt, FormatError } from './parser.js';

export interface Row {
  readonly fields: readonly string[];
  readonly text: string;
  readonly line: number;
}

/** How a table of edges is laid out, as far as its first rows show. */
export interface Layout {
  /** How many rows of titles and header stand before the first edge. */
  readonly preamble: number;
  readonly header: Row | undefined;
  readonly columns: Columns;
  /** How many fields a row may have before it looks as though a name had been split. */
  readonly width: number;
  /** Whether the nodes are numbers rather than names. */
  readonly isNumbered: boolean;
}

export function detectLayout(rows: readonly Row[]): Layout {
  const headerAt = rows
    .slice(0, PREAMBLE_ROWS)
    .findIndex((row, at) => isNamedHeader(row, rows.slice(0, at), rows.slice(at + 1)));
  const preamble = headerAt >= 0 ? headerAt + 1 : countPreamble(rows);
  const body = rows.slice(preamble);
  const width = commonest(body.map(({ fields }) => fields.length));
  const last: Row | undefined = rows[preamble - 1];
  const header = last && (headerAt >= 0 || filled(last) >= 2) ? last : undefined;

  // R's write.table puts a row number before each row, and no name for it in the header.
  const shift = Number(header?.fields.length === width - 1 && areRowNumbers(body));
  const [from, to] = header ? (namedColumns(header.fields) ?? leadingColumns(header.fields)) : [0, 1];
  const columns: Columns = [from + shift, to + shift];
  if (headerAt < 0) refuseAdjacency(body);
  const numbered = body.filter(({ fields }) => columns.every((column) => isNumber(fields[column] ?? '')));
  return {
    preamble,
    header,
    columns,
    width: header ? header.fields.length + shift : width,
    isNumbered: numbered.length > body.length / 2,
  };
}

/** `node1,node2` is a header, unless it is an edge like those around it. */
function isNamedHeader({ fields }: Row, before: readonly Row[], after: readonly Row[]): boolean {
  const columns = namedColumns(fields);
  if (!columns || before.some((row) => isNumber(row.fields[0]) && isNumber(row.fields[1] ?? '')))
    return false;
  const [from, to] = columns.map((column) => fields[column]);
  return ![...before, ...after].some((row) => row.fields.includes(from) !== row.fields.includes(to));
}

/** Counts the leading rows that are unlike the rest: too short, or with words where the rest have numbers. */
function countPreamble(rows: readonly Row[]): number {
  const rest = rows.slice(Math.min(PREAMBLE_ROWS, rows.length >> 1));
  const isNumeric = (column: number): boolean =>
    rest.filter(({ fields }) => isNumber(fields[column] ?? '')).length >= 0.9 * rest.length;
  const width = commonest(rest.map(({ fields }) => fields.length));
  const numericColumns = Array.from({ length: width }, (_, column) => column).filter(isNumeric);

  for (const [at, row] of rows.slice(0, PREAMBLE_ROWS).entries()) {
    const ends = row.fields.slice(0, 2);
    const recurs = (name: string): boolean =>
      rows.some(({ fields }) => fields.slice(0, 2).includes(name) && fields.join() !== row.fields.join());
    const names = ends.filter((end) => end !== '' && !isNumber(end));
    if (names.some(recurs) && filled(row) >= 2) return at;
    if (filled(row) < 2 ? names.length > 0 : ends[0] === '') continue;
    const hasWordForNumber = numericColumns.some((column) => !isNumber(row.fields[column] ?? '0'));
    if (names.length === 0 || !(hasWordForNumber || row.fields.length > width)) return at;
    if (row.fields.length === width && ends.some((end) => isNumber(end) && recurs(end))) {
      throw new FormatError(
        `${excerpt(row.text)} could be a title or an edge. Put # before a title, or a header "source target" before an edge.`,
        row.line,
      );
    }
  }
  return Math.min(PREAMBLE_ROWS, rows.length);
}

/** Read as edges with extra columns, these would give a wrong graph and no complaint. */
function refuseAdjacency(rows: readonly Row[]): void {
  const widths = new Set(rows.map(filled));
  const [width] = widths;
  const all = (pattern: RegExp, skipped: number): boolean =>
    rows.every(({ fields }) => fields.slice(skipped).every((field) => pattern.test(field)));
  const isMatrix =
    widths.size === 1 &&
    width > 3 &&
    width >= rows.length &&
    rows.length >= Math.min(width - 1, 500) &&
    all(/^[01](\.0+)?$/, 1);
  const isList = widths.size > 2 && Math.max(...widths) > 4 && all(/^\d*:?$/, 0);
  if (isMatrix || isList) {
    throw new FormatError(
      `This looks like an adjacency ${isMatrix ? 'matrix' : 'list'}. Save it with one edge a line or, if it has that already, add a header "source target".`,
      rows[0].line,
    );
  }
}

function areRowNumbers(rows: readonly Row[]): boolean {
  const firsts = rows.map(({ fields }) => fields[0]);
  return rows.every(({ text }) => /^"\d+"/.test(text))
    ? new Set(firsts).size === rows.length
    : rows.length > 2 && firsts.every((first, at) => first === String(at + 1));
}

function filled({ fields }: Row): number {
  return fields.filter(Boolean).length;
}

/** The least of the commonest values, or 2 if there are none. */
function commonest(values: readonly number[]): number {
  const tally = new Map<number, number>();
  for (const value of values) tally.set(value, (tally.get(value) ?? 0) + 1);
  return [...tally].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0]?.[0] ?? 2;
}
