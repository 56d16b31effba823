import { ask, excerpt } from '../errors.js';
import type { Row } from './fields.js';
import { directionOf, isAttribute, namedColumns, plain } from './headings.js';
import type { Layout } from './layout.js';
import { kindOf } from './names.js';
import { areDistinct, type Column, columnOf, overlapOf, type Sample, shareOf } from './rows.js';

/** The ends are looked for in so many columns, unless a header or a flag names them. */
export const MOST_COLUMNS = 24;
/** What is linked to people without being one. */
const THING =
  /^(item|movie|film|product|book|song|track|artist|event|club|group|board|tweet|post|status)(id)?$/;
const TWO_MODE = 'If they hold two kinds of node, such as people and events, add --two-mode.';
const SIF = 'If each row is a node, a kind of link and a node, as in SIF, add --format sif.';
const LISTS = 'If each row is a node and its neighbours, add --format adjlist.';
const SPACES = `Put the names in double quotes. If each field is whole, name the ends with --columns. ${LISTS}`;

/**
 * Stops unless the two columns that were read look like the ends of edges: they share nodes, no other pair of columns
 * does so better, and no third column holds the same nodes. `spread` has rows from all through the file.
 */
export function checkEnds(sample: Sample, layout: Layout, spread: readonly Row[]): void {
  const { names, body, header, columns, width, isNumbered } = layout;
  const all = [...Array(Math.min(width, MOST_COLUMNS)).keys()].map((place) => columnOf(spread, place));
  const [from, to] = columns.map((place) => all[place] ?? columnOf(spread, place));
  const others = all.filter((column) => column !== from && column !== to && mayHoldNodes(column, layout));
  const rivals = others
    .flatMap((a, at) => [from, to, ...others.slice(0, at)].map((b) => overlapOf(a, b)))
    .filter(({ shared }) => shared > 0)
    .sort((a, b) => b.shared * b.share - a.shared * a.share);
  const own = overlapOf(from, to);
  const sides = sample.collector.sides();
  const nodeCount = sides.from + sides.to - sides.both;
  const refuse = (cause: string, remedy = '', rival = rivals.at(0)): never => {
    if (
      sample.delimiter === ' ' &&
      !header &&
      width > 3 &&
      all.slice(0, 4).every(({ kind }) => kind === 'name')
    )
      ask('The names may hold spaces, so it is not clear where each name ends:', sample.rows, SPACES);
    const choice = rival ? `, perhaps with ${flagFor(rival.ends, names)}` : ' with --columns';
    const remedies = `Name the right ones${choice}, or keep these with ${flagFor(own.ends, names)}. ${remedy}`;
    ask(`It is not clear which columns hold the edges: ${cause}.`, sample.rows, remedies.trim());
  };
  const say = (...some: readonly Column[]): string =>
    some.map(({ place }) => `column ${names[place] ? excerpt(names[place]) : place + 1}`).join(' and ');

  // Numbers meet by chance, and names do not, unless they only spell out the numbers beside them.
  const named = rivals.find(({ ends, loops }) => loops === 0 && ends.every(({ kind }) => kind === 'name'));
  const spellings = (ends: readonly Column[]): number =>
    new Set(ends.flatMap(({ cells }, end) => cells.map((cell, row) => `${cell} ${own.ends[end].cells[row]}`)))
      .size;
  const numbers = from.values.size + to.values.size - own.shared;
  if (
    named &&
    isNumbered &&
    Math.min(spellings(named.ends), spellings(named.ends.toReversed())) > 1.1 * numbers
  )
    refuse(`${say(...named.ends)} share names`, '', named);

  if (sides.both === 0) {
    // A star has two sides. So may any graph in a bare list of pairs, which is how programs write them.
    const isStar = Math.min(sides.from, sides.to) === 1 && (own.clashes === 0 || others.length === 0);
    const isBare = !header && others.length === 0 && (sample.delimiter === ' ' || isNumbered);
    const isShort =
      body.length < 4 && (others.length === 0 || (own.clashes === 0 && nodeCount < 2 * body.length));
    // Under a role's heading, followers need not be followed, provided that each cell is one name and no list.
    const hasRole =
      directionOf(names[from.place], names[to.place]) !== 0 &&
      !/[,;|]/.test([...from.values, ...to.values].join(''));
    const isAlike = from.kind === to.kind || (isStar && isBare);
    const isClear =
      rivals.length === 0
        ? namedColumns(names) || hasRole || isStar || isBare || isShort
        : isStar && isNumbered && width === 3;
    if (isAlike && isClear) return;
    const cause = isAlike
      ? 'share no node'
      : `share no node, as one holds ${from.kind}s and the other ${to.kind}s`;
    refuse(
      `${say(from, to)} ${cause}`,
      !header && width === 3 && to.kind === 'name' ? `${TWO_MODE} ${SIF}` : TWO_MODE,
    );
  }
  if (namedColumns(names)) return;
  const headings = columns.map((place) => plain(names[place]));
  const [thing, second] = headings.flatMap((heading) => THING.exec(heading)?.[1] ?? []);
  if (thing && !second && !headings.every((heading) => heading.includes(thing)))
    refuse(`${say(from, to)} are named as nodes of two kinds`, TWO_MODE);

  // A column that counts the rows, or has one value, meets some nodes by chance. But a path counts its nodes too.
  const isPath =
    shareOf(body, ({ fields }, row) => fields[to.place] === body[row + 1]?.fields[from.place]) > 0.7;
  const isCounter = ({ place, cells }: Column): boolean =>
    body.length > 3 && body.every(({ fields }, row) => Number(fields[place]) === Number(cells[0]) + row);
  const unled = rivals.find(({ ends }) => !ends.includes(from));
  if (unled && (sides.from === 1 || (isCounter(from) && !isPath)))
    refuse(`${say(from)} holds ${sides.from === 1 ? 'a single value' : 'row numbers'}`, '', unled);

  // Numbers are likelier to be weights, unless they vary as nodes do and never equal a node of their own row.
  const isTelling =
    body.length > 3 && (areDistinct(from.cells) || others.length > 2 || body.length > 2 * nodeCount);
  for (const column of others) {
    const share = shareOf([...column.values], (value) => from.values.has(value) || to.values.has(value));
    const isApart = overlapOf(column, from).loops + overlapOf(column, to).loops === 0;
    const isVaried = column.values.size >= nodeCount / 2 && (!isPath || areDistinct(column.cells));
    if (column.kind === 'name' ? share >= 0.5 : isTelling && isApart && isVaried && share >= 0.8)
      refuse(`${say(column)} holds nodes too`, LISTS);
  }

  const share = sides.both / nodeCount;
  for (const pair of rivals.filter(({ clashes }) => clashes <= own.clashes)) {
    if (pair.ends.some((end) => end.values.size > 1.5 * nodeCount && isCounter(end))) continue;
    const isCleaner = pair.clashes === 0 && own.clashes > 0 && pair.share >= Math.min(share, 0.25);
    if (isCleaner || (share < 0.5 && (pair.shared > 2 * sides.both || pair.share > 2 * share)))
      refuse(`${say(...pair.ends)} look more like them than ${say(from, to)}`, '', pair);
  }
}

function mayHoldNodes({ place, kind, values }: Column, { names, body, columns }: Layout): boolean {
  if (values.size < 2 || isAttribute(names[place], place)) return false;
  if (kind === 'name') return !body.some(({ fields }) => kindOf(fields[2]) === 'data');
  // `2.0` beside ends such as `2` is a weight.
  const isFloat = (at: number): boolean => body.some(({ fields }) => fields[at]?.includes('.'));
  const isRowId = place === 0 && plain(names[0]) === 'id';
  return kind === 'number' && !isRowId && (!isFloat(place) || columns.some(isFloat));
}

function flagFor(ends: readonly Column[], names: readonly string[]): string {
  const headings = ends.map(({ place }) => names[place] ?? '');
  const areUsable = headings.every((name) => /^[a-z][\w.]*$/i.test(name)) && areDistinct(names);
  const words = areUsable ? headings : ends.map(({ place }) => place + 1);
  return `--columns ${directionOf(headings[0], headings[1]) < 0 ? words.reverse() : words}`;
}
