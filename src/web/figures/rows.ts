import type { Estimates, Interval, PatternEstimate, Warning } from '../../estimation/estimates.js';
import { type Figure, figureOf, NO_FIGURE } from '../../estimation/statistics/figure.js';
import type { HistoryPoint } from '../../jobs/job.js';
import { FIRST_CONNECTED_TRIAD, TRIADS } from '../../motifs/triads.js';
import { standingOut } from '../../summary/chance.js';
import { motifShape, type Shape, triadShape } from './shape.js';

/** The patterns that share a table: the triads, or the motifs of one size. */
export type Family = 'triads' | number;

/** In the order of preference. */
export const MEASURE_TITLES = {
  ratio: 'Ratio to chance',
  concentration: 'Concentration',
  count: 'Count',
} as const;

export type Measure = keyof typeof MEASURE_TITLES;

/** One motif or triad, with its estimate from each job that is shown. */
export interface PatternRow {
  readonly shape: Shape;
  readonly estimates: readonly (PatternEstimate | undefined)[];
}

export type Order = 'catalogue' | 'highest' | 'lowest';

export interface TracePoint {
  readonly lookups: number;
  readonly value: number;
  readonly interval: Interval | null;
}

/** Estimates from this first share of a crawl are wild, and would be drawn on top of each other. */
const UNCHARTED_SHARE = 0.04;
const UNCONNECTED = TRIADS.slice(0, FIRST_CONNECTED_TRIAD).map(({ id }) => id);

export function familiesOf(documents: readonly Estimates[]): Family[] {
  const sizes = new Set(documents.flatMap(({ motifs }) => motifs.map(({ k }) => k)));
  return [...(documents.some(({ triads }) => triads) ? ['triads' as const] : []), ...[...sizes].sort()];
}

/** The patterns of a family that any of the documents has, in the catalogue's order. */
export function rowsOf(documents: readonly Estimates[], family: Family): PatternRow[] {
  const shapes = new Map<string, Shape>();
  const byId = documents.map(({ motifs, triads = [] }) => {
    const patterns = family === 'triads' ? triads : motifs.filter(({ k }) => k === family);
    for (const pattern of patterns)
      shapes.set(pattern.id, 'arcs' in pattern ? triadShape(pattern) : motifShape(pattern));
    return new Map<string, PatternEstimate>(patterns.map((pattern) => [pattern.id, pattern]));
  });
  return [...shapes.values()].map((shape) => ({
    shape,
    estimates: byId.map((patterns) => patterns.get(shape.id)),
  }));
}

/** The three triads that are not connected have counts alone. */
export function isConnected({ shape }: PatternRow): boolean {
  return !UNCONNECTED.includes(shape.id);
}

export function figureIn(estimate: PatternEstimate | undefined, measure: Measure | 'expected'): Figure {
  return estimate ? figureOf(estimate, measure) : NO_FIGURE;
}

/** The measures that have a value, best first. A job may lack ratios, or counts, or with chosen motifs concentrations. */
export function measuresOf(rows: readonly PatternRow[]): Measure[] {
  const measured = (Object.keys(MEASURE_TITLES) as Measure[]).filter((measure) =>
    rows.some(({ estimates }) => estimates.some((estimate) => figureIn(estimate, measure).value !== null)),
  );
  return measured.length > 0 ? measured : ['concentration'];
}

/** Patterns that were never seen come last in both orders. */
export function sorted(rows: readonly PatternRow[], order: Order, measure: Measure): readonly PatternRow[] {
  if (order === 'catalogue') return rows;
  const keyed = rows.map((row) => {
    const value = Math.max(...row.estimates.map((estimate) => figureIn(estimate, measure).value ?? 0));
    return { row, key: value === 0 ? Number.MAX_VALUE : order === 'highest' ? -value : value };
  });
  return keyed.sort((a, b) => a.key - b.key).map(({ row }) => row);
}

/** Those that stand out from chance in the first job, furthest first, and then the others, commonest first. */
export function notableFirst(rows: readonly PatternRow[]): PatternRow[] {
  const ranks = new Map(
    standingOut(rows.flatMap(({ estimates }) => estimates[0] ?? [])).map(({ id }, rank) => [id, rank]),
  );
  const rankOf = ({ shape }: PatternRow): number => ranks.get(shape.id) ?? ranks.size;
  return sorted(
    rows,
    'highest',
    measuresOf(rows).includes('concentration') ? 'concentration' : 'count',
  ).toSorted((a, b) => rankOf(a) - rankOf(b));
}

export function matching(rows: readonly PatternRow[], search: string, reliableOnly: boolean): PatternRow[] {
  const text = search.trim();
  // Case tells graph6 ids apart, so only names are matched without it.
  const matches = ({ id, name }: Shape): boolean =>
    id.includes(text) || id === text.toUpperCase() || name.includes(text.toLowerCase());
  return rows.filter(
    ({ shape, estimates }) =>
      matches(shape) && (!reliableOnly || estimates.some((estimate) => estimate?.reliable)),
  );
}

export function traceOf(history: readonly HistoryPoint[], id: string): TracePoint[] {
  const first = UNCHARTED_SHARE * (history.at(-1)?.lookups ?? 0);
  return history.flatMap(({ lookups, motifs, triads = [] }) => {
    if (lookups < first) return [];
    const found = [...motifs, ...triads].find((pattern) => pattern.id === id);
    return found?.concentration ? [{ lookups, value: found.concentration, interval: found.interval }] : [];
  });
}

/** The warnings about one family, or without one those about the whole job. */
export function warningsOf(estimates: Estimates, family?: Family): Warning[] {
  const patterns = family ? rowsOf([estimates], family).filter(isConnected) : [];
  return estimates.warnings.filter(({ code, sizes }) => {
    // Its sizes do not tell triads from motifs of 3 nodes, and estimates of format 1 give none.
    const isAboutRarity = code === 'rare-motifs';
    if (!family) return !sizes && !isAboutRarity;
    const isOfSize = sizes?.includes(family === 'triads' ? 3 : family) ?? isAboutRarity;
    return isOfSize && (!isAboutRarity || patterns.some(({ estimates: [estimate] }) => !estimate?.reliable));
  });
}
