import { FIRST_CONNECTED_TRIAD } from '../motifs/triads.js';
import type { Estimates, PatternEstimate } from './estimates.js';
import type { CrawlPlan } from './plan.js';
import { figureOf, type Note } from './statistics/figure.js';
import { having } from './statistics/warning-codes.js';

/** Walkers that have only just left the start agree with each other more than with the network. */
const MIN_PRECISION_STEPS = 1000;

/** The rule is checked each time that the steps have grown by this factor, so a crawl runs that far over at most. */
const CHECK_GROWTH = 1.1;

/** A rule that checks again and again tends to stop when the spread happens to be low. This makes up for that. */
const MARGIN = 1.2;

/** For the methods of a job that stopped on `relativeError`. */
export function precisionNote(firstStep = MIN_PRECISION_STEPS, growth = CHECK_GROWTH, margin = MARGIN): Note {
  return {
    code: 'precision-stop',
    text: `Precision was checked from step ${firstStep.toLocaleString('en-US')} on, each time the walk had grown by ${Math.round(100 * (growth - 1))}%. Since such a rule tends to stop when an interval happens to be narrow, each interval had to lie within the target divided by ${margin}.`,
  };
}

/** The first step from this one on at which precision is checked. They are fixed, so that timing decides nothing. */
export function firstCheckFrom(step: number): number {
  let check = MIN_PRECISION_STEPS;
  while (check < step) check = Math.ceil(check * CHECK_GROWTH);
  return check;
}

/**
 * The least `relativeError` that has been reached, or null while any interval is not to be trusted. It covers the
 * motifs and triads that the plan names, or else all motifs and connected triads.
 */
export function relativeErrorOf(
  { motifs, triads = [], progress, warnings }: Estimates,
  plan: Pick<CrawlPlan, 'motifs'> = {},
): number | null {
  if (progress.steps < MIN_PRECISION_STEPS) return null;
  if (having('doubts-spread', warnings).some(({ sizes }) => !sizes)) return null;
  const chosen = plan.motifs && new Set(plan.motifs);
  const worst = [...motifs, ...triads.slice(FIRST_CONNECTED_TRIAD)]
    .filter(({ id }) => chosen?.has(id) ?? true)
    .reduce((largest, pattern) => Math.max(largest, reachOf(pattern)), -Infinity);
  return Number.isFinite(worst) ? MARGIN * worst : null;
}

/** A motif is judged by its concentration, or by its count where the job measures no concentrations. */
function reachOf(pattern: PatternEstimate): number {
  const figure = figureOf(pattern, pattern.concentration === null ? 'count' : 'concentration');
  const { value, interval, status } = figure;
  if (!pattern.reliable || value === null || interval === null) return Infinity;
  return status === 'exact' ? 0 : Math.max(value - interval[0], interval[1] - value) / value;
}
