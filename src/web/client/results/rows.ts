import type { MotifEstimate } from '../../../estimation/estimates.js';
import type { HistoryPoint, JobEstimates } from '../../../jobs/job.js';
import type { TracePoint } from '../charts/trace-axis.js';
import { nameOf, type Shape } from '../motifs/glyph.js';

/** One motif, with its estimate from each job that is shown. */
export interface MotifRow {
  readonly motif: Shape;
  readonly estimates: readonly (MotifEstimate | undefined)[];
}

export type Order = 'catalogue' | 'commonest' | 'rarest';

/** The motifs of one size that any of the documents has, in the catalogue's order. */
export function rowsOf(documents: readonly JobEstimates[], size: number): MotifRow[] {
  const byId = documents.map(
    ({ motifs }) => new Map(motifs.filter(({ k }) => k === size).map((motif) => [motif.id, motif])),
  );
  const shapes = new Map(byId.flatMap((motifs) => [...motifs]));
  return [...shapes.values()].map((motif) => ({
    motif,
    estimates: byId.map((motifs) => motifs.get(motif.id)),
  }));
}

/** Motifs that were never seen come last in both orders of concentration. */
export function sorted(rows: readonly MotifRow[], order: Order): readonly MotifRow[] {
  if (order === 'catalogue') return rows;
  const keyed = rows.map((row) => {
    const share = Math.max(...row.estimates.map((estimate) => estimate?.concentration ?? 0));
    return { row, key: share === 0 ? 2 : order === 'commonest' ? -share : share };
  });
  return keyed.sort((a, b) => a.key - b.key).map(({ row }) => row);
}

export function matching(rows: readonly MotifRow[], search: string, reliableOnly: boolean): MotifRow[] {
  const text = search.trim();
  // Case tells graph6 ids apart, so only names are matched without it.
  const matches = (motif: Shape): boolean =>
    motif.id.includes(text) || motif.id === text.toUpperCase() || nameOf(motif).includes(text.toLowerCase());
  return rows.filter(
    ({ motif, estimates }) =>
      matches(motif) && (!reliableOnly || estimates.some((estimate) => estimate?.reliable)),
  );
}

export function traceOf(history: readonly HistoryPoint[], id: string): TracePoint[] {
  return history.flatMap(({ lookups, motifs }) => {
    const { concentration: value = null, interval = null } = motifs.find((motif) => motif.id === id) ?? {};
    return value ? [{ lookups, value, interval }] : [];
  });
}
