import type {
  ComparedEntry,
  ComparedJob,
  ComparedValue,
  Comparison,
  Subject,
} from '../../comparison/comparison.js';
import {
  NETWORK_STATISTICS,
  type NetworkFigure,
  PATTERN_STATISTICS,
  type Statistic,
} from '../../estimation/statistics/declarations.js';
import { comparisonSummary } from '../../summary/comparison.js';
import { grouped } from '../../text/numbers.js';
import { printable } from '../../text/printable.js';
import { styled } from '../output.js';
import { range, rounded, valueText } from './figures.js';
import { paragraphs, warningLines } from './report.js';
import { USUAL_ROWS } from './sections.js';
import { table, wrapped } from './table.js';

const LEGEND = [
  '* the difference stands, after allowing for the number of tests',
  '? not tested: a value is not reliable, or a warning says why',
];

/** Jobs are lettered, and each after the first gets its own tables against `A`. */
export function comparisonText(comparison: Comparison): string {
  const { jobs, values, warnings } = comparison;
  const groups = new Map<string, ComparedValue[]>();
  for (const value of values) {
    const group = groups.get(titleOf(value));
    if (group) group.push(value);
    else groups.set(titleOf(value), [value]);
  }
  const nameOf = ({ name }: ComparedJob, place: number): string =>
    `job ${letter(place)}${name ? ` (${name})` : ''}`;
  return paragraphs([
    ...comparisonSummary(comparison, nameOf).map(wrapped),
    table(
      [
        { title: '', cell: (job) => letter(jobs.indexOf(job)) },
        { title: 'job', cell: ({ id }) => id },
        { title: 'source', cell: ({ source }) => source },
        { title: 'edges', cell: ({ edges }) => edges ?? '' },
        { title: 'date', cell: ({ date }) => date?.slice(0, 10) ?? '' },
        { title: 'name', cell: ({ name }) => name ?? '' },
      ],
      jobs,
    ),
    ...jobs
      .slice(1)
      .flatMap((_, other) => [...groups].map(([title, rows]) => section(title, rows, other + 1))),
    LEGEND.map((line) => styled('dim', line)),
    warningLines(warnings),
  ]);
}

function letter(place: number): string {
  return String.fromCharCode('A'.charCodeAt(0) + place);
}

function titleOf({ kind, k, measure, group }: ComparedValue): string {
  if (group) return `${group.figure === 'mixing' ? 'Links' : 'Groups'} by ${printable(group.label)}`;
  if (measure === 'value') return 'Network';
  return `${kind === 'triad' ? 'Triads' : `Motifs of ${k} nodes`}: ${PATTERN_STATISTICS[measure].name}`;
}

function section(title: string, values: readonly ComparedValue[], place: number): string[] {
  const rows = values
    .map(({ entries, ...subject }) => ({ ...subject, base: entries[0], ...entries[place] }))
    .filter(({ base, value }) => base.value !== null && value !== null);
  if (rows.length === 0) return [];
  const isCut = rows.length > USUAL_ROWS;
  const shown = isCut
    ? rows.toSorted((a, b) => (a.pValue ?? 2) - (b.pValue ?? 2)).slice(0, USUAL_ROWS)
    : rows;
  const lines = table<(typeof rows)[number]>(
    [
      { title: 'id', cell: ({ measure, id }) => (measure === 'value' ? '' : id) },
      { title: 'name', cell: (row) => declared(row)?.name ?? row.name ?? '' },
      { title: 'A', alignRight: true, cell: (row) => valueText(row.base, scaleOf(row)) },
      { title: letter(place), alignRight: true, cell: (row) => valueText(row, scaleOf(row)) },
      {
        title: `${letter(place)}/A`,
        alignRight: true,
        cell: ({ ratio }) => (ratio === null ? '' : rounded(ratio)),
      },
      {
        title: '95% interval',
        cell: (row) => (row.base.status === 'exact' && row.status === 'exact' ? 'exact' : intervalOf(row)),
      },
      { title: '', cell: ({ differs, pValue }) => (differs ? '*' : pValue === null ? '?' : '') },
    ],
    shown,
  );
  const rest = `These are the ${USUAL_ROWS} likeliest to differ, of ${grouped(rows.length)}. --csv gives all.`;
  return [title, ...lines, ...(isCut ? [styled('dim', rest)] : [])];
}

function declared({ kind, id }: Subject): Statistic | undefined {
  return kind === 'network' ? NETWORK_STATISTICS[id as NetworkFigure] : undefined;
}

function scaleOf(subject: Subject): Statistic['scale'] | undefined {
  return (subject.measure === 'value' ? declared(subject) : PATTERN_STATISTICS[subject.measure])?.scale;
}

function intervalOf({ ratioInterval, differenceInterval }: ComparedEntry): string {
  return !ratioInterval && differenceInterval
    ? `difference: ${range(differenceInterval)}`
    : range(ratioInterval);
}
