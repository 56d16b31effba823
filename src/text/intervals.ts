type Interval = readonly [number, number];

export const LEAST_DIGITS = 3;
const MOST_DIGITS = 5;
/** Values that differ by less than this share differ only by floating-point rounding. */
const ROUNDING = 1e-10;

export function isExact([low, high]: Interval): boolean {
  return high - low <= ROUNDING * Math.abs(high);
}

/** As many significant digits as it takes to tell the ends of an interval apart. */
export function digitsFor(interval: Interval | null | undefined): number {
  if (!interval || isExact(interval)) return LEAST_DIGITS;
  const [low, high] = interval;
  const digits = Math.floor(Math.log10(Math.max(high, -low))) - Math.floor(Math.log10((high - low) / 2)) + 1;
  return Math.min(MOST_DIGITS, Math.max(LEAST_DIGITS, digits));
}
