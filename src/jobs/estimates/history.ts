import type { Estimates } from '../../estimation/estimates.js';
import { FIRST_CONNECTED_TRIAD } from '../../motifs/triads.js';
import type { JobStore } from '../../storage/job-store.js';
import type { ChartedValue, HistoryPoint } from '../job.js';
import { parseStored, withFormat } from '../stored/format.js';
import { readStamped, type Stamp } from './document.js';

const MAX_POINTS = 200;
const MOTIFS_A_SIZE = 30;
/** Points are this far apart in steps, so that the history is rewritten ever more rarely. */
const GROWTH = 1.03;

export type Charted = Pick<HistoryPoint, 'motifs' | 'triads' | 'unreliable'>;

/** Every motif of up to five nodes, the most common of each larger size, and the connected triads. */
export function chartedValues(estimates: Estimates): Charted {
  const ranked = estimates.motifs.toSorted(
    (a, b) => a.k - b.k || (b.concentration ?? 0) - (a.concentration ?? 0),
  );
  const commonest = new Set(ranked.filter((motif, rank) => ranked[rank - MOTIFS_A_SIZE]?.k !== motif.k));
  const motifs = estimates.motifs.filter((motif) => commonest.has(motif));
  const triads = estimates.triads?.slice(FIRST_CONNECTED_TRIAD);
  const charted = ({ id, concentration, interval }: ChartedValue) => ({ id, concentration, interval });
  return {
    motifs: motifs.map(charted),
    ...(triads && { triads: triads.map(charted) }),
    unreliable: [...motifs, ...(triads ?? [])].filter(({ reliable }) => !reliable).map(({ id }) => id),
  };
}

export function pointOf({ at, progress }: Stamp, values: Charted): HistoryPoint {
  return { lookups: progress.lookups, requests: progress.requests, steps: progress.steps, at, ...values };
}

/** The history with a new point, or the same array if the point adds nothing. One place is kept for the latest. */
export function withPoint(points: readonly HistoryPoint[], point: HistoryPoint): readonly HistoryPoint[] {
  if (point.steps <= (points.at(-1)?.steps ?? 0) * GROWTH) return points;
  const grown = [...points, point];
  if (grown.length < MAX_POINTS) return grown;
  // Drop the point whose neighbours are closest on a log scale.
  const gaps = grown.slice(2).map((next, index) => next.steps / grown[index].steps);
  return grown.toSpliced(1 + gaps.indexOf(Math.min(...gaps)), 1);
}

export function encodeHistory(points: readonly HistoryPoint[]): Buffer {
  return Buffer.from(withFormat(JSON.stringify(points)));
}

export async function readStoredPoints(store: JobStore, id: string): Promise<readonly HistoryPoint[]> {
  const stored = await store.part(id, 'history');
  return stored ? parseStored<HistoryPoint[]>(stored, 'history') : [];
}

export async function readHistory(store: JobStore, id: string): Promise<readonly HistoryPoint[]> {
  return withLatest(await readStoredPoints(store, id), await readStamped(store, id));
}

/** The stored points, ending with the latest estimates. */
export function withLatest(
  points: readonly HistoryPoint[],
  latest: { stamp: Stamp; estimates: Estimates } | null,
): readonly HistoryPoint[] {
  if (latest === null) return points;
  const last = pointOf(latest.stamp, chartedValues(latest.estimates));
  return [...points.filter(({ steps }) => steps < last.steps), last];
}
