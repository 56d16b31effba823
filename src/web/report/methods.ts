import type { Method } from '../../estimation/plan.js';
import type { Job, JobEstimates } from '../../jobs/job.js';
import { isExact } from '../../text/intervals.js';
import { counted, grouped } from '../../text/numbers.js';
import { limitWords, unreadableWords } from '../figures/job-words.js';
import { cite, REFERENCES } from './references.js';

const MOST_STARTS_NAMED = 8;

const LINKS: Record<string, string> = {
  undirected: 'Its links have no direction.',
  mutual: 'Two accounts count as linked if each follows the other.',
  either: 'Two accounts count as linked if either follows the other.',
  directed:
    'Triads, reciprocity and in-, out- and mutual degrees keep the direction of follows. For all else, two accounts count as linked if either follows the other.',
};

const METHOD_TEXTS: Record<Method, string> = {
  'wrw-plus':
    `Counts were estimated with the wrw-plus method, which builds on the Waddling Random Walk ${cite(REFERENCES.wrw)}. ` +
    'Non-backtracking random walkers crawled the network, and accounts that recurred in the fetched lists were looked up as well. ' +
    'For each walker in turn, subgraphs among the accounts fetched without its help were counted directly. ' +
    'The others were estimated from its steps by inverse-probability weighting, post-stratified by the number of links to fetched accounts, with the last nodes of each subgraph summed over the fetched lists.',
  wrw:
    `Concentrations were estimated with the Waddling Random Walk ${cite(REFERENCES.wrw)}. ` +
    'Independent random walkers crawled the network, and each subgraph found on or beside their paths was weighted by the inverse of its probability.',
};

/** What was done, in paragraphs that can go into a paper. Each claim is made only if it holds for this job. */
export function methodsOf(job: Job, estimates: JobEstimates): string[] {
  return [crawling(job, estimates), estimating(job, estimates), againstChance(estimates)]
    .map((sentences) => sentences.filter(Boolean).join(' '))
    .filter(Boolean);
}

type Sentences = readonly (string | false | undefined)[];

function crawling(job: Job, estimates: JobEstimates): Sentences {
  const { source, version, seed, progress, start } = estimates;
  const more = start.length - MOST_STARTS_NAMED;
  const starts = listed([...start.slice(0, MOST_STARTS_NAMED), ...(more > 0 ? [`${more} more`] : [])]);
  const reasons = unreadableWords(estimates.unreadable);
  return [
    `The source “${source.name}” (type ${source.type}) was crawled ${dates(estimates)} with Waddle ${version}, starting from account${start.length > 1 ? 's' : ''} ${starts} with seed ${seed}.`,
    LINKS[estimates.edges ?? source.edges],
    `The crawl looked up ${counted(progress.lookups, 'account')} with ${counted(progress.requests, 'request')}, and took ${counted(progress.steps, 'step')}.`,
    progress.cacheHits > 0 &&
      `Of those lookups, ${grouped(progress.cacheHits)} came from the cache, and may date from before the crawl.`,
    ending(job),
    progress.unreadable === 0
      ? 'Every account that was looked up could be read.'
      : `The lists of ${counted(progress.unreadable, 'account')} were not read${reasons.length > 0 ? ` (${reasons.join(', ')})` : ''}.`,
    ...unreadHandling(estimates),
  ];
}

/** The warnings tell whether the celebrities could be counted. Estimates of format 1 took them for hidden at random. */
function unreadHandling({ progress, unreadable, warnings }: JobEstimates): Sentences {
  const celebrities = unreadable?.['too-large'] ?? 0;
  const areCounted = warnings.some(({ code }) => code === 'celebrities');
  const leftOut = warnings.find(({ code }) => code === 'unlisted-accounts');
  const values = leftOut?.sizes ? `Motifs of ${listed(leftOut.sizes.map(String))} nodes` : 'The estimates';
  return [
    areCounted &&
      "Accounts too large to list (celebrities) were counted from the platform's counts, the lists that name them and the links among them, and the intervals allow for that.",
    leftOut && `${values} leave out the accounts too large to list, and are marked unreliable.`,
    progress.unreadable > celebrities &&
      `The estimates assume that ${celebrities > 0 ? 'the other ' : ''}unread accounts are like the rest.`,
  ];
}

function dates({ startedAt, estimatedAt }: JobEstimates): string {
  const [from, to] = [startedAt, estimatedAt].map((iso) => iso && dayOf(iso));
  return from && from !== to ? `from ${from} to ${to} (UTC)` : `on ${to} (UTC)`;
}

export function dayOf(iso: string): string {
  return new Date(iso).toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' });
}

function ending(job: Job): string {
  const { state, stoppedBy } = job;
  if (state !== 'completed') return 'It had not reached its stop rule.';
  if (stoppedBy === 'exhausted') return 'It ended when it found no more accounts to look up.';
  return `It stopped on reaching ${limitWords(job)}.`;
}

function estimating({ k }: Job, { method, known, network, motifs, triads }: JobEstimates): Sentences {
  const areExact = motifs.every(({ countInterval }) => countInterval && isExact(countInterval));
  const given = [
    known?.nodes && counted(known.nodes, 'account'),
    known?.edges && counted(known.edges, 'edge'),
  ];
  return [
    `Motifs are the connected induced subgraphs of ${listed(k.map(String))} nodes in the part of the network that holds the start, and a motif's concentration is its share of those of its size.`,
    k[0] <= 5 && `Their ids are those of graphlets ${cite(REFERENCES.graphlets)}.`,
    k.some((size) => size > 5) && 'Above five nodes an id is a graph6 string.',
    triads && `Triads are the 16 types of three accounts with directed links ${cite(REFERENCES.triads)}.`,
    areExact ? 'Every account within reach was looked up, so the counts are exact.' : METHOD_TEXTS[method],
    known
      ? `The size of the network was given as ${listed(given.filter((size) => typeof size === 'string'))}.`
      : method === 'wrw' &&
        network.edges !== null &&
        `Counts were scaled by a size of the network that was estimated from neighbour collisions ${cite(REFERENCES.collisions)}.`,
    typeof network.reciprocity === 'number' && 'Reciprocity is the share of follows that are returned.',
    typeof network.assortativity === 'number' &&
      `Assortativity is the correlation of the degrees at the two ends of a link ${cite(REFERENCES.assortativity)}.`,
    !areExact &&
      `The 95% intervals come from a jackknife over walkers ${cite(REFERENCES.jackknife)}, and each holds for one value at a time.`,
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
    "A ratio's interval carries the crawl's error in both the count and its expectation.",
    `The profile is (count − expected) / (count + expected + 4), scaled to unit length within each table ${cite(REFERENCES.profile)}.`,
  ];
}

function listed(items: readonly string[]): string {
  return new Intl.ListFormat('en-GB').format(items);
}
