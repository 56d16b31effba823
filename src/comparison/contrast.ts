import { studentPoint } from '../estimation/compute/report/jackknife.js';
import type { Scale } from '../estimation/statistics/declarations.js';
import { type Figure, type Interval, isReliable } from '../estimation/statistics/figure.js';
import type { Contrast } from './comparison.js';
import { studentTails } from './significance.js';

/** A job's intervals come from a jackknife over eight replicates. */
const FREEDOMS = 7;
/** Exact values that differ by less than this differ only by floating-point rounding. */
const ROUNDING = 1e-9;

export const NO_CONTRAST: Contrast = {
  ratio: null,
  ratioInterval: null,
  difference: null,
  differenceInterval: null,
  pValue: null,
};

/**
 * Welch's test of two independent figures: on the log scale, unless a value can be 0 or less. Intervals may be
 * lopsided, so each end of the contrast takes the errors that would move it that way.
 */
export function contrast(first: Figure, other: Figure, scale: Scale): Contrast {
  if (first.value === null || other.value === null) return NO_CONTRAST;
  const isSigned = scale === 'correlation';
  const isLinear = isSigned || first.value === 0 || other.value === 0;
  const gap = isLinear ? other.value - first.value : Math.log(other.value / first.value);
  const [a, b] = [errorsOf(first, isLinear), errorsOf(other, isLinear)];
  const down = welch(gap, a.above, b.below);
  const up = welch(gap, a.below, b.above);
  const interval: Interval | null = down && up && [gap - down.reach, gap + up.reach];
  const ratio = isSigned || first.value === 0 ? null : other.value / first.value;
  const pValue = isReliable(first) && isReliable(other) ? ((gap > 0 ? down : up)?.pValue ?? null) : null;
  if (isLinear) return { ...NO_CONTRAST, ratio, difference: gap, differenceInterval: interval, pValue };
  const ratioInterval: Interval | null = interval && [Math.exp(interval[0]), Math.exp(interval[1])];
  return { ...NO_CONTRAST, ratio, ratioInterval, pValue };
}

/**
 * The figure's own standard error, raised on a side where its interval reaches further than that accounts for.
 * Estimates stored by earlier releases have only the interval.
 */
function errorsOf(
  { value, interval, standardError }: Figure,
  isLinear: boolean,
): { below: number; above: number } {
  if (value === null || !interval) return { below: Number.NaN, above: Number.NaN };
  const own = (standardError ?? 0) / (isLinear ? 1 : value);
  const toward = (end: number): number =>
    Math.max(own, Math.abs(isLinear ? end - value : Math.log(end / value)) / studentPoint(FREEDOMS));
  return { below: toward(interval[0]), above: toward(interval[1]) };
}

function welch(gap: number, first: number, other: number): { reach: number; pValue: number } | null {
  const error = Math.hypot(first, other);
  if (!Number.isFinite(error)) return null;
  if (error < ROUNDING) return { reach: 0, pValue: Math.abs(gap) < ROUNDING ? 1 : 0 };
  const freedoms = Math.floor(FREEDOMS / ((first / error) ** 4 + (other / error) ** 4) + ROUNDING);
  return { reach: studentPoint(freedoms) * error, pValue: studentTails(gap / error, freedoms) };
}
