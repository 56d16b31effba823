import type { Estimates, MotifEstimate, NetworkEstimate } from '../../estimation/estimates.js';
import { type Selection, selectMotifs } from '../../estimation/select.js';
import { counted, grouped } from '../../text/numbers.js';
import { printable } from '../../text/printable.js';
import type { ExactDocument } from '../exact-document.js';
import { print, styled } from '../output.js';
import { estimated, figure, range } from './figures.js';
import { type Column, table } from './table.js';

export interface ReportFlags extends Omit<Selection, 'k'> {
  readonly json?: boolean;
}

type Document = Estimates | ExactDocument;

/** Sizes with more motifs than this are cut to their commonest, unless the user says how many to show. */
const USUAL_ROWS = 25;

const NETWORK_VALUES = {
  nodes: 'nodes',
  edges: 'edges',
  meanDegree: 'mean degree',
  globalClustering: 'global clustering',
  averageClustering: 'average clustering',
} as const;

export const NAMING_COLUMNS: readonly Column<MotifEstimate>[] = [
  { title: 'id', cell: ({ id }) => id },
  { title: 'motif', cell: ({ name, edges }) => name ?? edges.map((edge) => edge.join('')).join(' ') },
];

export const CONCENTRATION_COLUMNS: readonly Column<MotifEstimate>[] = [
  {
    title: 'concentration',
    alignRight: true,
    cell: ({ concentration, interval }) => estimated(concentration, interval),
  },
  { title: '95% interval', cell: ({ interval }) => range(interval) },
];

export const RELIABILITY_COLUMN: Column<MotifEstimate> = {
  title: '',
  cell: ({ reliable }) => (reliable ? '' : '?'),
};

const ESTIMATED_COLUMNS: readonly Column<MotifEstimate>[] = [
  ...NAMING_COLUMNS,
  ...CONCENTRATION_COLUMNS,
  { title: 'count', alignRight: true, cell: ({ count, countInterval }) => estimated(count, countInterval) },
  { title: '95% interval', cell: ({ countInterval }) => range(countInterval) },
  RELIABILITY_COLUMN,
];

const EXACT_COLUMNS: readonly Column<MotifEstimate>[] = [
  ...NAMING_COLUMNS,
  { title: 'concentration', alignRight: true, cell: ({ concentration }) => figure(concentration, 6) },
  {
    title: 'count',
    alignRight: true,
    cell: ({ count }) => (Number.isSafeInteger(count) ? grouped(count as number) : figure(count, 15)),
  },
];

/** Prints an estimates document: as one line of JSON, or as tables for a person. */
export function printReport(document: Document, { json, sort, top }: ReportFlags): Promise<void> {
  if (json) return print(JSON.stringify(selectMotifs(document, { sort, top })));
  const sizes = [...new Set(document.motifs.map(({ k }) => k))];
  const sections = [
    [headline(document)],
    ...sizes.map((k) => motifSection(document, { k, sort, top })),
    networkSection(document.network, document.method === 'exact'),
    document.warnings.map(({ message }) => styled('yellow', `Warning: ${printable(message)}`)),
  ];
  return print(sections.flatMap((lines) => (lines.length > 0 ? [lines.join('\n')] : [])).join('\n\n'));
}

function headline({ method, seed, progress }: Document): string {
  if (method === 'exact') return 'Exact counts of induced subgraphs';
  const tallies = [counted(progress.lookups, 'lookup'), counted(progress.steps, 'step')];
  if ('requests' in progress) tallies.push(counted(Number(progress.requests), 'request'));
  if (progress.unreadable > 0) tallies.push(counted(progress.unreadable, 'unreadable account'));
  return printable(`Estimated by ${method} with seed ${seed}: ${tallies.join(', ')}`);
}

function motifSection(document: Document, { k, sort, top }: Selection): string[] {
  const all = document.motifs.filter((motif) => motif.k === k).length;
  const isCut = top === undefined && sort !== 'id' && all > USUAL_ROWS;
  const { motifs } = selectMotifs(document, { k, sort, top: isCut ? USUAL_ROWS : top });
  const lines = [
    `Motifs of ${k} nodes`,
    ...table(document.method === 'exact' ? EXACT_COLUMNS : ESTIMATED_COLUMNS, motifs),
    ...reliabilityLegend(motifs),
  ];
  if (isCut)
    lines.push(styled('dim', `These are the commonest ${USUAL_ROWS} of ${grouped(all)}. --top shows more.`));
  return lines;
}

export function reliabilityLegend(motifs: readonly MotifEstimate[]): string[] {
  if (motifs.every(({ reliable }) => reliable)) return [];
  return [styled('dim', '? seen too rarely for its intervals to be trusted')];
}

function networkSection(network: NetworkEstimate, isExact: boolean): string[] {
  const shown = (key: keyof typeof NETWORK_VALUES): string => {
    const [value, interval] = [network[key], network[`${key}Interval`]];
    return isExact && key !== 'nodes' && key !== 'edges' ? figure(value, 6) : estimated(value, interval);
  };
  return table<keyof typeof NETWORK_VALUES>(
    [
      { title: 'network', cell: (key) => NETWORK_VALUES[key] },
      { title: 'value', alignRight: true, cell: (key) => shown(key) },
      { title: '95% interval', cell: (key) => (isExact ? '' : range(network[`${key}Interval`])) },
    ],
    Object.keys(NETWORK_VALUES) as (keyof typeof NETWORK_VALUES)[],
  );
}
