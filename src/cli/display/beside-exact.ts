import type { Estimates, PatternEstimate } from '../../estimation/estimates.js';
import { idsOf, NETWORK_STATISTICS } from '../../estimation/statistics/declarations.js';
import { groupName } from '../../estimation/statistics/document.js';
import { type Figure, figureOf } from '../../estimation/statistics/figure.js';
import { FIRST_CONNECTED_TRIAD } from '../../motifs/triads.js';
import { digitsFor } from '../../text/intervals.js';
import type { ExactDocument } from '../exact-document.js';
import { figureColumns, legendOf, rounded } from './figures.js';
import { paragraphs } from './report.js';
import { MOTIF_COLUMNS, TRIAD_COLUMNS } from './sections.js';
import { type Column, table } from './table.js';

type Document = Estimates | ExactDocument;
/** A value's name and figure. */
type Row = readonly [string, Figure];

const PERCENT = new Intl.NumberFormat('en-US', {
  style: 'percent',
  minimumFractionDigits: 1,
  signDisplay: 'exceptZero',
});
const DEGREES = [10, 100];
const DEGREE_NAMES = [
  ['in', 'followers'],
  ['out', 'follows'],
  ['mutual', 'mutual follows'],
] as const;

/** The rows of each table, by its title. */
const TABLES: Record<string, (document: Document) => Row[]> = {
  motif: ({ motifs }) => patternRows(motifs, MOTIF_COLUMNS),
  triad: ({ triads = [] }) => patternRows(triads.slice(FIRST_CONNECTED_TRIAD), TRIAD_COLUMNS),
  network: ({ network }) =>
    idsOf(NETWORK_STATISTICS).map((id) => [NETWORK_STATISTICS[id].name, figureOf(network, id)]),
  'share of accounts with': ({ degrees, groups = [] }) => [
    ...DEGREE_NAMES.flatMap(([kind, noun]) =>
      (degrees?.[kind] ?? [])
        .filter(({ degree }) => DEGREES.includes(degree))
        .map((point): Row => [`${point.degree} ${noun} or more`, figureOf(point, 'share')]),
    ),
    ...groups.flatMap(({ label, values }) =>
      values.map((group): Row => [groupName(label, group.value), figureOf(group, 'share')]),
    ),
  ],
  'assortativity by': ({ groups = [] }) =>
    groups.map((each) => [each.label, figureOf(each, 'assortativity')]),
};

/** Tables of a directed network's estimates, each value beside the exact one. */
export function besideExact(estimates: Estimates, exact: ExactDocument): string {
  return paragraphs(
    Object.entries(TABLES).map(([title, rowsOf]) =>
      tableOf(title, rowsOf(estimates), new Map(rowsOf(exact))),
    ),
  );
}

function patternRows<Pattern extends PatternEstimate>(
  patterns: readonly Pattern[],
  naming: readonly Column<Pattern>[],
): Row[] {
  return patterns.map((pattern) => [
    naming.map(({ cell }) => cell(pattern).padEnd(4)).join(' '),
    figureOf(pattern, 'concentration'),
  ]);
}

function tableOf(title: string, rows: readonly Row[], exact: ReadonlyMap<string, Figure>): string[] {
  if (rows.length === 0) return [];
  // A degree or a group that the network lacks has no exact row.
  const truthOf = (name: string): number => exact.get(name)?.value ?? 0;
  const lines = table<Row>(
    [
      { title, cell: ([name]) => name },
      ...figureColumns<Row>('estimate', ([, figure]) => figure),
      {
        title: 'exact',
        alignRight: true,
        cell: ([name, { interval }]) => rounded(truthOf(name), digitsFor(interval)),
      },
      {
        title: 'error',
        alignRight: true,
        cell: ([name, figure]) => errorOf(figure, truthOf(name)),
      },
    ],
    rows,
  );
  return [...lines, ...legendOf(rows.map(([, figure]) => figure))];
}

/** A value that can be negative may lie near 0, where a relative error says nothing. It gets the difference. */
function errorOf({ value, interval }: Figure, truth: number): string {
  if (value === null || truth === 0) return '';
  return interval && interval[0] < 0 ? (value - truth).toFixed(3) : PERCENT.format(value / truth - 1);
}
