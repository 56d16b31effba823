import { InvalidArgumentError, type Option } from 'commander';

/** The command line asks for something that makes no sense. The exit status is 2. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

/** Parses an option as a whole number. `8000`, `8,000`, `8_000` and `8e3` are the same. */
export function integer(
  min: number,
  max: number = Number.MAX_SAFE_INTEGER,
  units?: Units,
): (text: string) => number {
  const range = max === Number.MAX_SAFE_INTEGER ? `of ${min} or more` : `from ${min} to ${max}`;
  return numeric(
    `a whole number ${range}`,
    (value) => Number.isInteger(value) && value >= min && value <= max,
    units,
  );
}

/** Parses a number of things, which may also be written as `20k` or `1.5M`. */
export function count(min: number, max?: number): (text: string) => number {
  return integer(min, max, UNITS.count);
}

/** What a number may end in, and what that multiplies it by. */
type Units = ReadonlyMap<string, number>;

export const UNITS = {
  count: new Map(Object.entries({ k: 1e3, K: 1e3, m: 1e6, M: 1e6 })),
  seconds: new Map(Object.entries({ s: 1, m: 60, min: 60, h: 3600, d: 86_400, w: 604_800 })),
  share: new Map([['%', 0.01]]),
} satisfies Record<string, Units>;

/** Parses an option as a number that passes a test. `expected` describes such numbers, as a noun phrase. */
export function numeric(
  expected: string,
  accepts: (value: number) => boolean,
  units?: Units,
): (text: string) => number {
  return (text) => {
    const [, amount = '', unit] = /^(.*[\d.]) ?([a-z%]*)$/i.exec(text.trim()) ?? [];
    // 1.1k is 1100, where the product of the two doubles is 1100.0000000000002.
    const value = unit
      ? Number((numberIn(amount) * (units?.get(unit) ?? Number.NaN)).toPrecision(15))
      : numberIn(amount);
    if (!Number.isFinite(value) || !accepts(value)) throw new InvalidArgumentError(`It must be ${expected}.`);
    return value;
  };
}

function numberIn(text: string): number {
  const digits = text.replace(/^[1-9]\d{0,2}(,\d{3})+$/.test(text) ? /,/g : /_/g, '');
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(digits) ? Number(digits) : Number.NaN;
}

/** Parses an option as requests a second, or as `requests/seconds`. */
export function rateLimit(text: string): { requests: number; perSeconds: number } {
  const [, requests, perSeconds = '1'] = /^(\d+)(?:\/(\d*\.?\d+)s?)?$/.exec(text.trim()) ?? [];
  if (Number(requests) > 0 && Number(perSeconds) > 0)
    return { requests: Number(requests), perSeconds: Number(perSeconds) };
  throw new InvalidArgumentError(
    'It must be a number of requests, as in 50, or requests/seconds, as in 300/900.',
  );
}

/** Parses an option that may be repeated, or hold several values with commas between them. */
export function listOf<T>(parse: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, ...text.split(',').map((item) => parse(item.trim()))];
}

/** Lets an option be set by its variable too, such as `WADDLE_DATA_DIR` for `--data-dir`. */
export function withVariable(option: Option): Option {
  return option.env(`WADDLE_${option.name().toUpperCase().replaceAll('-', '_')}`);
}

/** The closing section of a command's help, for `addHelpText('after', …)`. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}
