import { RE2JS } from 're2js';
import { SourceConfigError } from '../config.js';
import type { LabelRule } from './config.js';

export type FieldKind = 'flag' | 'date' | 'number' | 'text';

/** A rule of the configuration, ready to be applied to one field of a profile. */
export interface Classifier {
  /** Every value that it can give. None of them comes from a profile. */
  readonly values: readonly string[];
  /** How many instructions its patterns compile to. */
  readonly size?: number;
  /** Null when the field is missing or empty, or is not what the rule needs. */
  classify(field: unknown): string | null;
}

const YES_OR_NO = ['yes', 'no'];
const OTHER = 'other';
/** Rules read this many characters of a text, and patterns compile to at most this many instructions. */
const LONGEST_TEXT = 2000;
const LARGEST_PROGRAM = 1000;

/** Unicode's names for scripts. */
const SCRIPTS = [
  ...['Latin', 'Cyrillic', 'Greek', 'Arabic', 'Hebrew', 'Armenian', 'Georgian', 'Ethiopic'],
  ...['Devanagari', 'Bengali', 'Tamil', 'Telugu', 'Thai', 'Hangul', 'Han'],
];
const LETTER = new RegExp(
  `${SCRIPTS.map((script) => `(\\p{sc=${script}})`).join('|')}|(\\p{sc=Hiragana}|\\p{sc=Katakana})|(\\p{L})`,
  'gu',
);
const SCRIPT_VALUES = [...SCRIPTS, 'Japanese', OTHER];
/** Links, addresses and mentions are in Latin letters whatever the language. */
const ADDRESS = /(?:https?:\/\/|@)[!-~]+/g;

/** `kind` is undefined where the platform does not say what its fields hold. `path` names the rule in errors. */
export function classifierOf(rule: LabelRule, kind: FieldKind | undefined, path: string): Classifier {
  const { from, before, cuts, matches, script, values } = rule;
  const isRange = from !== undefined || before !== undefined;
  if ([isRange, cuts, matches, script, values].filter(Boolean).length > 1) {
    throw new SourceConfigError(
      path,
      'can have only one of "from" and "before", "cuts", "matches", "script" and "values"',
    );
  }
  if (rule.other !== undefined && !values && typeof matches !== 'object')
    throw new SourceConfigError(`${path}.other`, 'goes with "values", or with "matches" that names values');
  const rest = rule.other === false ? null : OTHER;
  const needs = (...kinds: FieldKind[]): void => {
    if (kind === undefined || kinds.includes(kind)) return;
    throw new SourceConfigError(path, `reads a ${kind}, which takes ${KEYS_OF_KINDS[kind]}`);
  };
  if (isRange || cuts) {
    const bounds = cuts ?? [from, before].filter((bound) => bound !== undefined);
    const boundsKind = typeof bounds[0] === 'number' ? 'number' : 'date';
    needs(boundsKind);
    const bandOf = banding(bounds, boundsKind, path);
    if (cuts) return choosing(bandNames(cuts, boundsKind), bandOf);
    return choosing(YES_OR_NO, (field) => {
      const band = bandOf(field);
      return band === null ? null : Number(band !== Number(from !== undefined));
    });
  }
  if (matches) {
    needs('text');
    if (typeof matches === 'string') return matching([compile(matches, `${path}.matches`)], ['yes'], 'no');
    const names = Object.keys(matches);
    const patterns = names.map((name) => compile(matches[name], `${path}.matches.${name}`));
    return matching(patterns, names, rest);
  }
  if (script) {
    needs('text');
    return choosing(SCRIPT_VALUES, scriptOf);
  }
  if (values) {
    needs('text', 'number');
    return listing([...new Set(values.map(String))], rest);
  }
  needs('flag');
  return choosing(YES_OR_NO, (field) => FLAGS.get(field) ?? null);
}

const KEYS_OF_KINDS: Record<FieldKind, string> = {
  flag: 'no key but "field"',
  date: 'dates such as 2024-11-01 in "from", "before" or "cuts"',
  number: 'numbers in "from", "before", "cuts" or "values"',
  text: '"matches", "script" or "values"',
};

const FLAGS = new Map<unknown, number>([
  ...[true, 1, 'true', '1', 'yes'].map((flag) => [flag, 0] as const),
  ...[false, 0, 'false', '0', 'no'].map((flag) => [flag, 1] as const),
]);

/** A classifier can only pick a place among its values, so no text of a profile can pass through it. */
function choosing(values: readonly string[], placeOf: (field: unknown) => number | null): Classifier {
  return {
    values,
    classify(field) {
      const place = field === undefined || field === null ? null : placeOf(field);
      return place === null ? null : values[place];
    },
  };
}

/** Gives the number of bounds that a field has reached. */
function banding(
  bounds: readonly (string | number)[],
  kind: 'date' | 'number',
  path: string,
): (field: unknown) => number | null {
  const read = kind === 'date' ? timeOf : numberOf;
  const points = bounds.map(read);
  if (points.some(Number.isNaN))
    throw new SourceConfigError(path, 'needs either dates such as 2024-11-01, or numbers');
  if (points.some((point, i) => i > 0 && point <= points[i - 1]))
    throw new SourceConfigError(path, 'needs its bounds in ascending order');
  return (field) => {
    const value = read(field);
    return Number.isNaN(value) ? null : points.filter((point) => point <= value).length;
  };
}

/** A time without a zone is in UTC, so that a label does not depend on the machine. */
function timeOf(field: unknown): number {
  if (typeof field !== 'string' || !/^\d{4}-\d\d-\d\d/.test(field)) return Number.NaN;
  const day = field.slice(0, 10);
  // The parser would take the 31st of a short month for the 1st of the next.
  if (new Date(day).toJSON()?.slice(0, 10) !== day) return Number.NaN;
  return Date.parse(/^.{11}[\d:.]+$/.test(field) ? `${day}T${field.slice(11)}Z` : field);
}

function numberOf(field: unknown): number {
  return typeof field === 'number' || (typeof field === 'string' && field !== '') ? +field : Number.NaN;
}

function bandNames(cuts: readonly (string | number)[], kind: 'date' | 'number'): string[] {
  const below = kind === 'date' ? 'before' : 'under';
  const between = cuts.slice(1).map((cut, i) => `${cuts[i]} to ${below} ${cut}`);
  return [`${below} ${cuts[0]}`, ...between, `${cuts.at(-1)} or ${kind === 'date' ? 'later' : 'more'}`];
}

/** A list is read as one line for each item. */
function textOf(field: unknown): string {
  const items = [field].flat().filter((item) => typeof item !== 'object' && item !== undefined);
  return items.join('\n').slice(0, LONGEST_TEXT).trim();
}

/** Gives the name at the place that `find` gives for a text. At −1 it gives `rest`, or no label when that is null. */
function naming(names: readonly string[], rest: string | null, find: (text: string) => number): Classifier {
  const values = rest === null || names.includes(rest) ? names : [...names, rest];
  return choosing(values, (field) => {
    const text = textOf(field);
    if (text === '') return null;
    const place = find(text);
    if (place >= 0) return place;
    return rest === null ? null : values.indexOf(rest);
  });
}

function matching(patterns: readonly RE2JS[], names: readonly string[], rest: string | null): Classifier {
  return {
    ...naming(names, rest, (text) => patterns.findIndex((pattern) => pattern.test(text))),
    size: patterns.reduce((sum, pattern) => sum + pattern.programSize(), 0),
  };
}

/** RE2 never backtracks, so a match takes time in proportion to the text times the pattern. */
function compile(pattern: string, path: string): RE2JS {
  let compiled: RE2JS;
  try {
    compiled = RE2JS.compile(pattern, RE2JS.CASE_INSENSITIVE);
  } catch {
    throw new SourceConfigError(
      path,
      'must be a regular expression in the syntax of RE2, which has no look-arounds or back-references',
    );
  }
  if (compiled.programSize() > LARGEST_PROGRAM)
    throw new SourceConfigError(path, 'is too large a pattern. Use smaller counts in its {}');
  return compiled;
}

/** Case matters only between values that differ in nothing else. */
function listing(values: readonly string[], rest: string | null): Classifier {
  const folded = values.map((value) => value.toLowerCase());
  return naming(values, rest, (text) =>
    values.includes(text) ? values.indexOf(text) : folded.indexOf(text.toLowerCase()),
  );
}

/** The script with the most letters. Japanese mixes Han with kana, so Han counts as Japanese in a text that has kana. */
function scriptOf(field: unknown): number | null {
  const letters = SCRIPT_VALUES.map(() => 0);
  for (const match of textOf(field).replace(ADDRESS, '').matchAll(LETTER))
    letters[match.lastIndexOf(match[0]) - 1]++;
  const [han, japanese] = [SCRIPT_VALUES.indexOf('Han'), SCRIPT_VALUES.indexOf('Japanese')];
  if (letters[japanese] > 0) [letters[japanese], letters[han]] = [letters[japanese] + letters[han], 0];
  const most = Math.max(...letters);
  return most === 0 ? null : letters.indexOf(most);
}
