import type { Estimates } from '../estimates.js';

/** Which accounts the estimates describe. A walk that jumps to fairly drawn accounts reaches every part. */
export function populationOf({ draws }: Pick<Estimates, 'draws'>): string {
  return typeof draws?.largestUnseenDegree === 'number'
    ? 'every account that has a link'
    : 'the connected part that holds the start';
}
