import type { TableName } from '../../api/formats/table-names.js';
import type { Tabulated } from '../../api/formats/tables.js';
import type { PatternEstimate, Warning } from '../../estimation/estimates.js';
import { NETWORK_FIGURES, type NetworkFigure } from '../../estimation/network-figures.js';
import { type Selection, selectMotifs } from '../../estimation/select.js';
import { summaryOf } from '../../summary/estimates.js';
import { counted, grouped } from '../../text/numbers.js';
import { jsonLine, note, printTo, styled } from '../output.js';
import type { OutputFlags } from '../output-options.js';
import {
  CHANCE_COLUMNS,
  ESTIMATED_COLUMNS,
  EXACT_COLUMNS,
  NAMING_COLUMNS,
  RATIO_INTERVAL_COLUMNS,
  reliabilityLegend,
  TRIAD_COLUMNS,
} from './columns.js';
import { estimated, figure, range } from './figures.js';
import { type Column, table, wrapped } from './table.js';

export interface ReportFlags extends OutputFlags, Omit<Selection, 'k'> {
  readonly table?: TableName;
  /** A file to write instead of standard output. */
  readonly output?: string;
  /** What was measured, where the document has no source to say so. */
  readonly subject?: string;
}

/** Sizes with more motifs than this are cut to their commonest, unless the user says how many to show. */
export const USUAL_ROWS = 25;

/**
 * Prints an estimates document: as one line of JSON, as CSV, or as tables for a person. `run` counts the
 * documents printed before it, so that they make one CSV table.
 */
export async function printReport(document: Tabulated, flags: ReportFlags, run = 0): Promise<void> {
  const { json, csv, sort, top, output } = flags;
  if (json) return printTo(output, [jsonLine(selectMotifs(document, { sort, top }))]);
  if (!csv) return printTo(output, [`${run > 0 ? '\n' : ''}${reportText(document, flags)}\n`]);
  if (flags.table === 'triads' && (document.edges ?? document.source?.edges) !== 'directed')
    throw new Error(
      'There are no triads, as these estimates have no directions. Measure with --edges directed.',
    );
  const { TABLES } = await import('../../api/formats/tables.js');
  const [header, ...rows] = TABLES[flags.table ?? 'motifs'](selectMotifs(document, { sort, top }));
  await printTo(output, run > 0 ? rows : [header, ...rows]);
  if (run === 0 && flags.table !== 'warnings') noteWarnings(document.warnings);
}

export function reportText(document: Tabulated, { sort, top, subject }: ReportFlags): string {
  const sizes = [...new Set(document.motifs.map(({ k }) => k))];
  return paragraphs([
    ...summaryOf(document, subject).map(wrapped),
    provenance(document),
    ...sizes.flatMap((k) => motifSections(document, { k, sort, top })),
    ...(document.triads ? patternSections(document, 'Triads', TRIAD_COLUMNS, document.triads) : []),
    networkSection(document),
    warningLines(document.warnings),
  ]);
}

export function subjectOf(file: string): string {
  return `the largest component of ${file === '-' ? 'the input' : file}`;
}

export function paragraphs(sections: readonly string[][]): string {
  return sections.flatMap((lines) => (lines.length > 0 ? [lines.join('\n')] : [])).join('\n\n');
}

export function warningLines(warnings: readonly Warning[]): string[] {
  return warnings
    .flatMap(({ message }) => wrapped(`Warning: ${message}`))
    .map((line) => styled('yellow', line));
}

/** For output that a program reads, while a person may be watching. */
export function noteWarnings(warnings: readonly Warning[]): void {
  for (const { message } of warnings) note(`Warning: ${message}`);
}

/** How the values were got. */
function provenance(document: Tabulated): string[] {
  const { job, name, method, seed, progress, edges, draws, fetched, source } = document;
  const rule = edges ? `, edges ${edges}` : '';
  if (method === 'exact') return [`Exact counts of induced subgraphs${rule}`];
  const tallies = [counted(progress.lookups, 'lookup'), counted(progress.steps, 'step')];
  if (progress.requests !== undefined) tallies.push(counted(progress.requests, 'request'));
  const reasons = Object.entries(document.unreadable ?? {}).flatMap(([reason, count]) =>
    count > 0 ? `${grouped(count)} ${reason}` : [],
  );
  const reused = fetched?.reused.reduce((sum, { lists }) => sum + lists, 0);
  return [
    job && `Job ${job}${name ? `: ${name}` : ''}`,
    `Estimated by ${method}${document.pseudonymised ? '' : ` with seed ${seed}`}${rule}: ${tallies.join(', ')}`,
    source && `Source ${source.name}: ${source.graph}`,
    draws && `${counted(draws.accounts, 'random account')} drawn: ${boundOf(draws.largestUnseenDegree)}`,
    fetched &&
      `Lists fetched ${span(fetched.from, fetched.to)}${reused ? `, ${grouped(reused)} of them by other jobs` : ''}`,
    progress.unreadable > 0 &&
      [counted(progress.unreadable, 'unreadable account'), reasons.join(', ')].filter(Boolean).join(': '),
  ].flatMap((line) => (line ? wrapped(line) : []));
}

function boundOf(largestUnseenDegree: number | null): string {
  return largestUnseenDegree === null
    ? 'they are no fair sample, so they set no bound on unseen accounts'
    : `an unseen account plausibly has at most ${counted(largestUnseenDegree, 'neighbour')}`;
}

/** Between two times in ISO 8601, to the minute. */
function span(from: string, to: string): string {
  const [first, last] = [from, to].map((time) => time.slice(0, 16).replace('T', ' '));
  return first === last ? `at ${first} UTC` : `from ${first} to ${last} UTC`;
}

function motifSections(document: Tabulated, { k, sort, top }: Selection): string[][] {
  const all = document.motifs.filter((motif) => motif.k === k).length;
  const isCut = top === undefined && sort !== 'id' && all > USUAL_ROWS;
  const { motifs } = selectMotifs(document, { k, sort, top: isCut ? USUAL_ROWS : top });
  const sections = patternSections(document, `Motifs of ${k} nodes`, NAMING_COLUMNS, motifs);
  if (isCut)
    sections[0].push(
      styled('dim', `These are the commonest ${USUAL_ROWS} of ${grouped(all)}. --top shows more.`),
    );
  return sections;
}

/** Estimates have intervals, which leave no room for the ratio to chance in the same table. */
function patternSections<Row extends PatternEstimate>(
  { method }: Tabulated,
  title: string,
  naming: readonly Column<Row>[],
  rows: readonly Row[],
): string[][] {
  const rated = rows.filter(({ expected }) => typeof expected === 'number');
  if (method === 'exact')
    return [
      [title, ...table([...naming, ...EXACT_COLUMNS, ...(rated.length > 0 ? CHANCE_COLUMNS : [])], rows)],
    ];
  const measured = [title, ...table([...naming, ...ESTIMATED_COLUMNS], rows), ...reliabilityLegend(rows)];
  if (rated.length === 0) return [measured];
  return [
    measured,
    [
      `${title}, against a random network with the same degrees`,
      ...table([...naming, ...CHANCE_COLUMNS, ...RATIO_INTERVAL_COLUMNS], rated),
      ...reliabilityLegend(rated.map(({ ratioReliable = false }) => ({ reliable: ratioReliable }))),
    ],
  ];
}

function networkSection({ network, method }: Tabulated): string[] {
  const intervalOf = (key: NetworkFigure) => network[`${key}Interval`] ?? null;
  const shown = (key: NetworkFigure): string =>
    method === 'exact' && !['nodes', 'edges', 'arcs'].includes(key)
      ? figure(network[key] ?? null, 6)
      : estimated(network[key] ?? null, intervalOf(key));
  return table<NetworkFigure>(
    [
      { title: 'network', cell: (key) => NETWORK_FIGURES[key] },
      { title: 'value', alignRight: true, cell: shown },
      { title: '95% interval', cell: (key) => (method === 'exact' ? '' : range(intervalOf(key))) },
    ],
    (Object.keys(NETWORK_FIGURES) as NetworkFigure[]).filter((key) => network[key] !== undefined),
  );
}
