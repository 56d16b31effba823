import { NO_RATIO } from '../estimation/compute/report/chance.js';
import type { Estimates, Warning } from '../estimation/estimates.js';
import type { CrawlPlan } from '../estimation/plan.js';
import type { JobEstimates, JobProgress } from '../jobs/job.js';
import { parseStored, withFormat } from '../jobs/stored/format.js';
import type { JobRecord } from '../jobs/stored/record.js';
import { catalogue } from '../motifs/catalogue.js';
import { TRIADS } from '../motifs/triads.js';
import type { JobStore } from '../storage/job-store.js';
import { VERSION } from '../version.js';

/** When, at what cost and by which version estimates were made. */
export interface Stamp {
  readonly at: string;
  readonly progress: JobProgress;
  readonly version: string;
}

const SOURCE_CHANGED: Warning = {
  code: 'source-changed',
  message: "The source's settings changed during the crawl, so its lists may come from two different graphs.",
};

export function encodeEstimates(stamp: Stamp, json: string): Buffer {
  return Buffer.from(withFormat(`{"stamp":${JSON.stringify(stamp)},"estimates":${json}}`));
}

export async function readStamped(
  store: JobStore,
  id: string,
): Promise<{ stamp: Stamp; estimates: Estimates } | null> {
  const stored = await store.part(id, 'estimates');
  return stored && parseStored(stored, 'estimates document');
}

export async function readEstimates(store: JobStore, record: JobRecord): Promise<JobEstimates> {
  return jobEstimates(record, await readStamped(store, record.id));
}
export interface Stamped {
  stamp: Stamp;
  estimates: Estimates;
}
export function jobEstimates(record: JobRecord, stored: Stamped | null): JobEstimates {
  const estimates = stored?.estimates ?? blankEstimates(record.plan);
  return {
    ...estimates,
    progress: stored?.stamp.progress ?? record.progress,
    warnings: record.hasSourceChanged ? [...estimates.warnings, SOURCE_CHANGED] : estimates.warnings,
    job: record.id,
    name: record.name,
    version: stored?.stamp.version ?? VERSION,
    source: record.source,
    start: record.plan.start,
    stop: record.stop,
    known: record.plan.known,
    startedAt: record.startedAt,
    estimatedAt: stored?.stamp.at ?? null,
  };
}

function blankEstimates({ method, seed, sizes, motifs, edges }: CrawlPlan): Omit<Estimates, 'progress'> {
  const isDirected = edges === 'directed';
  const chosen = motifs && new Set(motifs);
  const unknown = {
    concentration: null,
    interval: null,
    reliable: false,
    count: null,
    countInterval: null,
    ...NO_RATIO,
  };
  return {
    method,
    seed,
    ...(edges && { edges }),
    motifs: sizes
      .flatMap((k) => catalogue(k))
      .filter(({ id }) => chosen?.has(id) ?? true)
      .map(({ k, id, name, edges }) => ({ k, id, name, edges, ...unknown })),
    ...(isDirected && { triads: TRIADS.map(({ id, arcs }) => ({ id, arcs, ...unknown })) }),
    network: {
      nodes: null,
      nodesInterval: null,
      edges: null,
      edgesInterval: null,
      meanDegree: null,
      meanDegreeInterval: null,
      globalClustering: null,
      globalClusteringInterval: null,
      averageClustering: null,
      averageClusteringInterval: null,
      assortativity: null,
      assortativityInterval: null,
      ...(isDirected && { arcs: null, arcsInterval: null, reciprocity: null, reciprocityInterval: null }),
    },
    warnings: [{ code: 'no-estimates-yet', message: 'The job has not walked far enough for any estimate.' }],
  };
}
