import { populationOf } from '../estimation/statistics/population.js';
import { having, kindOf } from '../estimation/statistics/warning-codes.js';
import { sharingOf } from '../jobs/fetched.js';
import { counted } from '../text/numbers.js';
import type { ComparedJob, ComparedValue, ComparisonWarning, EstimatedJob } from './comparison.js';

/**
 * A job that shares fewer of its lists has enough of its own to show a change: they would disagree with the
 * shared ones. From here on, it mostly repeats the other job's view of the network.
 */
const SPOILING_SHARE = 0.5;

const CRAWL_FRESH = 'crawl again with --fresh, which is maxCacheAgeSeconds 0 in the API';

/** Whether no value of one job may be tested against the other's. */
export function isSpoiled(first: EstimatedJob, other: EstimatedJob): boolean {
  return disagrees(first) || disagrees(other) || (sharingOf(first, other)?.share ?? 0) >= SPOILING_SHARE;
}

export function comparisonWarnings(
  jobs: readonly EstimatedJob[],
  values: readonly ComparedValue[],
): ComparisonWarning[] {
  const [first, ...others] = jobs;
  const distinct = jobs.filter(({ id }, place) => jobs.findIndex((job) => job.id === id) === place);
  return [
    ...others.flatMap((other) => unlikeWarnings(first, other)),
    ...others.flatMap((other) => dependenceWarnings(first, other)),
    ...distinct.flatMap((job, place) => sharingWarnings(job, distinct.slice(0, place))),
    ...distinct.filter(disagrees).map(disagreementWarning),
    ...distinct.flatMap(doubtWarnings),
    ...others.flatMap((other, place) => untestedWarnings(first, other, place + 1, values)),
  ];
}

function unlikeWarnings(first: EstimatedJob, other: EstimatedJob): ComparisonWarning[] {
  const warnings: ComparisonWarning[] = [];
  const jobs = [first.id, other.id];
  if (linksOf(first) !== linksOf(other)) {
    warnings.push({
      code: 'different-edge-rules',
      message: `Not comparable: ${labelOf(first)} has ${ruleOf(first)}, and ${labelOf(other)} has ${ruleOf(other)}. Their values can differ for that reason alone.`,
      jobs,
    });
  }
  const [ours, theirs] = [first, other].map(({ estimates }) => populationOf(estimates));
  if (ours !== theirs && hasValues(first) && hasValues(other)) {
    warnings.push({
      code: 'different-populations',
      message: `${pairOf(first, other)} describe different accounts: the first ${ours}, and the second ${theirs}. In a network of many separate parts, their values differ for that reason alone. Crawl both with random accounts, or both without.`,
      jobs,
    });
  }
  const ids = new Set(first.estimates.motifs.map(({ id }) => id));
  if (!other.estimates.motifs.some(({ id }) => ids.has(id))) {
    warnings.push({
      code: 'no-common-size',
      message: `${pairOf(first, other)} measure no motif in common. Crawl both with the same k.`,
      jobs,
    });
  }
  return warnings;
}

/** Until it has, a job's estimates do not say which accounts they will describe. */
function hasValues({ estimates }: EstimatedJob): boolean {
  return estimates.motifs.some(({ concentration, count }) => (concentration ?? count) !== null);
}

function dependenceWarnings(first: ComparedJob, other: ComparedJob): ComparisonWarning[] {
  if (first.id === other.id) {
    const message = `The job ${labelOf(first)} is compared with itself, which shows nothing.`;
    return [{ code: 'same-job', message, jobs: [first.id] }];
  }
  if (first.seed === null || first.seed !== other.seed) return [];
  const message = `${pairOf(first, other)} have the same seed, ${first.seed}. On one network they take the same steps, so they are not independent and their agreement confirms nothing. Crawl again with another seed.`;
  return [{ code: 'same-seed', message, jobs: [first.id, other.id] }];
}

/** Names one job that it shares lists with: the first of the comparison, or else the nearest before it. */
function sharingWarnings(
  job: EstimatedJob,
  [first, ...between]: readonly EstimatedJob[],
): ComparisonWarning[] {
  for (const other of first ? [first, ...between.reverse()] : []) {
    const sharing = sharingOf(other, job);
    if (sharing === null) continue;
    const lists = counted(sharing.lists, 'fetched list');
    const effect =
      other === first && sharing.share >= SPOILING_SHARE
        ? 'So they are not two views of the network, and are not tested against each other'
        : 'A change in the network between them would look smaller than it is';
    const message = `${pairOf(other, job)} ${sharing.isCounted ? 'share' : 'may share up to'} ${lists}, which is ${Math.ceil(100 * sharing.share)}% of the later one's lookups. ${effect}. To measure a change, ${CRAWL_FRESH}.`;
    return [{ code: 'shared-lists', message, jobs: [other.id, job.id] }];
  }
  return [];
}

function disagrees({ estimates }: EstimatedJob): boolean {
  return estimates.warnings.some(({ code }) => code === 'lists-disagree');
}

function disagreementWarning(job: EstimatedJob): ComparisonWarning {
  const message = `The lists of the job ${labelOf(job)} disagree with each other, as when the network changes between their fetches. Its values may describe a network that never existed, so they are not tested. If it took lists from the cache, ${CRAWL_FRESH}.`;
  return { code: 'lists-disagree', message, jobs: [job.id] };
}

function doubtWarnings(job: EstimatedJob): ComparisonWarning[] {
  const doubts = having('doubts-differences', job.estimates.warnings).map(
    ({ code }) => kindOf(code)?.meaning,
  );
  if (doubts.length === 0) return [];
  const message = `In the job ${labelOf(job)}, ${[...new Set(doubts)].join(', and ')}. So a difference may come from the crawl and not from the network. Read its warnings.`;
  return [{ code: 'doubtful-crawl', message, jobs: [job.id] }];
}

function untestedWarnings(
  first: EstimatedJob,
  other: EstimatedJob,
  place: number,
  values: readonly ComparedValue[],
): ComparisonWarning[] {
  if (isSpoiled(first, other)) return [];
  const measured = values.filter(({ entries }) => entries[0].value !== null || entries[place].value !== null);
  const untested = measured.filter(({ entries }) => entries[place].pValue === null).length;
  if (untested === 0 && measured.length > 0) return [];
  const message =
    measured.length === 0
      ? `${pairOf(first, other)} have no estimates to compare yet.`
      : `${pairOf(first, other)} are not tested on ${untested} of ${measured.length} values, which are missing or unreliable in at least one of them.`;
  return [{ code: 'unreliable-values', message, jobs: [first.id, other.id] }];
}

/** The motifs of a directed job are those of the `either` graph. */
function linksOf({ edges }: ComparedJob): ComparedJob['edges'] {
  return edges === 'directed' ? 'either' : edges;
}

function ruleOf({ edges }: ComparedJob): string {
  return edges ? `the edge rule ${edges}` : 'undirected links';
}

function labelOf({ id, name }: ComparedJob): string {
  return name ? `"${name}"` : id;
}

function pairOf(first: ComparedJob, other: ComparedJob): string {
  return `The jobs ${labelOf(first)} and ${labelOf(other)}`;
}
