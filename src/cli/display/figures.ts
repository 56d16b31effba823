import type { Statistic } from '../../estimation/statistics/declarations.js';
import {
  type Figure,
  type Interval,
  isDoubtful,
  isGiven,
  REASONS,
} from '../../estimation/statistics/figure.js';
import { digitsFor, LEAST_DIGITS } from '../../text/intervals.js';
import { grouped } from '../../text/numbers.js';
import { styled } from '../output.js';
import { type Column, wrapped } from './table.js';

const EXACT_DIGITS = 6;
/** A double holds every whole number of this many digits. */
const COUNT_DIGITS = 15;

/** A number to a few significant digits. One that is not known is a dash. */
export function rounded(value: number | null, digits: number = LEAST_DIGITS): string {
  if (value === null) return '-';
  if (value === 0) return '0';
  if (value < 0) return `-${rounded(-value, digits)}`;
  if (value < 0.001 || value >= 1e6) return value.toExponential(digits - 1).replace('+', '');
  return value >= 10 ** (digits - 1) ? grouped(Number(value.toPrecision(digits))) : value.toPrecision(digits);
}

export function range(interval: Interval | null): string {
  return interval?.map((end) => rounded(end, digitsFor(interval))).join(' to ') ?? '';
}

/** An estimate has the digits that its interval earns. A count that was counted or given has them all. */
export function valueText(
  figure: Figure,
  scale?: Statistic['scale'],
  digits = digitsFor(figure.interval),
): string {
  const { value, status } = figure;
  if (value === null || scale !== 'count' || (status !== 'exact' && !isGiven(figure)))
    return rounded(value, digits);
  return value <= Number.MAX_SAFE_INTEGER ? grouped(value) : rounded(value, COUNT_DIGITS);
}

export function intervalText(figure: Figure): string {
  if (figure.status === 'exact') return 'exact';
  return isGiven(figure) ? 'given' : range(figure.interval);
}

/** The value of each row's figure, its interval, and a mark where it is unreliable. */
export function figureColumns<Row>(
  title: string,
  figureIn: (row: Row) => Figure,
  scaleIn: (row: Row) => Statistic['scale'] | undefined = () => undefined,
): Column<Row>[] {
  return [
    { title, alignRight: true, cell: (row) => valueText(figureIn(row), scaleIn(row)) },
    { title: '95% interval', cell: (row) => intervalText(figureIn(row)) },
    { title: '', cell: (row) => (isDoubtful(figureIn(row)) ? '?' : '') },
  ];
}

/** For the counts of `waddle exact`, which need no interval. */
export function exactColumn<Row>(
  title: string,
  figureIn: (row: Row) => Figure,
  scaleIn: (row: Row) => Statistic['scale'],
): Column<Row> {
  return { title, alignRight: true, cell: (row) => valueText(figureIn(row), scaleIn(row), EXACT_DIGITS) };
}

/** Why the marked ones among a table's figures are marked. */
export function legendOf(figures: readonly Figure[]): string[] {
  const reasons = new Set(figures.filter(isDoubtful).flatMap(({ reasons }) => reasons));
  if (reasons.size === 0) return [];
  const text = `? unreliable, because ${[...reasons].map((reason) => REASONS[reason] ?? reason).join(', or ')}`;
  return wrapped(text).map((line) => styled('dim', line));
}
