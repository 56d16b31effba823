import type {
  DegreePoint,
  Estimates,
  GroupEstimate,
  LabelEstimate,
  MixingEstimate,
  MotifEstimate,
  PatternEstimate,
  TriadEstimate,
  Warning,
} from '../../estimation/estimates.js';
import {
  byId,
  DEGREE_STATISTICS,
  GROUP_STATISTICS,
  idsOf,
  LABEL_STATISTICS,
  MIXING_STATISTICS,
  NETWORK_STATISTICS,
  type NetworkFigure,
  PATTERN_STATISTICS,
  type Statistic,
} from '../../estimation/statistics/declarations.js';
import { type Figure, fieldName, figureOf, isReliable } from '../../estimation/statistics/figure.js';
import type { HistoryPoint, JobEstimates, JobProgress } from '../../jobs/job.js';
import { type Columns, csvLines, ends } from './csv.js';
import type { TableName } from './table-names.js';

/** The estimates of a job, or of a graph file, which has no source, dates or requests. */
export interface Tabulated
  extends Omit<Estimates, 'method' | 'seed'>,
    Partial<Omit<JobEstimates, keyof Estimates>> {
  readonly method: string;
  readonly seed: number | null;
  readonly progress: Estimates['progress'] & Partial<JobProgress>;
}

/** The columns of a figure, named as its JSON fields are but in snake case. Those of a `value` have no prefix. */
function columnsOf<Row>(id: string, figureIn: (row: Row) => Figure): Columns<Row> {
  const snake = (name: string): string => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  const named = (part: string): string => snake(fieldName(id === 'value' ? 'share' : id, part));
  return {
    [snake(id)]: (row) => figureIn(row).value,
    ...ends(snake(id), (row) => figureIn(row).interval),
    [named('Reliable')]: (row) => isReliable(figureIn(row)),
    [named('StandardError')]: (row) => figureIn(row).standardError,
    [named('Status')]: (row) => figureIn(row).status,
    [named('Reasons')]: (row) => figureIn(row).reasons.join(' '),
  };
}

function figureColumns<Id extends string>(
  statistics: Readonly<Record<Id, Statistic>>,
): Columns<Readonly<Record<Id, number | null>>> {
  type Row = Readonly<Record<Id, number | null>>;
  return Object.assign({}, ...idsOf(statistics).map((id) => columnsOf<Row>(id, (row) => figureOf(row, id))));
}

const PATTERN: Columns<PatternEstimate> = {
  ...figureColumns(PATTERN_STATISTICS),
  reliable: ({ reliable }) => reliable,
  profile: ({ profile }) => profile,
};

/** A program may read a table by position, so each table starts with its released columns, in their order. */
const MEASURED = 'concentration concentration_low concentration_high reliable count count_low count_high';
const AGAINST_CHANCE =
  'expected expected_low expected_high ratio ratio_low ratio_high ratio_reliable profile';
const ORIGIN =
  'lookups requests steps warnings job version method seed source source_type edge_rule start known_nodes known_edges started_at estimated_at job_name';

function startingWith<Row>(names: string, columns: Columns<Row>): Columns<Row> {
  return { ...byId(names.split(' '), (name) => columns[name]), ...columns };
}

/** Each row repeats what made it, so that the tables of several jobs can be stacked. */
function origin<Row>(document: Tabulated, warningsOf: (row: Row) => readonly Warning[]): Columns<Row> {
  const { progress, source, known } = document;
  return {
    lookups: () => progress.lookups,
    requests: () => progress.requests,
    steps: () => progress.steps,
    warnings: (row) => codesOf(warningsOf(row)),
    job: () => document.job,
    version: () => document.version,
    method: () => document.method,
    seed: () => (document.pseudonymised ? null : document.seed),
    source: () => source?.name,
    source_type: () => source?.type,
    edge_rule: () => document.edges ?? source?.edges,
    start: () => document.start?.join(' '),
    known_nodes: () => known?.nodes,
    known_edges: () => known?.edges,
    started_at: () => document.startedAt,
    estimated_at: () => document.estimatedAt,
    job_name: () => document.name,
    population: () => source?.graph,
    left_out_share: () => document.leftOut?.share,
    fetched_from: () => document.fetched?.from,
    fetched_to: () => document.fetched?.to,
  };
}

export function codesOf(warnings: readonly { readonly code: string }[]): string {
  return [...new Set(warnings.map(({ code }) => code))].join(' ');
}

/** The warnings about the whole job, and those about motifs of `k` nodes. */
function concerning({ warnings }: Tabulated, k = 0): Warning[] {
  return warnings.filter(({ sizes }) => sizes?.includes(k) ?? true);
}

function motifs(document: Tabulated): Iterable<string> {
  const columns = startingWith<MotifEstimate>(`k id name edges ${MEASURED} ${ORIGIN} ${AGAINST_CHANCE}`, {
    k: ({ k }) => k,
    id: ({ id }) => id,
    name: ({ name }) => name,
    edges: ({ edges }) => JSON.stringify(edges),
    ...PATTERN,
    ...origin(document, ({ k }) => concerning(document, k)),
  });
  return csvLines(columns, document.motifs);
}

function triads(document: Tabulated): Iterable<string> {
  const columns = startingWith<TriadEstimate>(`id arcs ${MEASURED} ${AGAINST_CHANCE} ${ORIGIN}`, {
    id: ({ id }) => id,
    arcs: ({ arcs }) => JSON.stringify(arcs),
    ...PATTERN,
    ...origin(document, () => concerning(document, 3)),
  });
  return csvLines(columns, document.triads ?? []);
}

function degrees(document: Tabulated): Iterable<string> {
  const distributions: [string, readonly DegreePoint[]][] = Object.entries(document.degrees ?? {});
  const columns = startingWith<DegreePoint & { distribution: string }>(
    `distribution degree share share_low share_high reliable ${ORIGIN}`,
    {
      distribution: ({ distribution }) => distribution,
      degree: ({ degree }) => degree,
      ...figureColumns(DEGREE_STATISTICS),
      ...origin(document, () => concerning(document)),
    },
  );
  return csvLines(
    columns,
    distributions.flatMap(([distribution, points = []]) =>
      points.map((point) => ({ distribution, ...point })),
    ),
  );
}

function network(document: Tabulated): Iterable<string> {
  const columns = startingWith<NetworkFigure>(`figure value value_low value_high ${ORIGIN}`, {
    figure: (id) => id,
    ...columnsOf('value', (id: NetworkFigure) => figureOf(document.network, id)),
    ...origin(document, () => concerning(document)),
  });
  return csvLines(
    columns,
    idsOf(NETWORK_STATISTICS).filter((id) => id in document.network),
  );
}

/** Each row repeats its label's own figures. A missing value is an empty cell. */
function groups(document: Tabulated): Iterable<string> {
  return csvLines<GroupEstimate & LabelEstimate>(
    {
      label: ({ label }) => label,
      value: ({ value }) => value,
      ...figureColumns(GROUP_STATISTICS),
      ...figureColumns(LABEL_STATISTICS),
      ...origin(document, () => concerning(document)),
    },
    (document.groups ?? []).flatMap((label) => label.values.map((group) => ({ ...label, ...group }))),
  );
}

function mixing(document: Tabulated): Iterable<string> {
  return csvLines<MixingEstimate & { label: string }>(
    {
      label: ({ label }) => label,
      from: ({ from }) => from,
      to: ({ to }) => to,
      ...figureColumns(MIXING_STATISTICS),
      ...origin(document, () => concerning(document)),
    },
    (document.groups ?? []).flatMap(({ label, mixing }) => mixing.map((cell) => ({ label, ...cell }))),
  );
}

function warnings(document: Tabulated): Iterable<string> {
  return csvLines<Warning>(
    {
      code: ({ code }) => code,
      sizes: ({ sizes }) => sizes?.join(' '),
      message: ({ message }) => message,
      ...origin(document, () => document.warnings),
    },
    document.warnings,
  );
}

/** The parts of an estimates document, each as CSV with one observation a row. */
export const TABLES = { motifs, triads, degrees, network, groups, mixing, warnings } satisfies Record<
  TableName,
  unknown
>;

/** One row for each motif and triad at each point. The latest estimates give their names and sizes. */
export function historyTable(points: readonly HistoryPoint[], latest: Tabulated): Iterable<string> {
  const named = new Map(latest.motifs.map((motif) => [motif.id, motif]));
  const rows = points.flatMap((point) => [
    ...point.motifs.map((value) => ({ ...value, point, kind: 'motif' })),
    ...(point.triads ?? []).map((value) => ({ ...value, point, kind: 'triad' })),
  ]);
  return csvLines<(typeof rows)[number]>(
    {
      lookups: ({ point }) => point.lookups,
      requests: ({ point }) => point.requests,
      steps: ({ point }) => point.steps,
      at: ({ point }) => point.at,
      id: ({ id }) => id,
      concentration: ({ concentration }) => concentration,
      ...ends('concentration', ({ interval }) => interval),
      reliable: ({ id, point }) => point.unreliable && !point.unreliable.includes(id),
      kind: ({ kind }) => kind,
      k: ({ id, kind }) => (kind === 'triad' ? 3 : named.get(id)?.k),
      name: ({ id }) => named.get(id)?.name,
      job: () => latest.job,
      job_name: () => latest.name,
    },
    rows,
  );
}
