import type { Tabulated } from '../../api/formats/tables.js';
import type {
  LabelEstimate,
  MotifEstimate,
  PatternEstimate,
  TriadEstimate,
} from '../../estimation/estimates.js';
import { type Selection, selectMotifs } from '../../estimation/select.js';
import {
  GROUP_STATISTICS,
  idsOf,
  LABEL_STATISTICS,
  MIXING_STATISTICS,
  NETWORK_STATISTICS,
  PATTERN_STATISTICS,
  type Statistic,
} from '../../estimation/statistics/declarations.js';
import { figureOf } from '../../estimation/statistics/figure.js';
import { TRIAD_NAMES } from '../../summary/words.js';
import { grouped } from '../../text/numbers.js';
import { printable } from '../../text/printable.js';
import { styled } from '../output.js';
import { exactColumn, figureColumns, legendOf, rounded } from './figures.js';
import { type Column, table } from './table.js';

// The tables of a printed result. A section is a list of lines.

type Section = string[];
type Values<Id extends string> = Readonly<Partial<Record<Id, number | null>>>;

/** A longer table is cut to its largest rows, unless the user says how many to show. */
export const USUAL_ROWS = 25;

export const MOTIF_COLUMNS: readonly Column<MotifEstimate>[] = [
  { title: 'id', cell: ({ id }) => id },
  { title: 'motif', cell: ({ name, edges }) => name ?? edges.map((edge) => edge.join('')).join(' ') },
];

export const TRIAD_COLUMNS: readonly Column<TriadEstimate>[] = [
  { title: 'id', cell: ({ id }) => id },
  { title: 'follows', cell: ({ arcs }) => drawn(arcs) },
];

/** The summary calls triads by these names. Only the table against chance has room for them. */
const TRIAD_NAME_COLUMN: Column<TriadEstimate> = { title: 'name', cell: ({ id }) => TRIAD_NAMES[id] };

/** As in `a←b→c`. A closed triad goes round to `a` again. */
function drawn(arcs: TriadEstimate['arcs']): string {
  const has = (from: number, to: number): number => Number(arcs.some(([a, b]) => a === from && b === to));
  const link = (a: number, b: number): string => ' →←↔'[has(a, b) + 2 * has(b, a)];
  const rounds = [0, 1, 2].map((first) =>
    [0, 1, 2].map((step) => link((first + step) % 3, (first + step + 1) % 3)),
  );
  const [ab, bc, ca] = rounds.find((links) => links[2] === ' ') ?? rounds[0];
  return `a${ab}b${bc}c${ca === ' ' ? '' : `${ca}a`}`;
}

export function sectionsOf(document: Tabulated, { sort, top }: Selection): Section[] {
  const { motifs, triads, network, groups = [] } = document;
  const isCounted = document.method === 'exact';
  const sizes = [...new Set(motifs.map(({ k }) => k))];
  return [
    ...sizes.flatMap((k) => motifSections(document, { k, sort, top }, isCounted)),
    ...(triads ? patternSections('Triads', TRIAD_COLUMNS, triads, isCounted, [TRIAD_NAME_COLUMN]) : []),
    figureList('network', network, NETWORK_STATISTICS, isCounted),
    ...groups.flatMap((label) => labelSections(label, triads !== undefined, isCounted)),
  ];
}

function motifSections(document: Tabulated, { k, sort, top }: Selection, isCounted: boolean): Section[] {
  const all = document.motifs.filter((motif) => motif.k === k).length;
  const isCut = top === undefined && sort !== 'id' && all > USUAL_ROWS;
  const { motifs } = selectMotifs(document, { k, sort, top: isCut ? USUAL_ROWS : top });
  const sections = patternSections(`Motifs of ${k} nodes`, MOTIF_COLUMNS, motifs, isCounted);
  if (isCut)
    sections[0].push(
      styled('dim', `These are the commonest ${USUAL_ROWS} of ${grouped(all)}. --top shows more.`),
    );
  return sections;
}

/** Estimates have intervals, which leave no room for the ratio to chance in the same table. */
function patternSections<Row extends PatternEstimate>(
  title: string,
  naming: readonly Column<Row>[],
  rows: readonly Row[],
  isCounted: boolean,
  moreNaming: readonly Column<Row>[] = [],
): Section[] {
  const { expected, ratio, ...measured } = PATTERN_STATISTICS;
  const rated = rows.filter((row) => typeof row.expected === 'number');
  const expectedColumn: Column<Row> = {
    title: expected.name,
    alignRight: true,
    cell: (row) => rounded(row.expected ?? null),
  };
  if (isCounted && rated.length > 0) {
    const ratioColumn = { ...expectedColumn, title: ratio.name, cell: (row: Row) => rounded(row.ratio) };
    const columns = [
      ...naming,
      ...moreNaming,
      ...columnsOf<Row, keyof typeof measured>(measured, true),
      expectedColumn,
      ratioColumn,
    ];
    return [[title, ...table(columns, rows)]];
  }
  const first = [title, ...figureTable(naming, measured, rows, isCounted)];
  if (rated.length === 0) return [first];
  return [
    first,
    [
      `${title}, against a random network with the same degrees`,
      ...figureTable([...naming, ...moreNaming, expectedColumn], { ratio }, rated, isCounted),
    ],
  ];
}

function labelSections(estimate: LabelEstimate, isDirected: boolean, isCounted: boolean): Section[] {
  const { label, values, mixing: cells } = estimate;
  const nameOf = (value: string | null): string => value ?? '(none)';
  const isCut = cells.length > USUAL_ROWS;
  const shown = isCut
    ? cells.toSorted((a, b) => (b.share ?? 0) - (a.share ?? 0)).slice(0, USUAL_ROWS)
    : cells;
  const ends = (['from', 'to'] as const).map((end) => ({
    title: end,
    cell: (cell: (typeof cells)[number]) => nameOf(cell[end]),
  }));
  const names = [{ title: 'group', cell: ({ value }: (typeof values)[number]) => nameOf(value) }];
  return [
    [`Accounts by ${printable(label)}`, ...figureTable(names, GROUP_STATISTICS, values, isCounted)],
    [
      `Links by ${printable(label)}${isDirected ? '' : ', each counted half in either direction'}`,
      ...figureTable(ends, MIXING_STATISTICS, shown, isCounted),
      ...(isCut
        ? [
            styled(
              'dim',
              `These are the largest ${USUAL_ROWS} of ${grouped(cells.length)}. --table mixing gives all.`,
            ),
          ]
        : []),
    ],
    figureList(printable(label), estimate, LABEL_STATISTICS, isCounted),
  ];
}

/** A table that has columns for each statistic. */
function figureTable<Row extends Values<Id>, Id extends string>(
  naming: readonly Column<Row>[],
  statistics: Readonly<Record<Id, Statistic>>,
  rows: readonly Row[],
  isCounted: boolean,
): Section {
  const figures = rows.flatMap((row) => idsOf(statistics).map((id) => figureOf(row, id)));
  return [...table([...naming, ...columnsOf<Row, Id>(statistics, isCounted)], rows), ...legendOf(figures)];
}

function columnsOf<Row extends Values<Id>, Id extends string>(
  statistics: Readonly<Record<Id, Statistic>>,
  isCounted: boolean,
): Column<Row>[] {
  return idsOf(statistics).flatMap((id) => {
    const { name, scale } = statistics[id];
    return (isCounted ? exactColumn : figureColumns)<Row>(
      name,
      (row) => figureOf(row, id),
      () => scale,
    );
  });
}

/** A table that has a row for each statistic. */
function figureList<Id extends string>(
  title: string,
  values: Values<NoInfer<Id>>,
  statistics: Readonly<Record<Id, Statistic>>,
  isCounted: boolean,
): Section {
  const ids = idsOf(statistics).filter((id) => values[id] !== undefined);
  const columns = (isCounted ? exactColumn : figureColumns)<Id>(
    'value',
    (id) => figureOf(values, id),
    (id: Id) => statistics[id].scale,
  );
  return [
    ...table<Id>([{ title, cell: (id: Id) => statistics[id].name }, columns].flat(), ids),
    ...legendOf(ids.map((id) => figureOf(values, id))),
  ];
}
