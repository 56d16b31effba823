import { setTimeout as sleep } from 'node:timers/promises';
import type { Job, JobEstimates, JobRequest } from '../../src/jobs/job.js';

export interface Api {
  readonly url: string;
}

const PATIENCE_MS = 180_000;
const POLL_INTERVAL_MS = 10;

const JOB: JobRequest = { source: 'lab', start: '0', k: 4, seed: 1, stop: { lookups: 8000 } };

export async function call<T = Job>({ url }: Api, path: string, body?: object): Promise<T> {
  const post = {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  };
  const reply = await fetch(`${url}/v1/jobs${path}`, body && post);
  if (!reply.ok) throw new Error(`/v1/jobs${path} gave ${reply.status}: ${await reply.text()}`);
  return reply.json() as Promise<T>;
}

export async function post(api: Api, request: Partial<JobRequest> = {}): Promise<string> {
  return (await call(api, '', { ...JOB, ...request })).id;
}

/** Polls until `check` gives something truthy. */
export async function until<T>(check: () => Promise<T | false | undefined>, intervalMs = 50): Promise<T> {
  for (const endMs = performance.now() + PATIENCE_MS; performance.now() < endMs; await sleep(intervalMs)) {
    const value = await check();
    if (value) return value;
  }
  throw new Error(`Nothing came of waiting for ${check}`);
}

/** Waits for a job to meet a condition, by default to complete. Throws if it stops or stalls instead. */
export async function waitFor(api: Api, id: string, condition = (_: Job) => false): Promise<Job> {
  for (let steps = 0, movedMs = performance.now(); ; await sleep(50)) {
    const job = await call(api, `/${id}`);
    if (job.state === 'completed' || condition(job)) return job;
    if (job.progress.steps !== steps) [steps, movedMs] = [job.progress.steps, performance.now()];
    const isStalled = performance.now() - movedMs > PATIENCE_MS && job.waitingFor?.reason !== 'estimating';
    if (isStalled || (job.state !== 'queued' && job.state !== 'running')) {
      throw new Error(`Job ${id} is not going on: ${JSON.stringify(job)}`);
    }
  }
}

/** What a job measured, without what depends on the cache and the clock. */
export async function measured(api: Api, id: string) {
  const { motifs, triads, network, degrees, draws, warnings, progress } = await call<JobEstimates>(
    api,
    `/${id}/estimates`,
  );
  return {
    motifs,
    triads,
    network,
    degrees,
    draws,
    warnings,
    steps: progress.steps,
    lookups: progress.lookups,
  };
}

/** Polls the paths in turn, on time whether or not earlier polls have been answered. Gives their times in ms. */
export async function timePolls(api: Api, paths: readonly string[], count: number): Promise<number[]> {
  const polls: Promise<number>[] = [];
  for (let poll = 0; poll < count; poll++) {
    const startMs = performance.now();
    polls.push(call(api, paths[poll % paths.length]).then(() => performance.now() - startMs));
    await sleep(POLL_INTERVAL_MS);
  }
  return Promise.all(polls);
}
