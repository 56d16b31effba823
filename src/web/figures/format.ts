import type { Figure } from '../../estimation/statistics/figure.js';
import { digitsFor, LEAST_DIGITS } from '../../text/intervals.js';
import { counted, grouped } from '../../text/numbers.js';

export const UNKNOWN = '–';

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

export function powerOfTen(exponent: number): string {
  return `10${String(exponent)
    .replace('-', '⁻')
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)])}`;
}

/** To some significant digits, with a power of ten where plain digits would be hard to count. */
export function quantity(value: number | null | undefined, digits: number = LEAST_DIGITS): string {
  if (value === null || value === undefined) return UNKNOWN;
  if (value === 0) return '0';
  if (value < 0) return `−${quantity(-value, digits)}`;
  const rounded = Number(value.toPrecision(digits));
  if (rounded >= 100 && rounded < 1e6) return grouped(rounded);
  if (rounded >= 1e-3 && rounded < 100) return value.toPrecision(digits);
  const [mantissa, exponent] = value.toExponential(digits - 1).split('e');
  return `${mantissa}×${powerOfTen(Number(exponent))}`;
}

/** What is drawn and printed of a figure. */
export type Shown = Omit<Figure, 'standardError'>;

/** An estimate, with as many digits as it takes to tell the ends of its interval apart. A counted one has all its digits. */
export function estimated({ value, interval, status }: Partial<Shown>): string {
  const isWhole = status === 'exact' && Number.isSafeInteger(value);
  return isWhole ? grouped(value ?? 0).replace('-', '−') : quantity(value, digitsFor(interval));
}

export function range({ interval, status, reasons }: Partial<Shown>): string {
  if (status === 'exact') return 'exact';
  if (reasons?.includes('given')) return 'given';
  return interval?.map((end) => quantity(end, digitsFor(interval))).join(' to ') ?? '';
}

export function percentDone(fraction: number): string {
  return `${Math.floor(fraction * 100)}%`;
}

/** In its largest unit. */
export function ago(seconds: number): string {
  const unit = Object.entries({ day: 86_400, hour: 3600, minute: 60 }).find(
    ([, length]) => seconds >= length,
  );
  return unit ? `${counted(Math.floor(seconds / unit[1]), unit[0])} ago` : 'just now';
}

const MOMENT = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export function moment(iso: string | null): string {
  return iso ? MOMENT.format(new Date(iso)) : UNKNOWN;
}

export function span(from: string, to: string): string {
  return MOMENT.formatRange(new Date(from), new Date(to));
}
