import type { MotifEstimate } from '../../estimation/estimates.js';
import type { HistoryPoint, JobEstimates } from '../../jobs/job.js';
import { type Cell, csvLines } from './csv.js';

const MOTIF_COLUMNS: Record<string, (motif: MotifEstimate) => Cell> = {
  k: ({ k }) => k,
  id: ({ id }) => id,
  name: ({ name }) => name,
  edges: ({ edges }) => JSON.stringify(edges),
  concentration: ({ concentration }) => concentration,
  concentration_low: ({ interval }) => interval?.[0],
  concentration_high: ({ interval }) => interval?.[1],
  reliable: ({ reliable }) => reliable,
  count: ({ count }) => count,
  count_low: ({ countInterval }) => countInterval?.[0],
  count_high: ({ countInterval }) => countInterval?.[1],
};

/** One row a motif. Each row repeats what made it, so that the tables of several jobs can be stacked. */
export function estimatesTable(estimates: JobEstimates): Iterable<string> {
  const { job, version, method, seed, source, start, progress, warnings, startedAt, estimatedAt } = estimates;
  const origin: Record<string, Cell> = {
    lookups: progress.lookups,
    requests: progress.requests,
    steps: progress.steps,
    warnings: warnings.map(({ code }) => code).join(' '),
    job,
    version,
    method,
    seed,
    source: source.name,
    source_type: source.type,
    edge_rule: source.edges,
    start: start.join(' '),
    known_nodes: estimates.known?.nodes,
    known_edges: estimates.known?.edges,
    started_at: startedAt,
    estimated_at: estimatedAt,
  };
  const cells = Object.values(MOTIF_COLUMNS);
  const originCells = Object.values(origin);
  const header = [...Object.keys(MOTIF_COLUMNS), ...Object.keys(origin)];
  return csvLines(header, estimates.motifs, (motif) => [
    [...cells.map((cell) => cell(motif)), ...originCells],
  ]);
}

/** One row for each motif at each point. */
export function historyTable(points: readonly HistoryPoint[]): Iterable<string> {
  const header = [
    'lookups',
    'requests',
    'steps',
    'at',
    'id',
    'concentration',
    'concentration_low',
    'concentration_high',
  ];
  return csvLines(header, points, ({ lookups, requests, steps, at, motifs }) =>
    motifs.map(({ id, concentration, interval }) => [
      lookups,
      requests,
      steps,
      at,
      id,
      concentration,
      interval?.[0],
      interval?.[1],
    ]),
  );
}
