import { ArcList } from '../../build.js';
import { ask, excerpt, fail } from '../errors.js';
import { isNumber, type Row } from './fields.js';
import { namedColumns, plain } from './headings.js';
import { nameOf, SECOND_MODE, wholeOf } from './names.js';
import { areDistinct, filled, type RowReader, type Sample, shareOf, usualWidth } from './rows.js';

const NO_LINK = /^(|0|0\.0+(e\+00)?|false|NA|NaN|-|\.)$/i;
const TOTAL = /^((grand )?totals?|sum|all)$/i;
const REMEDIES =
  'If they are two kinds of node, such as people and events, add --two-mode. If a row and a column of one name are one node, add --format matrix. For an edge list, add --format edgelist.';
/** An edge list of this many rows and as many columns is too rare to fear. */
const SURELY_SQUARE = 9;

/** One way in which rows could be a matrix. */
interface Shape {
  /** The columns' names, without the corner. */
  readonly names: readonly string[] | undefined;
  /** The rows' names. The cells then start in the second field. */
  readonly labels: readonly string[] | undefined;
  readonly width: number;
  readonly body: readonly Row[];
  readonly cells: readonly (readonly string[])[];
}

const isCell = (field: string): boolean =>
  field === '1' || NO_LINK.test(field) || isNumber(field) || /^(true|x)$/i.test(field);
const isLink = (cell: string): boolean =>
  cell === '1' || (cell !== '0' && !NO_LINK.test(cell) && Number(cell.replace(',', '.')) !== 0);

/** Reads an adjacency matrix, if that is what the rows are. Every cell that is not zero or empty is a link. */
export function matrixReader(sample: Sample): RowReader | undefined {
  const { collector, options, isWhole } = sample;
  const shapes = shapesOf(sample.rows);
  const square = shapes.filter(({ body, width }) => (isWhole ? body.length === width : body.length <= width));
  const shape = options.format
    ? (square[0] ?? shapes[0] ?? ask('These rows are no matrix:', sample.rows, 'Leave out --format matrix.'))
    : (square.find((shape) => isMatrix(shape, true)) ?? shapes.find((shape) => isMatrix(shape, false)));
  if (!shape) return undefined;
  collector.form = `${options.twoMode ? 'a two-mode' : 'an adjacency'} matrix, in which every cell that is not 0 is a link`;
  collector.isMatrix = true;

  const { width, body } = shape;
  const labels: string[] = [];
  /** Each link as its row and column. They are named in the end, when the rows' labels are known. */
  const links = new ArcList();
  const add = ({ fields, line }: Row): void => {
    if (fields.length !== body[0].fields.length)
      fail(
        `This row has ${fields.length} fields, and the matrix's first has ${body[0].fields.length}.`,
        line,
      );
    for (let column = 0; column < width; column++) {
      const cell = fields[shape.labels ? column + 1 : column];
      if (!isLink(cell)) continue;
      if (!isCell(cell)) fail(`The cell ${excerpt(cell)} is not a number.`, line);
      links.add(labels.length, column);
    }
    labels.push(shape.labels ? structuredClone(nameOf(fields[0], false, line)) : String(labels.length + 1));
    collector.heldLinks = links.length;
  };
  const end = (): void => {
    const names = [...Array(width).keys()].map((at) => nameOf(shape.names?.[at] ?? `${at + 1}`, false, 0));
    const [rows, columns] = options.twoMode
      ? [labels, names.map((name) => SECOND_MODE + name)]
      : oneMode(labels, names, shape, sample);
    for (const name of [...rows, ...columns]) collector.addNode(name);
    const ends = links.ends();
    for (let at = 0; at < ends.length; at += 2)
      collector.addLink(rows[ends[at]], columns[ends[at + 1]], true, body[ends[at]] ?? {});
  };
  for (const row of body) add(row);
  return { add, end };
}

/** With or without a header, and with or without a name before each row, the likeliest first. */
function shapesOf(all: readonly Row[]): Shape[] {
  const length = usualWidth(all.slice(all.length >> 1));
  const isTitle = (row: Row): boolean =>
    row.fields.length < Math.max(2, length - 1) ||
    (filled(row).length === 1 && !isCell(row.fields[0])) ||
    row.fields.join() === `${length},${length}`;
  const start = all.findIndex((row) => !isTitle(row));
  const rows = all.slice(Math.max(0, start));
  const [{ fields: top }, ...rest] = rows;
  if (length < 3 || rest.some(({ fields }) => fields.length !== length)) return [];
  // Some programs end each row with the delimiter.
  const tail = rows.every(({ fields }) => fields.at(-1) === '') ? 1 : 0;
  const [header, full] = [top.slice(0, top.length - tail), length - tail];
  const shapeOf = (hasHeader: boolean, hasLabels: boolean): Shape[] => {
    const [body, width] = [hasHeader ? rest : rows, hasLabels ? full - 1 : full];
    const names = hasHeader ? header.slice(-width) : undefined;
    const labels = hasLabels ? body.map(({ fields }) => fields[0]) : undefined;
    // Only the corner may be left out. A name may be blank, if it is so for a row and its column alike.
    if (header.length < full && !(names && labels)) return [];
    if (!areDistinct(names ?? []) || !areDistinct(labels ?? [])) return [];
    if ((names?.indexOf('') ?? -1) !== (labels?.indexOf('') ?? -1)) return [];
    const cells = body.map(({ fields }) => fields.slice(full - width, full));
    // A few faulty cells are better refused as such than taken for a sign of some other format.
    return shareOf(cells.flat(), isCell) > 0.97 ? [{ names, labels, width, body, cells }] : [];
  };
  // A name differs from a number, so a word in the corner shows where the names are.
  const isLikeCorner = (field = ''): boolean => isNumber(field) === isNumber(header[0]);
  const named = header.length < full || !isNumber(header[0]) ? shapeOf(true, true) : [];
  const headed = [...named, ...(isLikeCorner(header[1]) ? shapeOf(true, false) : [])];
  // Numbers at the top are cells, unless they count the columns or the rest fits only so.
  const isCounting = header[0] === '' || header.every((name, at) => Number(name) === Number(header[0]) + at);
  const [bare, labelled] = [
    shapeOf(false, false),
    isLikeCorner(rest[0]?.fields[0]) ? shapeOf(false, true) : [],
  ];
  return [...(isCounting ? [...headed, ...bare] : [...bare, ...headed]), ...labelled];
}

/** A small block of numbers may be a few edges with weights, so it has to show more than its shape. */
function isMatrix({ names, labels, width, cells }: Shape, isSquare: boolean): boolean {
  if (labels?.some((label) => label && !isNumber(label) && names?.includes(label))) return true;
  if (width < 3) return false;
  if (isSquare && labels?.every((label) => names?.includes(label))) return true;
  // `node1,node2,weight` is the header of an edge list, and `node1,node2,node3` that of a matrix.
  if (names && namedColumns(names) && !names.every((name) => /\d$/.test(name))) return false;
  const all = cells.flat();
  const isBinary = all.every((cell) => !isLink(cell) || !isNumber(cell) || Number(cell) === 1);
  if (isSquare) {
    const isSymmetric = cells.every((row, i) => cells.every((other, j) => row[j] === other[i]));
    if (isSymmetric && (width > 3 || cells.every((row, i) => row[i] === cells[0][0]))) return true;
    if (width >= SURELY_SQUARE || isBinary || cells.every((row, i) => !isLink(row[i]))) return true;
  }
  // Rows that are empty only towards their ends are lists.
  if (all.includes('') && cells.every((row) => row.every((cell, at) => cell || !row[at + 1]))) return false;
  // In an edge list, zeros are not spread over both of the first columns, and a star may fill one with them.
  const zeros = [0, 1].map((column) => shareOf(cells, (row) => !isLink(row[column])));
  if (cells.length < (names ? 1 : 3) || (labels && zeros[0] === 1 && width < SURELY_SQUARE)) return false;
  return isBinary || (width > 3 && Math.min(...zeros, 1 - shareOf(all, isLink)) >= 0.3);
}

/** The nodes of the rows and of the columns, where both are of one kind. */
function oneMode(labels: string[], names: string[], shape: Shape, { rows, options }: Sample): string[][] {
  const total = [labels.at(-1), names.at(-1)].find((name) => TOTAL.test(name ?? ''));
  if (total) fail(`The matrix ends in ${excerpt(total)}, which looks like sums. Remove them.`);
  const known = new Set(labels);
  const shared = shape.labels && shape.names ? names.filter((name) => known.has(name)).length : 0;
  if (labels.length === names.length) {
    if (shared === names.length) return [labels, names];
    if (!shape.labels) return [names, names];
    // R writes the column of `Ann Lee` as `Ann.Lee`, and that of `7` as `X7`.
    const fold = (name: string): string => plain(wholeOf(name)).replace(/^[xv](?=\d)/, '');
    if (!shape.names || names.every((name, at) => fold(name) === fold(labels[at]))) return [labels, labels];
    // Where one side has names, the other may be merely numbered.
    const areNumbered = (some: string[]): boolean =>
      [0, 1].some((first) => some.every((name, at) => fold(name) === String(first + at)));
    const named = areNumbered(names) ? labels : areNumbered(labels) && names;
    if (named && shared === 0 && shape.cells.every((row, at) => !isLink(row[at]))) return [named, named];
  }
  // A cross table has a row only for a node with links out, and a column for one with links in.
  // One that is a square matrix but for a name or two has more likely been mistyped.
  const isMistyped = names.length > 4 && shareOf(names, (name, at) => name === labels[at]) > 0.7;
  if (shared > 0 && (options.format || !(isMistyped || names.every(isNumber)))) return [labels, names];
  const size = `${labels.length} rows and ${names.length} columns`;
  ask(`This is a matrix of ${size}, and they are not the same nodes:`, rows, REMEDIES);
}
