import { accountWeights } from '../estimation/compute/groups/weights.js';
import { CheckpointError, type Evidence } from '../estimation/crawl.js';
import { PlanError } from '../estimation/make-plan.js';
import type { Labels } from '../graph/lookup.js';
import { parseLabels } from '../graph/read.js';
import { encodeEstimates } from '../jobs/estimates/document.js';
import type { JobRecord } from '../jobs/stored/record.js';
import { MIN_SIZE } from '../motifs/catalogue.js';
import { asBuffer, type JobCopy, resultsOf, revived, segmentsIn } from './copy.js';
import { checkEstimates, distrusting } from './distrust.js';
import { BundleError } from './error.js';
import { pseudonymise } from './pseudonymise.js';
import { estimate, recompute, standing } from './recompute.js';
import { restore } from './restore.js';

// What the service does with a stored job on a worker thread, since it can take minutes.

/** A copy as it crosses to a thread. */
export interface SentCopy extends Omit<JobCopy, 'segments'> {
  readonly batches: Uint8Array[];
}

/** An error keeps neither its class nor its fields between threads. */
export interface Refusal {
  readonly name: string;
  readonly message: string;
  readonly code?: string;
  readonly field?: string;
}

const TASKS = {
  /** Gives JSON, which crosses threads cheaply. */
  async recompute(sent: SentCopy, k?: readonly number[], table?: Uint8Array): Promise<string> {
    const notes: string[] = [];
    const labels = table && labelsIn(table, notes);
    const answer = await recompute(received(sent), { k, labels });
    return JSON.stringify({ ...answer, notes: [...notes, ...answer.notes] });
  },

  /** Computes from an imported job once. Estimates that lag behind its evidence are replaced. */
  verify: (sent: SentCopy) =>
    distrusting(received(sent), async (copy) => {
      const crawl = await restore(copy);
      const fresh = crawl && estimate(crawl, copy);
      const { latest } = resultsOf(copy);
      const found = fresh ? standing(latest, fresh) : latest ? 'different' : 'confirmed';
      if (found === 'different') checkEstimates(copy);
      const newer = found === 'behind' ? fresh : null;
      const fields: Partial<JobRecord> = {
        progress: { ...copy.record.progress, ...crawl?.progress },
        ...(newer && { estimatedAt: newer.stamp.at }),
      };
      const estimates = newer && encodeEstimates(newer.stamp, JSON.stringify(newer.estimates));
      return { isConfirmed: found !== 'different', fields, estimates };
    }),

  pseudonymise: (sent: SentCopy) => pseudonymise(received(sent)),

  /** Weights do not depend on the motifs, so no larger ones are counted than the method needs. */
  weigh(evidence: Evidence): Float64Array {
    const { plan, progress } = evidence;
    if (progress.steps === 0) return new Float64Array();
    return accountWeights(
      plan.method === 'wrw' ? evidence : { ...evidence, plan: { ...plan, sizes: [MIN_SIZE] } },
    );
  },
};

export type Tasks = typeof TASKS;
export type Outcome = { readonly result: unknown } | { readonly refusal: Refusal };

export default async function run({ task, args }: { task: keyof Tasks; args: never[] }): Promise<Outcome> {
  try {
    return { result: await (TASKS[task] as (...args: never[]) => unknown)(...args) };
  } catch (error) {
    if (error instanceof BundleError || error instanceof PlanError || error instanceof CheckpointError)
      return { refusal: { ...error, message: error.message } };
    throw error;
  }
}

/** Each batch is let go of as soon as it has been read. */
function received({ batches, ...rest }: SentCopy): JobCopy {
  function* segments(): Generator<Uint8Array> {
    for (let batch = batches.shift(); batch; batch = batches.shift()) yield* segmentsIn(batch);
  }
  return revived({ ...rest, segments: segments() });
}

function labelsIn(table: Uint8Array, notes: string[]): Labels {
  try {
    return parseLabels(asBuffer(table), (note) => notes.push(note));
  } catch (error) {
    throw new PlanError('labels', (error as Error).message);
  }
}
