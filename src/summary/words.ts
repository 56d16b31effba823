import type { Subject } from '../comparison/comparison.js';
import { NETWORK_STATISTICS, type NetworkFigure } from '../estimation/statistics/declarations.js';
import type { Figure } from '../estimation/statistics/figure.js';
import { grouped } from '../text/numbers.js';

/** A pair is two accounts that follow each other. */
export const TRIAD_NAMES: Record<string, string> = {
  '003': 'empty',
  '012': 'one follow',
  '102': 'one pair',
  '021D': 'out-star',
  '021U': 'in-star',
  '021C': 'chain',
  '111D': 'into a pair',
  '111U': 'out of a pair',
  '030T': 'feed-forward loop',
  '030C': 'cycle',
  '201': 'two pairs',
  '120D': 'out-star on a pair',
  '120U': 'in-star on a pair',
  '120C': 'chain on a pair',
  '210': 'near-complete',
  '300': 'complete',
};

const LEAST_DIGITS = 2;
const MOST_DIGITS = 4;
const LARGE_UNITS = Object.entries({ trillion: 1e12, billion: 1e9, million: 1e6 });

/** Writes a number to some significant digits. */
export type Notation = (value: number, digits: number) => string;

/** As in "0.82", "71,000" and "1.4 million". */
export const plain: Notation = (value, digits) => {
  if (value < 0) return `−${plain(-value, digits)}`;
  const rounded = Number(value.toPrecision(digits));
  const unit = LARGE_UNITS.find(([, size]) => rounded >= size);
  if (unit) return `${plain(rounded / unit[1], digits)} ${unit[0]}`;
  return rounded.toLocaleString('en-US', {
    minimumSignificantDigits: rounded === 0 ? 1 : digits,
    maximumSignificantDigits: digits,
  });
};

export const percent: Notation = (share, digits) => `${plain(100 * share, digits)}%`;

/**
 * A value, its unit and its interval, as in "16 times as common (14 to 18)". It takes the fewest digits that tell the
 * value from both ends.
 */
export function told(
  { value, interval, status }: Pick<Figure, 'value' | 'interval' | 'status'>,
  unit = '',
  notation: Notation = plain,
): string {
  if (value === null) return 'unknown';
  if (!interval || status === 'exact')
    return `${notation === plain && Number.isInteger(value) ? grouped(value) : notation(value, 3)}${unit}`;
  const written = (digits: number): string[] => [value, ...interval].map((each) => notation(each, digits));
  const distinct = new Set([value, ...interval]).size;
  let digits = LEAST_DIGITS;
  while (digits < MOST_DIGITS && new Set(written(digits)).size < distinct) digits++;
  const [middle, low, high] = written(digits);
  return `${middle}${unit} (${low} to ${high})`;
}

/** As in "a, b and c". Items that hold commas are set apart by semicolons. */
export function listed(items: readonly string[]): string {
  if (items.length < 2) return items.join('');
  const [comma, and] = items.some((item) => item.includes(', ')) ? ['; ', '; and '] : [', ', ' and '];
  return `${items.slice(0, -1).join(comma)}${and}${items.at(-1)}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function lowerFirst(text: string): string {
  return text.charAt(0).toLowerCase() + text.slice(1);
}

/** A motif or a triad in a sentence, as in "the 4-node star" and "the triad “cycle”". */
export function patternWords({
  id,
  k,
  name,
}: {
  id: string;
  k?: number | null;
  name?: string | null;
}): string {
  if (Object.hasOwn(TRIAD_NAMES, id)) return `the triad “${TRIAD_NAMES[id]}”`;
  if (!name) return `the ${k}-node motif ${id}`;
  return k === 3 ? `the ${name}` : `the ${k}-node ${name}`;
}

const MEASURE_WORDS = { concentration: 'share', count: 'count', ratio: 'ratio to chance' } as const;

/** A compared value, as in "mean degree" and "share of the triangle". */
export function subjectWords(subject: Subject): string {
  const { kind, id, measure, name } = subject;
  if (measure !== 'value') return `${MEASURE_WORDS[measure]} of ${patternWords(subject)}`;
  return kind === 'network' ? networkWords(id as NetworkFigure) : (name ?? id);
}

export function networkWords(id: NetworkFigure): string {
  const { heading, scale } = NETWORK_STATISTICS[id];
  return `${scale === 'count' ? 'number of ' : ''}${lowerFirst(heading)}`;
}

export type Sentences = readonly (string | false | null | undefined)[];

/** Joins each list of sentences, and drops those that say nothing. */
export function paragraphs(...lists: readonly Sentences[]): string[] {
  return lists.map((sentences) => sentences.filter(Boolean).join(' ')).filter(Boolean);
}
