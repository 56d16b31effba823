import { catalogue } from '../../motifs/catalogue.js';
import { TRIADS } from '../../motifs/triads.js';
import type { Estimates, PatternEstimate } from '../estimates.js';
import type { CrawlPlan } from '../plan.js';
import { byId, idsOf, networkFigures, PATTERN_STATISTICS } from './declarations.js';
import { type Figure, fieldsOf, isReliable, NO_FIGURE } from './figure.js';

export type PatternFigures = Record<keyof typeof PATTERN_STATISTICS, Figure>;

const NO_FIGURES: PatternFigures = byId(idsOf(PATTERN_STATISTICS), () => NO_FIGURE);

/** The fields of a motif or triad. A figure that is not given is null. */
export function patternFields(
  some: Partial<PatternFigures> = {},
  profile: number | null = null,
): Omit<PatternEstimate, 'id'> {
  const figures = { ...NO_FIGURES, ...some };
  const main = figures.concentration.value === null ? figures.count : figures.concentration;
  return { ...fieldsOf(figures), reliable: isReliable(main), profile };
}

/** Whether a plan reports the motif of this id. One that names only triads reports all motifs. */
export function reportedBy({ motifs = [] }: Pick<CrawlPlan, 'motifs'>): (id: string) => boolean {
  const chosen = new Set(motifs);
  for (const { id } of TRIADS) chosen.delete(id);
  return (id) => chosen.size === 0 || chosen.has(id);
}

/** The document of a job that has no estimates yet. */
export function blankEstimates(plan: CrawlPlan): Omit<Estimates, 'progress'> {
  const { method, seed, sizes, edges } = plan;
  const isDirected = edges === 'directed';
  const isReported = reportedBy(plan);
  const unknown = patternFields();
  return {
    method,
    seed,
    ...(edges && { edges }),
    motifs: sizes
      .flatMap((k) => catalogue(k))
      .filter(({ id }) => isReported(id))
      .map(({ k, id, name, edges }) => ({ k, id, name, edges, ...unknown })),
    ...(isDirected && { triads: TRIADS.map(({ id, arcs }) => ({ id, arcs, ...unknown })) }),
    network: fieldsOf(byId(networkFigures(isDirected), () => NO_FIGURE)),
    warnings: [{ code: 'no-estimates-yet', message: 'The job has not walked far enough for any estimate.' }],
  };
}

/** A group in running text, as in `country “de”` or `no country`. */
export function groupName(label: string, value: string | null): string {
  return value === null ? `no ${label}` : `${label} “${value}”`;
}

/** A label's values, and then null. Numbers go by size, and the order is the same on every machine. */
export function inValueOrder(values: Iterable<string>): (string | null)[] {
  const numberOf = (value: string): number => (/^-?\d+(\.\d+)?$/.test(value) ? Number(value) : Infinity);
  return [...[...values].sort((a, b) => numberOf(a) - numberOf(b) || (a < b ? -1 : 1)), null];
}
