import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { CheckpointError } from '../estimation/crawl.js';
import { type Forecast, type ForecastBudget, forecast } from '../sources/forecast.js';
import type { Source } from '../sources/source.js';
import { StorageError } from '../storage/error.js';
import type { JobStore } from '../storage/job-store.js';
import type { Storage } from '../storage/storage.js';
import { admit, checkStopRule, type JobLimits } from './admission.js';
import { digest } from './digest.js';
import { readEstimates } from './estimates/document.js';
import { readHistory } from './estimates/history.js';
import { costOf, etaOf } from './forecast.js';
import { isJobId } from './id.js';
import type { Job, JobRequest, JobWait } from './job.js';
import { type JobActivity, type JobPage, type Jobs, JobsError } from './jobs.js';
import { cancel, pause, resume } from './life-cycle.js';
import { MemoryError } from './memory.js';
import { JobNames } from './names.js';
import { purge } from './purge.js';
import type { StopRule } from './stop-rule.js';
import { ALL, edgeRuleOf, encodeRecord, type JobRecord, needsWorker } from './stored/record.js';
import { idsLabelled, type RecordChange, readRecord, updateRecord } from './stored/records.js';
import { checkpointAgeSeconds, NO_WORKER, storageWait, viewOf } from './view.js';

export interface JobsOptions {
  readonly storage: Storage;
  readonly sources: ReadonlyMap<string, Source>;
  readonly limits: JobLimits;
  readonly logger: Logger;
}

/** How long pause and cancel wait for the runner's last checkpoint before they answer. */
const LET_GO_MS = 3000;
const LET_GO_POLL_MS = 25;
const JOBS_FOR_A_FORECAST = 50;
/** A job can name a thousand starts, so a page of jobs ends early once their plans have this many characters. */
const LONGEST_PAGE = 4_000_000;
const BATCH = 20;

/** Jobs as any process sees them. It only reads and writes storage: workers do the rest. */
export function createJobs({ storage, sources, limits, logger }: JobsOptions): Jobs {
  const store = storage.jobs;
  const names = new JobNames(store);

  function sourceNamed(name: string, kind: 'invalid' | 'not-found'): Source {
    const source = sources.get(name);
    if (source) return source;
    const known = [...sources.keys()].join(', ') || 'none';
    throw new JobsError(kind, `There is no source ${JSON.stringify(name)}. Configured: ${known}.`, 'source');
  }

  const recordOf = (id: string): Promise<JobRecord> => findRecord(store, id);

  /** One record that cannot be read must not hide the others. */
  async function readableRecords(ids: readonly string[]): Promise<JobRecord[]> {
    const read = (id: string) =>
      readRecord(store, id).catch((error) => {
        if (!(error instanceof CheckpointError)) throw error;
        logger.error({ job: id }, error.message);
        return null;
      });
    return (await Promise.all(ids.map(read))).filter((record) => record !== null);
  }

  async function withEta(record: JobRecord): Promise<Job> {
    const job = viewOf(record);
    const source = job.etaSeconds === null ? undefined : await sources.get(job.source)?.status();
    return source ? { ...job, etaSeconds: etaOf(record, source) } : job;
  }

  /** What keeps all jobs from a worker. No worker can put either cause on record. */
  async function commonWait(): Promise<JobWait | null> {
    try {
      await storage.check();
      return (await storage.queue.workers()) > 0 ? null : NO_WORKER;
    } catch (error) {
      return error instanceof StorageError ? storageWait(error) : null;
    }
  }

  async function explained(records: JobRecord[]): Promise<Job[]> {
    const jobs = await Promise.all(records.map(withEta));
    const lacksWorker = (job: Job): boolean => job.waitingFor?.reason === 'worker';
    const waitingFor = jobs.some(lacksWorker) && (await commonWait());
    return jobs.map((job) => (waitingFor && lacksWorker(job) ? { ...job, waitingFor } : job));
  }

  async function explainedOne(record: JobRecord): Promise<Job> {
    return (await explained([record]))[0];
  }

  /** The record is what counts: should this fail, workers find the job when they next look for open ones. */
  async function enqueue(record: JobRecord): Promise<void> {
    if (needsWorker(record)) await storage.queue.add([record.id]).catch(() => {});
  }

  async function create(request: JobRequest, idempotencyKey?: string): Promise<Job> {
    const record = await admit(request, sourceNamed(request.source, 'invalid'), limits);
    const id = await store.create(record.id, encodeRecord(record), {
      idempotencyKey: idempotencyKey && digest(idempotencyKey),
      cap: { label: 'queued', max: limits.queuedJobs },
    });
    if (id === null) {
      throw new JobsError(
        'over-limit',
        `The queue is at its limit of ${limits.queuedJobs} jobs. Try again later.`,
      );
    }
    if (id !== record.id) {
      const first = await recordOf(id);
      if (first.fingerprint === record.fingerprint) return explainedOne(first);
      const message = `This Idempotency-Key made job ${id} from a different request. Use a new key.`;
      throw new JobsError('conflict', message, 'Idempotency-Key');
    }
    logger.info({ job: id, source: request.source }, 'Job created');
    await enqueue(record);
    const job = await explainedOne(record);
    return { ...job, warnings: [...job.warnings, ...(await names.warningsFor(record))] };
  }

  async function list({ state, limit, cursor }: Parameters<Jobs['list']>[0]): Promise<JobPage> {
    if (cursor !== undefined && !isJobId(cursor)) {
      throw new JobsError('invalid', 'cursor must be the `next` of an earlier page.', 'cursor');
    }
    const ids = await store.list(state ?? ALL, limit + 1, cursor);
    const records: JobRecord[] = [];
    let read = 0;
    for (let length = 0; read < Math.min(limit, ids.length) && length < LONGEST_PAGE; ) {
      const batch = ids.slice(read, Math.min(limit, read + BATCH));
      read += batch.length;
      for (const record of await readableRecords(batch)) {
        records.push(record);
        length += JSON.stringify(record.plan).length;
      }
    }
    return {
      jobs: await explained(records.filter((record) => record.state === (state ?? record.state))),
      next: ids.length > read ? ids[read - 1] : null,
    };
  }

  async function change(id: string, how: (record: JobRecord) => RecordChange | null): Promise<JobRecord> {
    const record = found(id, isJobId(id) ? await updateRecord(store, id, how) : null);
    logger.info({ job: id, state: record.state }, 'Job changed on request');
    await enqueue(record);
    return record;
  }

  async function halt(id: string, how: typeof pause): Promise<Job> {
    let record = await change(id, how);
    const { state } = record;
    for (const endMs = Date.now() + LET_GO_MS; record.runner !== null && Date.now() < endMs; ) {
      await sleep(LET_GO_POLL_MS);
      const latest = await readRecord(store, id).catch(() => null);
      if (latest?.state !== state) break;
      record = latest;
    }
    return viewOf(record);
  }

  async function goOn(id: string, stop?: StopRule): Promise<Job> {
    if (stop !== undefined) checkStopRule(stop, limits.lookups);
    const resumed = await change(id, (record) => {
      if (record.imported || record.pseudonymised) checkImported(record, stop);
      return resume(record, stop);
    });
    return explainedOne(resumed);
  }

  /** An imported job was admitted by another service, which had its own sources and limits. */
  function checkImported({ id, source, pseudonymised, stop }: JobRecord, newStop?: StopRule): void {
    if (pseudonymised) {
      const message = `Job ${id} came from a pseudonymised bundle, so it names no real account and cannot be resumed. Import a bundle that was exported without --pseudonymise.`;
      throw new JobsError('conflict', message);
    }
    if (!sources.has(source.name)) {
      const message = `Job ${id} crawled the source "${source.name}", of type ${source.type}, which is not configured here. Configure it under that name, then resume the job.`;
      throw new JobsError('conflict', message);
    }
    checkStopRule(newStop ?? stop, limits.lookups);
  }

  async function remove(id: string): Promise<void> {
    for (let isRemoved = false; !isRemoved; ) {
      isRemoved = await store.remove(id, found(id, isJobId(id) ? await store.read(id) : null).revision);
    }
    logger.info({ job: id }, 'Job deleted');
  }

  async function forecastOn(name: string, budget: ForecastBudget, edges?: string): Promise<Forecast> {
    const source = await sourceNamed(name, 'not-found').status();
    const isMutual = (edges ?? source.edges) === 'mutual';
    const alike = (await readableRecords(await store.list(ALL, JOBS_FOR_A_FORECAST))).filter(
      (job) => job.source.name === name && (edgeRuleOf(job) === 'mutual') === isMutual,
    );
    return forecast(budget, source, costOf(alike));
  }

  async function activity(): Promise<JobActivity> {
    const running = await readableRecords(await idsLabelled(store, 'running'));
    return {
      queued: await store.count('queued'),
      running: running.map((record) => ({
        id: record.id,
        checkpointAgeSeconds: checkpointAgeSeconds(record),
      })),
    };
  }

  return {
    create: refusing(create),
    list: refusing(list),
    idOf: refusing((idOrName, options) => names.idOf(idOrName, options?.mustBeUnique)),
    get: refusing(async (id) => explainedOne(await recordOf(id))),
    estimates: refusing(async (id) => readEstimates(store, await recordOf(id))),
    history: refusing(async (id) => readHistory(store, (await recordOf(id)).id)),
    pause: refusing((id) => halt(id, pause)),
    cancel: refusing((id) => halt(id, cancel)),
    resume: refusing(goOn),
    delete: refusing(remove),
    purge: refusing(async (source: string, account?: string) =>
      purge(storage.cache, sourceNamed(source, 'not-found'), account),
    ),
    forecast: refusing(forecastOn),
    activity: refusing(activity),
    ready: refusing(() => storage.check()),
    workers: refusing(() => storage.queue.workers()),
  };
}

export async function findRecord(store: JobStore, id: string): Promise<JobRecord> {
  return found(id, isJobId(id) ? await readRecord(store, id) : null);
}

function found<T>(id: string, value: T | null): T {
  if (value === null) throw new JobsError('not-found', `There is no job ${JSON.stringify(id)}.`);
  return value;
}

/** Turns the failures of storage into the refusals that callers know. */
export function refusing<Args extends unknown[], T>(
  call: (...args: Args) => Promise<T>,
): (...args: Args) => Promise<T> {
  return (...args) =>
    call(...args).catch((error) => {
      if (error instanceof CheckpointError) throw new JobsError('conflict', error.message);
      if (error instanceof MemoryError) throw new JobsError('out-of-memory', error.message);
      if (!(error instanceof StorageError)) throw error;
      throw new JobsError(error.fault === 'full' ? 'storage-full' : 'unavailable', error.message);
    });
}
