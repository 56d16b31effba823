import type { CrawlPlan } from '../../estimation/plan.js';
import { type AccountId, EDGE_RULES, type EdgeRule } from '../../graph/lookup.js';
import type { JobWrite } from '../../storage/job-store.js';
import type { Job, JobEstimates } from '../job.js';
import { damaged, parseStored, withFormat } from './format.js';

type ShownAsStored =
  | 'id'
  | 'name'
  | 'state'
  | 'stop'
  | 'maxCacheAgeSeconds'
  | 'fetched'
  | 'imported'
  | 'pseudonymised'
  | 'progress'
  | 'runningSeconds'
  | 'etaSeconds'
  | 'requestsPerSecond'
  | 'waitingFor'
  | 'stoppedBy'
  | 'error'
  | 'createdAt'
  | 'startedAt'
  | 'finishedAt'
  | 'estimatedAt';

/** Something that has happened to a job, and that the webhook has yet to take. */
export interface Notice {
  readonly event: 'completed' | 'failed' | 'cancelled' | 'paused' | 'held-up';
  readonly at: string;
  readonly text: string;
  /** As it then stood. */
  readonly job: Partial<Job>;
  readonly failures?: number;
  /** The time of the next attempt, in epoch milliseconds. */
  readonly dueMs?: number;
}

/** What is stored of a job beside its checkpoint. It alone says what is to be done, and by whom. */
export interface JobRecord extends Pick<Job, ShownAsStored> {
  /** With the start accounts as they were typed. */
  readonly plan: CrawlPlan;
  /** The start accounts as ids. Null exactly until the first checkpoint. */
  readonly accounts: readonly AccountId[] | null;
  /** A digest of the request, to tell a repeat from another use of its idempotency key. */
  readonly fingerprint: string;
  readonly source: JobEstimates['source'];
  readonly graphKey: string;
  /** Of the source's label rules. Absent if it had none when the job began. */
  readonly labelsKey?: string;
  /** The key of other settings, for which the job has been paused. Resuming the job accepts it. */
  readonly offeredGraphKey: string | null;
  readonly hasSourceChanged: boolean;
  /** The token of the one run that may write checkpoints. */
  readonly runner: string | null;
  /** How many runs in a row have ended with the death of their worker. */
  readonly deaths?: number;
  readonly segments: number;
  readonly checkpointedAt: string | null;
  /** The checkpoint has moved on from the stored estimates. */
  readonly isEstimateDue: boolean;
  /** As last measured, for the fraction done. */
  readonly relativeError: number | null;
  /** When its walk last moved, or it was last queued by a user. */
  readonly movedAt?: string;
  /** When it was last found to have stood still for too long. */
  readonly heldUpAt?: string;
  readonly notices?: readonly Notice[];
}

/** Besides these, a job is listed under its state. */
export const ALL = 'all';
export const NEEDS_WORKER = 'open';
export const FINISHED = 'finished';
export const HAS_NOTICES = 'notices';

/** Undefined on an undirected source. A plan of format 1 names no rule, and takes its source's. */
export function edgeRuleOf({ plan, source }: JobRecord): EdgeRule | undefined {
  return plan.edges ?? EDGE_RULES.find((rule) => rule === source.edges);
}

export function isActive({ state }: JobRecord): boolean {
  return state === 'queued' || state === 'running';
}

/** A job that has been stopped still needs a worker until its estimates are fresh. */
export function needsWorker(record: JobRecord): boolean {
  return isActive(record) || record.runner !== null || record.isEstimateDue;
}

export function encodeRecord(record: JobRecord): Pick<JobWrite, 'record' | 'labels'> {
  const labels: string[] = [ALL, record.state];
  if (needsWorker(record)) labels.push(NEEDS_WORKER);
  if (record.finishedAt !== null) labels.push(FINISHED);
  if (record.notices?.length) labels.push(HAS_NOTICES);
  return { record: withFormat(JSON.stringify(record)), labels };
}

export function decodeRecord(text: string): JobRecord {
  const record = parseStored<JobRecord>(text, 'record');
  if (!record.plan || !record.progress) throw damaged('record', 'fields are missing');
  return record;
}
