import { createReadStream } from 'node:fs';
import { totalmem } from 'node:os';
import { computeEstimates } from '../estimation/compute/compute.js';
import type { Estimates } from '../estimation/estimates.js';
import { PlanError } from '../estimation/make-plan.js';
import { methodOf } from '../estimation/methods.js';
import type { CrawlPlan } from '../estimation/plan.js';
import type { AccountId, Labels } from '../graph/lookup.js';
import { matchLabels } from '../graph/read.js';
import { jobEstimates, type Stamped } from '../jobs/estimates/document.js';
import { withLatest } from '../jobs/estimates/history.js';
import { isSameWalk } from '../jobs/estimates/live.js';
import type { HistoryPoint, Job, JobEstimates } from '../jobs/job.js';
import { MEGABYTE } from '../jobs/memory.js';
import type { JobRecord } from '../jobs/stored/record.js';
import { viewOf } from '../jobs/view.js';
import { MIN_SIZE } from '../motifs/catalogue.js';
import { VERSION } from '../version.js';
import { type JobCopy, resultsOf } from './copy.js';
import { distrusting } from './distrust.js';
import { readBundle } from './format.js';
import type { ReadableCrawl } from './numbered-crawl.js';
import { restore } from './restore.js';

const ROUNDING = 1e-9;

/** What to ask of a crawl's evidence. By default, what its job asked. */
export interface Question {
  readonly k?: readonly number[];
  readonly labels?: Labels;
}

export interface Recomputed {
  readonly job: Job;
  readonly estimates: JobEstimates;
  readonly history: readonly HistoryPoint[];
  /** For the user: how the table matched, and whether the stored estimates were confirmed. */
  readonly notes: readonly string[];
}

/** Throws a `BundleError`, or a `PlanError` for a question that the crawl cannot answer. */
export function recomputeBundle(path: string, question: Question = {}): Promise<Recomputed> {
  // A crawl and its estimates take several times the size of the evidence.
  const limit = {
    megabytes: Math.floor(totalmem() / MEGABYTE / 3),
    origin: "a third of this machine's memory",
  };
  return readBundle(createReadStream(path), limit, (copy) =>
    distrusting(copy, (checked) => recompute(checked, question)),
  );
}

export async function recompute(copy: JobCopy, { k, labels }: Question): Promise<Recomputed> {
  const { plan } = copy.record;
  const sizes = [...new Set(k ?? plan.sizes)].sort((a, b) => a - b);
  // Sizes that the job has are computed together, as the job did, and so come out the same.
  const isOwn = sizes.every((size) => plan.sizes.includes(size));
  if (!isOwn) checkSizes(plan, sizes);
  const asked = { ...plan, sizes, motifs: isOwn ? plan.motifs : undefined };
  const { latest, points } = resultsOf(copy);
  const notes: string[] = [];
  const crawl = await restore(copy);
  if (crawl && labels) matchTable(crawl, labels, copy.record, notes);
  const fresh = crawl && estimate(crawl, copy, { sizes: isOwn ? undefined : sizes, labels });
  if (fresh && isOwn && !labels) notes.push(verdictOn(latest, fresh));

  const record = { ...copy.record, plan: asked };
  const answer = fresh && { ...fresh, estimates: ofSizes(fresh.estimates, sizes) };
  const estimates = jobEstimates(record, answer);
  const ids = new Set(estimates.motifs.map(({ id }) => id));
  const earlier = points.map((point) => ({ ...point, motifs: point.motifs.filter(({ id }) => ids.has(id)) }));
  return { job: viewOf(record), estimates, history: withLatest(earlier, answer), notes };
}

/** Estimates from the evidence. They keep the date and the cost of the stored ones, if those were of the same walk. */
export function estimate(
  crawl: ReadableCrawl,
  copy: JobCopy,
  { sizes, labels }: { sizes?: readonly number[]; labels?: Labels } = {},
): Stamped | null {
  const { record } = copy;
  const { latest } = resultsOf(copy);
  if (latest === null && crawl.progress.steps === 0) return null;
  const evidence = crawl.evidence(labels);
  const plan = sizes ? { ...evidence.plan, sizes, motifs: undefined } : evidence.plan;
  const estimates = JSON.parse(JSON.stringify(computeEstimates({ ...evidence, plan })));
  const stamp =
    latest && isSameWalk(latest.stamp.progress, crawl.progress)
      ? latest.stamp
      : {
          at: record.checkpointedAt ?? record.createdAt,
          progress: { ...record.progress, ...crawl.progress },
        };
  return { stamp: { ...stamp, version: VERSION }, estimates };
}

/** How stored estimates stand to those that the evidence gives now. */
export function standing(stored: Stamped | null, fresh: Stamped): 'confirmed' | 'behind' | 'different' {
  if (stored === null || !isSameWalk(stored.stamp.progress, fresh.stamp.progress)) return 'behind';
  return isAlike(stored.estimates, fresh.estimates) ? 'confirmed' : 'different';
}

/** Two versions of Node may round a power or a logarithm differently. */
function isAlike(a: unknown, b: unknown): boolean {
  if (typeof a === 'number' && typeof b === 'number')
    return Math.abs(a - b) <= ROUNDING * Math.max(Math.abs(a), 1e-3);
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return a === b;
  if (Array.isArray(a) !== Array.isArray(b)) return false;
  return Object.keys({ ...a, ...b }).every((key) => isAlike(Reflect.get(a, key), Reflect.get(b, key)));
}

function verdictOn(stored: Stamped | null, fresh: Stamped): string {
  return {
    confirmed: 'The evidence gives the same estimates as the job stored.',
    behind: 'The job had walked on since it last stored estimates. These are from all of its evidence.',
    different: `The evidence now gives other estimates than the job stored. Either the estimator has changed since (they were made by Waddle ${stored?.stamp.version}), or they were altered.`,
  }[standing(stored, fresh)];
}

function checkSizes({ method, sizes: own }: CrawlPlan, sizes: readonly number[]): void {
  if (method === 'wrw') {
    const message = `A crawl by wrw measures its sizes as it walks, so it can give only k ${own.join(', ')}. A crawl by wrw-plus can give other sizes later.`;
    throw new PlanError('k', message);
  }
  const { maxSize } = methodOf(method);
  if (sizes.some((size) => !Number.isInteger(size) || size < MIN_SIZE || size > maxSize))
    throw new PlanError('k', `A crawl by ${method} can give k from ${MIN_SIZE} to ${maxSize}.`);
}

function ofSizes(estimates: Estimates, sizes: readonly number[]): Estimates {
  return {
    ...estimates,
    motifs: estimates.motifs.filter(({ k }) => sizes.includes(k)),
    warnings: estimates.warnings.filter((warning) => warning.sizes?.some((k) => sizes.includes(k)) ?? true),
  };
}

/** Says how many looked-up accounts a table labels, and which of its ids the crawl never saw. */
function matchTable(
  crawl: ReadableCrawl,
  table: Labels,
  { pseudonymised }: JobRecord,
  notes: string[],
): void {
  if (pseudonymised) notes.push("The job is pseudonymised, so the table's ids are taken to be its numbers.");
  const lookedUp: AccountId[] = [];
  const unseen = new Set(table.ids);
  for (const { id, isLookedUp } of crawl.nodes()) {
    unseen.delete(id);
    if (isLookedUp) lookedUp.push(id);
  }
  try {
    matchLabels(
      table,
      lookedUp,
      (note) => notes.push(note),
      (id) => !unseen.has(id),
    );
  } catch (error) {
    throw new PlanError('labels', (error as Error).message);
  }
}
