import type { Interval } from '../../estimation/estimates.js';

export const UNKNOWN = '–';

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

export function whole(value: number): string {
  return Math.round(value).toLocaleString('en');
}

export function counted(count: number, noun: string): string {
  return `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function powerOfTen(exponent: number): string {
  return `10${String(exponent)
    .replace('-', '⁻')
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)])}`;
}

/** To three significant digits, with a power of ten where plain digits would be hard to count. */
export function quantity(value: number | null | undefined): string {
  if (value === null || value === undefined) return UNKNOWN;
  if (value === 0) return '0';
  const rounded = Number(value.toPrecision(3));
  if (rounded >= 100 && rounded < 1e6) return whole(value);
  if (rounded >= 1e-3 && rounded < 100) return value.toPrecision(3);
  const [mantissa, exponent] = value.toExponential(2).split('e');
  return `${mantissa}×${powerOfTen(Number(exponent))}`;
}

export function range(interval: Interval | null | undefined): string {
  return interval ? `${quantity(interval[0])} to ${quantity(interval[1])}` : '';
}

/** Half an interval's width, as a share of its estimate. */
export function margin(value: number | null, interval: Interval | null): string {
  if (!value || !interval) return UNKNOWN;
  const percent = (50 * (interval[1] - interval[0])) / value;
  if (percent > 0 && percent < 0.1) return '<0.1%';
  if (percent >= 100) return '>100%';
  return `±${percent < 9.95 ? percent.toFixed(1) : whole(percent)}%`;
}

export function percent(fraction: number): string {
  return `${Math.floor(fraction * 100)}%`;
}

/** In its two largest units. */
export function duration(seconds: number): string {
  const total = Math.max(0, Math.ceil(seconds));
  const parts = [
    [Math.floor(total / 86_400), 'd'],
    [Math.floor(total / 3600) % 24, 'h'],
    [Math.floor(total / 60) % 60, 'min'],
    [total % 60, 's'],
  ] as const;
  const first = parts.findIndex(([amount]) => amount > 0);
  if (first < 0) return '0 s';
  return parts
    .slice(first, first + 2)
    .flatMap(([amount, unit]) => (amount > 0 ? [`${amount} ${unit}`] : []))
    .join(' ');
}

export function moment(iso: string | null): string {
  return iso ? new Date(iso).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' }) : UNKNOWN;
}
