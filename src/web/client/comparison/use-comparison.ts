import { useRef, useState } from 'preact/hooks';
import type { Comparison } from '../../../comparison/comparison.js';
import type { Job } from '../../../jobs/job.js';
import { getJson, jobPath, type ServiceError } from '../service/request.js';
import { useLoop } from '../service/use-loop.js';
import { fetchResults, type Run } from '../service/use-run.js';

export interface Compared {
  readonly runs: readonly Run[];
  readonly comparison: Comparison;
  /** The request that gave it. */
  readonly path: string;
  readonly isCut: boolean;
}

const REFRESH_MS = 2000;

/** Where the whole comparison is too large for the service, this many motifs of each size are compared. */
export const TOP_MOTIFS = 100;

async function fetchComparison(ids: readonly string[], signal: AbortSignal): Promise<Omit<Compared, 'runs'>> {
  const ask = async (isCut: boolean): Promise<Omit<Compared, 'runs'>> => {
    const path = `v1/comparison?jobs=${ids.map(encodeURIComponent).join(',')}${isCut ? `&top=${TOP_MOTIFS}` : ''}`;
    return { comparison: await getJson<Comparison>(path, signal), path, isCut };
  };
  return ask(false).catch((error: ServiceError) =>
    error.status === 400 ? ask(true) : Promise.reject(error),
  );
}

/** It polls, as a stream for each job would use up the six connections that a browser allows. */
export function useComparison(ids: readonly string[]): { compared?: Compared; error?: Error } {
  const [compared, setCompared] = useState<Compared>();
  const fetched = useRef<string>(undefined);
  const { error } = useLoop(async (signal) => {
    const jobs = await Promise.all(ids.map((id) => getJson<Job>(jobPath(id), signal)));
    const version = jobs.map(({ state, estimatedAt }) => `${state} ${estimatedAt}`).join();
    if (version === fetched.current) return REFRESH_MS;
    const [answer, runs] = await Promise.all([
      fetchComparison(ids, signal),
      Promise.all(jobs.map(async (job) => ({ job, ...(await fetchResults(job.id, signal)) }))),
    ]);
    fetched.current = version;
    setCompared({ runs, ...answer });
    return REFRESH_MS;
  }, ids.join());
  return { compared, error };
}
