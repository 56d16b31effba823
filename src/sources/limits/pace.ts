import type { RateLimit } from '../source.js';

/** Turns come a little slower than the limit allows, so that they, and not a race for slots, share it out. */
const SHARE_OF_THE_LIMIT = 0.985;

/** The shortest window sets the pace. Under a longer one, requests keep that pace until it is used up. */
export function paceOf(limits: readonly RateLimit[]): { windowMs: number; spacingMs: number } {
  const [shortest] = limits.toSorted((a, b) => a.perSeconds - b.perSeconds || a.requests - b.requests);
  const windowMs = shortest.perSeconds * 1000;
  return { windowMs, spacingMs: Number((windowMs / shortest.requests / SHARE_OF_THE_LIMIT).toPrecision(4)) };
}

/** How long the limits make these requests take from a fresh start, or null when none holds them back. */
export function secondsFor(
  requests: number,
  laterPages: number,
  limits: readonly RateLimit[],
): number | null {
  const ofAll = limits.filter((limit) => !limit.laterPagesOnly);
  if (ofAll.length === 0) return null;
  const spacing = paceOf(ofAll).spacingMs / 1000;
  const underEach = limits.map((limit) => {
    const count = limit.laterPagesOnly ? laterPages : requests;
    const fullWindows = Math.max(Math.ceil(count / limit.requests) - 1, 0);
    return fullWindows * limit.perSeconds + (count - fullWindows * limit.requests) * spacing;
  });
  return Math.max(requests * spacing, ...underEach);
}
