import type { Interval, PatternEstimate } from '../estimation/estimates.js';

/** The model of chance is itself off by up to this share, so a ratio that close to 1 shows nothing. */
const MODEL_ERROR = 0.2;
/** The ratios to chance that the model's error alone could give. */
export const LEVEL_RATIOS: Interval = [1 / (1 + MODEL_ERROR), 1 + MODEL_ERROR];
export const MODEL_ERROR_WORDS = `${100 * MODEL_ERROR}% error of the model of chance`;
/** Small counts vary from one random network to the next about as Poisson counts do. A finding is this many deviations out. */
export const LEAST_DEVIATIONS = 3;

/** How a pattern's count stands against chance. `level` is a reliable ratio that may be 1, for all that is known. */
export type Standing = 'commoner' | 'rarer' | 'level' | 'unknown';

export function standingOf(pattern: PatternEstimate): Standing {
  const { ratio, ratioInterval, ratioReliable, expected } = pattern;
  if (!ratioReliable || !ratioInterval || typeof ratio !== 'number' || !expected) return 'unknown';
  const isBeyondLuck = expected * (ratio - 1) ** 2 >= LEAST_DEVIATIONS ** 2 * (ratio + 1);
  if (!isBeyondLuck || !isBeyondModelError(ratioInterval)) return 'level';
  return ratio > 1 ? 'commoner' : 'rarer';
}

export function isBeyondModelError(ratios: Interval): boolean {
  return distanceFromOne(ratios) > Math.log(1 + MODEL_ERROR);
}

/** From 1 to the nearer end of an interval of ratios, on a log scale. It is 0 if the interval holds 1. */
export function distanceFromOne([low, high]: Interval): number {
  return Math.max(0, Math.log(low), -Math.log(high));
}

/** The patterns that are commoner or rarer than chance, those that are surely furthest from it first. */
export function standingOut<Pattern extends PatternEstimate>(patterns: readonly Pattern[]): Pattern[] {
  const distance = ({ ratioInterval }: Pattern): number =>
    Math.min(Number.MAX_VALUE, distanceFromOne(ratioInterval ?? [1, 1]));
  return patterns
    .filter((pattern) => ['commoner', 'rarer'].includes(standingOf(pattern)))
    .sort((a, b) => distance(b) - distance(a));
}
