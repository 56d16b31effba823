import { scaleLinear } from 'd3-scale';
import type { Interval } from '../../estimation/estimates.js';
import { grouped } from '../../text/numbers.js';
import { powerOfTen, type Shown } from './format.js';

export interface LogAxis {
  /** From 0 at the low end of the axis to 1 at the high end. What lies off the axis is placed beyond those. */
  place(value: number): number;
  readonly ticks: readonly { readonly at: number; readonly label: string }[];
  /** The place of 1, on an axis of ratios. */
  readonly parity?: number;
  /** The places between which a ratio is as good as 1. */
  readonly level?: readonly number[];
}

/** Any closer, and the ticks would need more digits than there is room for. */
const LEAST_REACH = 1.02;
const SLACK = 0.04;

export function logAxis(low: number, high: number, mostTicks: number): LogAxis {
  const place = (value: number): number =>
    Math.min(2, Math.max(-1, Math.log(value / low) / Math.log(high / low)));
  const ticks = ticksBetween(low, high, mostTicks).map((tick) => Number(tick.toPrecision(6)));
  const isPlain = (tick: number): boolean => tick >= 0.001 && tick < 1e5;
  const arePowers = high / low > 1000 && !ticks.every(isPlain);
  const labelOf = (tick: number): string => {
    if (tick === 1 || (isPlain(tick) && !arePowers)) return tick < 1000 ? String(tick) : grouped(tick);
    const [mantissa, exponent] = tick.toExponential().split('e');
    return `${mantissa === '1' ? '' : `${mantissa}×`}${powerOfTen(Number(exponent))}`;
  };
  return { place, ticks: ticks.map((tick) => ({ at: place(tick), label: labelOf(tick) })) };
}

/** The closest axis that holds these readings. An axis of ratios also holds `level`, those that are as good as 1. */
export function fittedAxis(figures: readonly Shown[], level?: Interval, mostTicks = 7): LogAxis {
  const held = figures.flatMap(({ value, interval, status }) => {
    if (!value) return [];
    // The far end of a wide interval would squeeze all else, so it may run off the axis.
    const reach = status === 'unreliable' ? 1.5 : 10;
    const [low, high] = interval ?? [value, value];
    return [Math.max(low, value / reach), Math.min(high, value * reach)];
  });
  if (level) held.push(level[0] / LEAST_REACH, level[1] * LEAST_REACH);
  if (held.length === 0) held.push(0.01, 1);
  const [least, most] = [Math.min(...held), Math.max(...held)];
  const slack = Math.max(LEAST_REACH, (most / least) ** SLACK);
  const axis = logAxis(least / slack, most * slack, mostTicks);
  return level ? { ...axis, parity: axis.place(1), level: level.map(axis.place) } : axis;
}

function ticksBetween(low: number, high: number, most: number): number[] {
  if (high / low < 5) return scaleLinear([low, high], [0, 1]).ticks(Math.ceil(most / 2));
  const first = Math.floor(Math.log10(low));
  const exponents = Array.from(
    { length: Math.ceil(Math.log10(high)) - first + 1 },
    (_, step) => first + step,
  );
  const ticksAt = (multiples: readonly number[], stride = 1): number[] =>
    exponents
      .filter((exponent) => exponent % stride === 0)
      .flatMap((exponent) => multiples.map((times) => times * 10 ** exponent))
      .filter((tick) => tick >= low && tick <= high);
  const finer = [ticksAt([1, 2, 5]), ticksAt([1, 3])].find(({ length }) => length <= most);
  return finer ?? ticksAt([1], Math.ceil(ticksAt([1]).length / most));
}
