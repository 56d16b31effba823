import type { Estimates, Interval, PatternEstimate } from '../estimation/estimates.js';
import { NETWORK_FIGURES, type NetworkFigure } from '../estimation/network-figures.js';
import { FIRST_CONNECTED_TRIAD } from '../motifs/triads.js';
import { counted, grouped } from '../text/numbers.js';
import { MODEL_ERROR_WORDS, type Standing, standingOf, standingOut } from './chance.js';
import {
  capitalised,
  listed,
  paragraphs,
  patternWords,
  percent,
  plain,
  type Sentences,
  told,
} from './words.js';

/** The estimates of a job, a file or the library, or the counts of `waddle exact`. */
export interface Summarised extends Omit<Estimates, 'method' | 'seed'> {
  readonly method: string;
  readonly source?: { readonly name: string; readonly graph: string };
}

/** The connected triads, or the motifs of one size. */
interface Family {
  readonly words: string;
  readonly patterns: readonly PatternEstimate[];
}

const MOST_NAMED = 3;

/**
 * What a crawl found, in a few short paragraphs that use only its reliable values. `subject` names what was crawled,
 * where the estimates have no source to do so.
 */
export function summaryOf(estimates: Summarised, subject?: string): string[] {
  const families = familiesOf(estimates);
  const patterns = families.flatMap((family) => family.patterns);
  if (patterns.every(({ concentration, count }) => concentration === null && count === null))
    return ['There are no estimates yet.'];
  return paragraphs(
    measured(estimates, subject),
    [...againstChance(families), ...families.map(commonest)],
    uncertain(estimates, families),
  );
}

function familiesOf({ motifs, triads }: Summarised): Family[] {
  const sizes = [...new Set(motifs.map(({ k }) => k))];
  return [
    ...(triads ? [{ words: 'triads', patterns: triads.slice(FIRST_CONNECTED_TRIAD) }] : []),
    ...sizes.map((size) => ({
      words: `motifs of ${size} nodes`,
      patterns: motifs.filter(({ k }) => k === size),
    })),
  ];
}

function reliableFigure({ network }: Summarised, id: NetworkFigure): [number, Interval] | undefined {
  const [value, interval] = [network[id], network[`${id}Interval`]];
  return typeof value === 'number' && interval ? [value, interval] : undefined;
}

function measured(estimates: Summarised, subject?: string): Sentences {
  const { source, method, progress } = estimates;
  const [nodes, meanDegree, reciprocity] = (['nodes', 'meanDegree', 'reciprocity'] as const).map((id) =>
    reliableFigure(estimates, id),
  );
  const what = subject ?? (source ? `“${source.name}”` : 'the network');
  const facts = [
    nodes && `it has ${told(...nodes, ' accounts')}`,
    meanDegree && `an account has ${told(...meanDegree, ' neighbours on average')}`,
    reciprocity && `${told(...reciprocity, ' of follows are returned', percent)}`,
  ].filter((fact) => fact !== undefined);
  const graph = source ? `: ${source.graph.charAt(0).toLowerCase()}${source.graph.slice(1)}` : '';
  return [
    method === 'exact'
      ? `This counts ${what} in full.`
      : `From ${counted(progress.lookups, 'lookup')}, this measures the connected part of ${what} that the crawl could reach${graph}.`,
    facts.length > 0 && `${capitalised(listed(facts))}.`,
  ];
}

function againstChance(families: readonly Family[]): Sentences {
  const withStanding = (standing: Standing): PatternEstimate[][] =>
    families.map(({ patterns }) => patterns.filter((pattern) => standingOf(pattern) === standing));
  const [commoner, rarer, level] = (['commoner', 'rarer', 'level'] as const).map(withStanding);
  const [more, fewer, same] = [commoner, rarer, level].map((each) => each.flat().length);
  const judged = more + fewer + same;
  if (judged === 0) return [];
  const chance = 'in a random network with the same degrees';
  const margin = `once the ${MODEL_ERROR_WORDS} is allowed for`;
  if (same === judged)
    return [`No pattern with a reliable ratio is clearly commoner or rarer than ${chance}, ${margin}.`];
  const some = (count: number): string => `${counted(count, 'pattern')} ${count === 1 ? 'is' : 'are'}`;
  return [
    more > 0 && `${some(more)} commoner than ${chance}${examples(commoner, MOST_NAMED)}.`,
    fewer > 0 &&
      `${some(fewer)} rarer${more > 0 ? '' : ` than ${chance}`}${examples(rarer, more > 0 ? 1 : MOST_NAMED)}.`,
    same > 0 && `${same === 1 ? 'One' : grouped(same)} cannot be told from chance, ${margin}.`,
  ];
}

/** Larger motifs have larger ratios, so the first of each family comes before the second of any. */
function examples(families: readonly (readonly PatternEstimate[])[], most: number): string {
  const ranked = families.flatMap((patterns) =>
    standingOut(patterns).map((pattern, rank) => ({ pattern, rank })),
  );
  const named = standingOut(
    ranked
      .sort((a, b) => a.rank - b.rank)
      .slice(0, most)
      .map(({ pattern }) => pattern),
  );
  const words = named.map((pattern) => {
    const { ratio, ratioInterval = null } = pattern;
    return `${patternWords(pattern)}, ${ratio ? told(ratio, ratioInterval, ' times as common') : 'which never occurs'}`;
  });
  return `${named.length < ranked.length ? ', such as' : ':'} ${listed(words)}`;
}

/** Said of a family that has nothing to show against chance. */
function commonest({ words, patterns }: Family): string | false {
  if (patterns.some((pattern) => standingOf(pattern) !== 'unknown')) return false;
  const first = patterns.reduce((a, b) => ((b.concentration ?? 0) > (a.concentration ?? 0) ? b : a));
  return (
    first.reliable &&
    !!first.concentration &&
    `The commonest of the ${words} is ${patternWords(first)}, at ${told(first.concentration, first.interval, '', percent)}.`
  );
}

function uncertain(estimates: Summarised, families: readonly Family[]): Sentences {
  const { network, draws, warnings } = estimates;
  const figures = (Object.keys(NETWORK_FIGURES) as NetworkFigure[])
    .filter((id) => network[id] !== undefined && !reliableFigure(estimates, id))
    .map((id) => NETWORK_FIGURES[id]);
  const doubts = [...families.flatMap(doubtsAbout), ...figures];
  const bound = draws?.largestUnseenDegree;
  return [
    doubts.length > 0 && `Still too uncertain: ${listed(doubts)}.`,
    typeof bound === 'number' &&
      bound > 0 &&
      `The ${counted(draws?.accounts ?? 0, 'random account')} make it unlikely that the crawl missed an account with over ${plain(bound, 2)} neighbours.`,
    warnings.some(({ code }) => code === 'hubs-unchecked') &&
      'Nothing rules out a large account that the crawl missed, which could change these values greatly.',
  ];
}

function doubtsAbout({ words, patterns }: Family): string[] {
  const which = (some: readonly PatternEstimate[]): string => {
    if (some.length === 1) return patternWords(some[0]);
    return some.length === patterns.length
      ? `all ${words}`
      : `${grouped(some.length)} of the ${grouped(patterns.length)} ${words}`;
  };
  const unreliable = patterns.filter(({ reliable }) => !reliable);
  const unjudged = patterns.filter(
    ({ reliable, ratio, ratioReliable }) => reliable && typeof ratio === 'number' && !ratioReliable,
  );
  return [
    ...(unreliable.length > 0 ? [which(unreliable)] : []),
    ...(unjudged.length > 0 ? [`the ratio to chance of ${which(unjudged)}`] : []),
  ];
}
