import type { Estimates, PatternEstimate } from '../estimation/estimates.js';
import { networkFigures } from '../estimation/statistics/declarations.js';
import { type Figure, figureOf, isReliable } from '../estimation/statistics/figure.js';
import { populationOf } from '../estimation/statistics/population.js';
import { FIRST_CONNECTED_TRIAD } from '../motifs/triads.js';
import { counted, grouped } from '../text/numbers.js';
import { MODEL_ERROR_WORDS, type Standing, standingOf, standingOut } from './chance.js';
import { doubtsAboutGroups, groupsFound } from './groups.js';
import {
  capitalised,
  listed,
  lowerFirst,
  networkWords,
  paragraphs,
  patternWords,
  percent,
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
    groupsFound(estimates.groups ?? []),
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

function measured(estimates: Summarised, subject?: string): Sentences {
  const { source, method, progress, network } = estimates;
  const fact = (figure: Figure, words: (figure: Figure) => string): string[] =>
    isReliable(figure) ? [words(figure)] : [];
  const facts = [
    ...fact(figureOf(network, 'nodes'), (nodes) => `there are ${told(nodes, ' accounts')}`),
    ...fact(
      figureOf(network, 'meanDegree'),
      (mean) => `an account has ${told(mean, ' neighbours on average')}`,
    ),
    ...fact(figureOf(network, 'reciprocity'), (share) => told(share, ' of follows are returned', percent)),
  ];
  const what = source ? `${lowerFirst(source.graph)} (source “${source.name}”)` : 'the network';
  return [
    method === 'exact'
      ? `This counts ${subject ?? what} in full.`
      : `From ${counted(progress.lookups, 'lookup')}, this measures ${subject ?? what}.`,
    !subject && `It describes ${populationOf(estimates)}.`,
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
  const against = 'Against a random network with the same degrees,';
  const margin = `given the ${MODEL_ERROR_WORDS}`;
  if (same === judged) return [`${against} no pattern is clearly commoner or rarer, ${margin}.`];
  const are = (count: number): string => `${counted(count, 'pattern')} ${count === 1 ? 'is' : 'are'}`;
  return [
    more > 0 && `${against} ${are(more)} commoner${examples(commoner, MOST_NAMED)}.`,
    fewer > 0 &&
      (more > 0
        ? `Another ${fewer === 1 ? 'is' : `${fewer} are`} rarer${examples(rarer, 1)}.`
        : `${against} ${are(fewer)} rarer${examples(rarer, MOST_NAMED)}.`),
    same > 0 && `Another ${same === 1 ? '' : `${same} `}cannot be told from chance, ${margin}.`,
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
    const ratio = figureOf(pattern, 'ratio');
    return `${patternWords(pattern)}, ${ratio.value ? told(ratio, ' times as common') : 'which never occurs'}`;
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
    `The commonest of the ${words} is ${patternWords(first)}, at ${told(figureOf(first, 'concentration'), '', percent)}.`
  );
}

function uncertain(estimates: Summarised, families: readonly Family[]): Sentences {
  const { network, draws, warnings } = estimates;
  const figures = networkFigures(true).filter((id) => {
    const { status, reasons } = figureOf(network, id);
    return network[id] !== undefined && status === 'unreliable' && !reasons.includes('given');
  });
  const doubts = [
    ...families.flatMap(doubtsAbout),
    ...(figures.length > MOST_NAMED
      ? [`${figures.length} of the network's figures`]
      : figures.map((id) => `the ${networkWords(id)}`)),
    ...doubtsAboutGroups(estimates.groups ?? []),
  ];
  const bound = draws?.largestUnseenDegree;
  return [
    // An exact count leaves nothing uncertain. What it lacks, the network does not have.
    doubts.length > 0 && estimates.method !== 'exact' && `Still too uncertain: ${listed(doubts)}.`,
    typeof bound === 'number' &&
      bound > 0 &&
      `The ${counted(draws?.accounts ?? 0, 'random account')} make it unlikely that the crawl missed an account with over ${grouped(bound)} neighbours.`,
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
