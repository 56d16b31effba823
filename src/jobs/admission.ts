import { makePlan, PlanError } from '../estimation/make-plan.js';
import type { CrawlPlan } from '../estimation/plan.js';
import type { EdgeRule } from '../graph/lookup.js';
import type { Source } from '../sources/source.js';
import { digest } from './digest.js';
import { newJobId } from './id.js';
import type { JobRequest } from './job.js';
import { JobsError } from './jobs.js';
import { rulesOf, STOP_RULE_NAMES, STOP_RULES, type StopRule } from './stop-rule.js';
import type { JobRecord } from './stored/record.js';

export interface JobLimits {
  readonly startAccounts: number;
  readonly lookups: number;
  readonly queuedJobs: number;
}

/** Checks a request, and gives the record of a new job for it. */
export async function admit(request: JobRequest, source: Source, limits: JobLimits): Promise<JobRecord> {
  checkStopRule(request.stop, limits.lookups);
  const plan = planOf(request, source, startAccounts(request, limits));
  const createdAt = new Date().toISOString();
  return {
    id: newJobId(),
    name: request.name?.trim() || undefined,
    state: 'queued',
    plan,
    stop: request.stop,
    maxCacheAgeSeconds: request.maxCacheAgeSeconds,
    accounts: null,
    fingerprint: digest(JSON.stringify(request, sortKeys)),
    ...(await describeSource(source, plan.edges)),
    labelsKey: source.labelsKey,
    offeredGraphKey: null,
    hasSourceChanged: false,
    runner: null,
    segments: 0,
    progress: { steps: 0, lookups: 0, requests: 0, cacheHits: 0, unreadable: 0 },
    runningSeconds: 0,
    relativeError: null,
    isEstimateDue: false,
    etaSeconds: null,
    requestsPerSecond: null,
    waitingFor: null,
    stoppedBy: null,
    error: null,
    createdAt,
    movedAt: createdAt,
    startedAt: null,
    finishedAt: null,
    checkpointedAt: null,
    estimatedAt: null,
  };
}

export function checkStopRule(stop: StopRule | undefined, maxLookups: number): void {
  if (!stop || rulesOf(stop).length === 0) {
    const message = `A job needs a stop rule. Give at least one of ${STOP_RULE_NAMES.join(', ')}.`;
    throw new JobsError('invalid', message, 'stop');
  }
  for (const [name, value] of rulesOf(stop)) {
    const { accepts, expected } = STOP_RULES[name];
    if (!accepts(value)) throw new JobsError('invalid', `stop.${name} must be ${expected}.`, `stop.${name}`);
  }
  if ((stop.lookups ?? 0) > maxLookups) {
    const message = `stop.lookups is above this service's limit of ${maxLookups} lookups a job. Ask for fewer, or raise limits.lookups.`;
    throw new JobsError('over-limit', message, 'stop.lookups');
  }
}

export async function describeSource(
  source: Source,
  rule: EdgeRule | undefined,
): Promise<Pick<JobRecord, 'source' | 'graphKey'>> {
  const { name, type, edges, graph } = await source.status(rule);
  return { source: { name, type, edges, graph }, graphKey: source.graphKey(rule) };
}

function startAccounts(request: JobRequest, limits: JobLimits): string[] {
  const start = [request.start ?? []].flat().map((account) => String(account).trim());
  if (start.length > limits.startAccounts) {
    const message = `start names ${start.length} accounts, above this service's limit of ${limits.startAccounts}. Name fewer, or raise limits.startAccounts.`;
    throw new JobsError('over-limit', message, 'start');
  }
  if (start.includes('')) throw new JobsError('invalid', 'start must not name a blank account.', 'start');
  return start;
}

/** On a source without direction, every link is both mutual and in either direction. */
function edgeRuleOf({ edges }: JobRequest, source: Source): EdgeRule | undefined {
  if (source.edges) return edges ?? source.edges;
  if (edges !== 'directed') return undefined;
  const message = `The links of source "${source.name}" have no direction, so it has no triads or reciprocity. Leave out edges.`;
  throw new JobsError('invalid', message, 'edges');
}

function planOf(request: JobRequest, source: Source, start: string[]): CrawlPlan {
  const { k, method, seed, motifs, known, draws, stop } = request;
  const reading = { edges: edgeRuleOf(request, source), paging: source.paging, requests: stop.requests };
  try {
    return makePlan({ start, k, method, seed, motifs, known, draws, ...reading });
  } catch (error) {
    throw error instanceof PlanError ? new JobsError('invalid', error.message, error.field) : error;
  }
}

function sortKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
