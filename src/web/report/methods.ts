import { figureOf } from '../../estimation/statistics/figure.js';
import { populationOf } from '../../estimation/statistics/population.js';
import type { Fetched, Job, JobEstimates } from '../../jobs/job.js';
import { LEAST_DEVIATIONS, MODEL_ERROR_WORDS } from '../../summary/chance.js';
import { listed, lowerFirst, paragraphs, percent, type Sentences } from '../../summary/words.js';
import { counted, duration, grouped } from '../../text/numbers.js';
import { limitWords, startWords, unreadableWords } from '../figures/job-words.js';
import { cite, REFERENCES } from './references.js';

const MOST_STARTS_NAMED = 8;

const LINKS: Record<string, string> = {
  undirected: 'Its links have no direction.',
  mutual: 'Two accounts count as linked if each follows the other.',
  either: 'Two accounts count as linked if either follows the other.',
  directed:
    'Triads, reciprocity and in-, out- and mutual degrees keep the direction of follows. For all else, two accounts count as linked if either follows the other.',
};

/** This note of the estimates' `basis` is told with the stop rule, and all others with the intervals. */
const STOP_NOTE = 'precision-stop';

/**
 * What was done, in paragraphs that can go into a paper. Each claim is made only if it holds for this job. What
 * entered the intervals comes from the estimates' own record, so that it is true of the version that computed them.
 */
export function methodsOf(job: Job, estimates: JobEstimates): string[] {
  return paragraphs(
    [...crawling(job, estimates), ...fetching(estimates), ...unread(estimates)],
    estimating(job, estimates),
    intervals(estimates),
    againstChance(estimates),
    grouping(estimates),
  );
}

function noteOf({ basis }: JobEstimates, code: string): string | undefined {
  return basis?.find((note) => note.code === code)?.text;
}

function crawling(job: Job, estimates: JobEstimates): Sentences {
  const { source, version, progress, startedAt, estimatedAt, draws, leftOut } = estimates;
  const bound = draws?.largestUnseenDegree;
  return [
    `The source “${source.name}” (type ${source.type}) was crawled ${dates(startedAt ?? estimatedAt, estimatedAt)} with Waddle ${version}${job.pseudonymised ? '' : `, starting from ${startWords(job, MOST_STARTS_NAMED)} with seed ${job.seed}`}.`,
    job.pseudonymised &&
      'Its accounts were replaced by pseudonyms afterwards, and its starts and seed are withheld.',
    `The network is that of ${lowerFirst(source.graph)}, and the estimates describe ${populationOf(estimates)}.`,
    LINKS[estimates.edges ?? source.edges],
    leftOut &&
      `Of the ${grouped(leftOut.entries)} list entries that were read, ${percent(leftOut.share, 2)} named accounts outside this network, and were left out.`,
    `The crawl looked up ${counted(progress.lookups, 'account')} with ${counted(progress.requests, 'request')}, and took ${counted(progress.steps, 'step')}.`,
    draws &&
      (typeof bound === 'number'
        ? `It drew ${counted(draws.accounts, 'account')} uniformly at random, from the same budget.`
        : `It drew ${counted(draws.accounts, 'account')} only to find a start.`),
    !!bound &&
      `They put a 95% upper bound of ${grouped(bound)} on the degree of an account that was not looked up.`,
    ending(job),
    job.stoppedBy === 'relativeError' && noteOf(estimates, STOP_NOTE),
  ];
}

function fetching({ progress: { cacheHits }, fetched, maxCacheAgeSeconds: maxAge }: JobEstimates): Sentences {
  const limit = maxAge ? `, limited to lists at most ${duration(maxAge)} older than the crawl` : '';
  return [
    maxAge === 0 && 'No list fetched before the crawl began was used.',
    cacheHits > 0 &&
      `Of the lookups, ${grouped(cacheHits)} came from a cache${limit}${fetched ? '' : ', and may date from before the crawl'}.`,
    fetched && `The lists were fetched ${fetchTimes(fetched)}.`,
  ];
}

/** The warnings tell whether the celebrities could be counted. What was assumed of the others is with the intervals. */
function unread({ progress, unreadable, warnings }: JobEstimates): Sentences {
  if (progress.unreadable === 0) return ['Every account that was looked up could be read.'];
  const reasons = unreadableWords(unreadable);
  const leftOut = warnings.find(({ code }) => code === 'unlisted-accounts');
  const values = leftOut?.sizes ? `Motifs of ${listed(leftOut.sizes.map(String))} nodes` : 'The estimates';
  return [
    `The lists of ${counted(progress.unreadable, 'account')} were not read${reasons.length > 0 ? ` (${reasons.join(', ')})` : ''}.`,
    warnings.some(({ code }) => code === 'celebrities') &&
      "Accounts too large to list (celebrities) were counted from the platform's counts, the lists that name them and the links among them.",
    leftOut && `${values} leave out the accounts too large to list, and are marked unreliable.`,
  ];
}

function dates(...ends: readonly (string | null)[]): string {
  const [from, to] = ends.map((iso) => iso && dayOf(iso));
  return from !== to ? `from ${from} to ${to} (UTC)` : `on ${to} (UTC)`;
}

export function dayOf(iso: string): string {
  return new Date(iso).toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' });
}

/** To the minute, as in "on 21 December 2026, from 05:20 to 07:45 (UTC)". */
export function fetchTimes({ from, to }: Fetched): string {
  const [start, end] = [from, to].map((iso) => new Date(iso).toISOString().slice(11, 16));
  if (dayOf(from) !== dayOf(to)) return `from ${dayOf(from)}, ${start} to ${dayOf(to)}, ${end} (UTC)`;
  return `on ${dayOf(from)}, ${start === end ? `at ${start}` : `from ${start} to ${end}`} (UTC)`;
}

function ending(job: Job): string {
  if (job.state !== 'completed') return 'It had not reached its stop rule.';
  if (job.stoppedBy === 'exhausted') return 'It ended when it found no more accounts to look up.';
  return `It stopped on reaching ${limitWords(job)}.`;
}

function estimating({ k }: Job, estimates: JobEstimates): Sentences {
  const { method, known, network, motifs, triads } = estimates;
  const areExact = motifs.every((motif) => figureOf(motif, 'count').status === 'exact');
  const given = [
    known?.nodes && counted(known.nodes, 'account'),
    known?.edges && counted(known.edges, 'edge'),
  ];
  return [
    `Motifs are the connected induced subgraphs of ${listed(k.map(String))} nodes, and a motif's concentration is its share of those of its size.`,
    k[0] <= 5 && `Their ids are those of graphlets ${cite(REFERENCES.graphlets)}.`,
    k.some((size) => size > 5) && 'Above five nodes an id is a graph6 string.',
    triads && `Triads are the 16 types of three accounts with directed links ${cite(REFERENCES.triads)}.`,
    ...(areExact ? ['Every account was looked up and read, so the counts are exact.'] : walking(estimates)),
    known
      ? `The size of the network was given as ${listed(given.filter((size) => typeof size === 'string'))}.`
      : method === 'wrw' &&
        network.edges !== null &&
        `Counts were scaled by a size of the network that was estimated from neighbour collisions ${cite(REFERENCES.collisions)}.`,
    typeof network.reciprocity === 'number' && 'Reciprocity is the share of follows that are returned.',
    typeof network.assortativity === 'number' &&
      `Degree assortativity is the correlation of the degrees at the two ends of a link ${cite(REFERENCES.assortativity)}.`,
  ];
}

function walking(estimates: JobEstimates): Sentences {
  if (estimates.method === 'wrw')
    return [
      `Concentrations were estimated with the Waddling Random Walk ${cite(REFERENCES.wrw)}.`,
      'Independent random walkers crawled the network, and each subgraph found on or beside their paths was weighted by the inverse of its probability.',
    ];
  const opening = `Counts were estimated with the wrw-plus method, which builds on the Waddling Random Walk ${cite(REFERENCES.wrw)}.`;
  // Estimates of format 1, the only ones with no degrees, had no strata.
  const strata = estimates.degrees ? ', post-stratified by the number of links to fetched accounts' : '';
  return [
    opening,
    'Non-backtracking random walkers crawled the network, and accounts that recurred in the fetched lists were looked up as well.',
    typeof estimates.draws?.largestUnseenDegree === 'number' &&
      'At each step a walker could jump to a drawn account, with a chance that fell with the degree of the account that it left.',
    'For each walker in turn, subgraphs among the accounts fetched without its help were counted directly.',
    `The others were estimated from its steps by inverse-probability weighting${strata}, with the last nodes of each subgraph summed over the fetched lists.`,
  ];
}

function intervals({ basis = [] }: JobEstimates): Sentences {
  const notes = basis.filter(({ code }) => code !== STOP_NOTE);
  return [
    ...notes.map(({ code, text }) =>
      code === 'jackknife' ? text.replace('jackknife', `$& ${cite(REFERENCES.jackknife)}`) : text,
    ),
    notes.length > 0 && 'Each interval holds for one value at a time.',
  ];
}

function againstChance({ motifs, triads = [] }: JobEstimates): Sentences {
  const [forMotifs, forTriads] = [motifs, triads].map((patterns) =>
    patterns.some(({ ratio }) => typeof ratio === 'number'),
  );
  if (!forMotifs && !forTriads) return [];
  return [
    `Counts of up to five nodes are compared with their expectation in a random network with the same degrees ${cite(REFERENCES.motifs)}.`,
    `The expectation is computed from the degrees that the crawl measured, by a maximum-entropy model ${cite(REFERENCES.maximumEntropy)} with a correction that holds each degree fixed.`,
    forTriads && 'For triads the random network keeps in-, out- and mutual degrees.',
    `No interval includes the ${MODEL_ERROR_WORDS}, an allowance that rests on trials against rewired networks.`,
    `A pattern is called commoner or rarer only if its ratio's whole interval lies beyond that error, and count and expectation differ by at least ${LEAST_DEVIATIONS} times the root of their sum.`,
    `The profile is (count − expected) / (count + expected + 4), scaled to unit length within each table ${cite(REFERENCES.profile)}.`,
  ];
}

function grouping({ groups = [] }: JobEstimates): Sentences {
  if (groups.length === 0) return [];
  return [
    `Accounts were grouped by the label${groups.length > 1 ? 's' : ''} ${listed(groups.map(({ label }) => `“${label}”`))}, which played no part in the walk. Those with no value form a group of their own.`,
    "Each group's share, size and mean degree, and the share of links between each two groups, were estimated from the same crawl, with each account weighted for its chance of being looked up.",
    `A label's assortativity is that of the mixing matrix ${cite(REFERENCES.mixing)}.`,
  ];
}
