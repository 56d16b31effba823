import type {
  ComparedEntry,
  ComparedJob,
  ComparedValue,
  Comparison,
  ComparisonWarning,
} from '../comparison/comparison.js';
import type { Interval } from '../estimation/estimates.js';
import { counted, grouped } from '../text/numbers.js';
import { distanceFromOne, isBeyondModelError } from './chance.js';
import {
  capitalised,
  listed,
  paragraphs,
  percent,
  plain,
  type Sentences,
  subjectWords,
  told,
} from './words.js';

/** One value of a later job, against the first job's. */
interface Change {
  readonly value: ComparedValue;
  readonly entry: ComparedEntry;
}

const MOST_NAMED = 3;
/** With more jobs than this, each gets one sentence. */
const MOST_TOLD_IN_FULL = 3;

/** The warnings that change how a difference should be read. */
const CAUTIONS: Partial<Record<ComparisonWarning['code'], string>> = {
  'different-edge-rules': 'They define a link differently, which alone can make them differ.',
  'different-populations': 'Only one of them includes the accounts outside the part that holds its start.',
  'shared-lists': 'They share fetched lists, which hides change.',
  'lists-disagree': 'The lists of one of them disagree with each other.',
  'doubtful-crawl': 'A warning on one of the crawls could explain a difference.',
};

/** What differs from the first job, by how much and in which direction: a paragraph for each later job. */
export function comparisonSummary(
  comparison: Comparison,
  nameOf = ({ id, name }: ComparedJob, _place: number): string => (name ? `“${name}”` : `job ${id}`),
): string[] {
  const [first, ...others] = comparison.jobs.map(nameOf);
  return paragraphs(
    ...others.map((name, at) => {
      const changes = comparison.values.map((value) => ({ value, entry: value.entries[at + 1] }));
      const { id } = comparison.jobs[at + 1];
      const cautions = comparison.warnings.filter(
        ({ jobs }) => jobs.includes(id) || (jobs.length === 1 && jobs[0] === comparison.jobs[0].id),
      );
      const [opening, ...details] = against(name, first, changes, others.length <= MOST_TOLD_IN_FULL);
      return [opening, ...new Set(cautions.map(({ code }) => CAUTIONS[code])), ...details];
    }),
  );
}

function against(name: string, first: string, changes: readonly Change[], isInFull: boolean): Sentences {
  const tested = changes.filter(({ entry }) => entry.pValue !== null).length;
  if (tested === 0) return [`No value of ${name} can be tested against ${first}.`];
  const untested = changes.filter(
    ({ value, entry }) => entry.pValue === null && (entry.value ?? value.entries[0].value) !== null,
  ).length;
  const differing = changes.filter(({ entry }) => entry.differs);
  const found = differing.filter(isFinding).sort((a, b) => sizeOf(b) - sizeOf(a));
  const opening = `${capitalised(name)} differs from ${first} in ${differing.length === 0 ? 'none' : grouped(differing.length)} of ${counted(tested, 'tested value')}, after allowing for the number of tests.`;
  if (!isInFull) return [opening, sentenceOf(found.slice(0, 1))];
  const patterns = found.filter(({ value }) => value.kind === 'motif' || value.kind === 'triad');
  // Counts rise and fall with the size of the network, so they are named only when no share or ratio has changed.
  const telling = patterns.filter(({ value }) => value.measure !== 'count');
  return [
    opening,
    sentenceOf(found.filter(({ value }) => value.kind === 'network').slice(0, MOST_NAMED)),
    sentenceOf(oneForEachPattern(telling.length > 0 ? telling : patterns).slice(0, MOST_NAMED)),
    sentenceOf(found.filter(({ value }) => value.kind === 'group').slice(0, MOST_NAMED)),
    untested > 0 && `Too uncertain to test: ${counted(untested, 'more value')}.`,
  ];
}

/** Two ratios to chance that the model's error alone could set apart show nothing. */
function isFinding({ value, entry }: Change): boolean {
  return value.measure !== 'ratio' || !entry.ratioInterval || isBeyondModelError(entry.ratioInterval);
}

/** How large a change surely is. */
function sizeOf({ entry: { ratioInterval, differenceInterval } }: Change): number {
  if (ratioInterval) return distanceFromOne(ratioInterval);
  return differenceInterval ? Math.max(0, differenceInterval[0], -differenceInterval[1]) : 0;
}

function oneForEachPattern(changes: readonly Change[]): Change[] {
  return changes.filter(({ value }, at) => changes.findIndex((other) => other.value.id === value.id) === at);
}

function sentenceOf(changes: readonly Change[]): string | false {
  const clauses = changes.map((change) => `the ${subjectWords(change.value)} is ${changeOf(change)}`);
  return clauses.length > 0 && `${capitalised(listed(clauses))}.`;
}

function changeOf({ value, entry }: Change): string {
  const { ratio, ratioInterval } = entry;
  const [before, after] = [value.entries[0].value ?? 0, entry.value ?? 0];
  if (!ratio || !ratioInterval)
    return `${after > before ? 'higher' : 'lower'}, at ${plain(after, 2)} against ${plain(before, 2)}`;
  const status = value.entries[0].status === 'exact' ? entry.status : 'reliable';
  if (ratio >= 2) return told({ value: ratio, interval: ratioInterval, status }, ' times as high');
  const [low, high] = ratioInterval;
  const interval: Interval = ratio > 1 ? [low - 1, high - 1] : [1 - high, 1 - low];
  return told({ value: Math.abs(ratio - 1), interval, status }, ratio > 1 ? ' higher' : ' lower', percent);
}
