import Type from 'typebox';
import { CheckpointError } from '../estimation/crawl.js';
import { makePlan, PlanError } from '../estimation/make-plan.js';
import { aligned, CHECKPOINT_FORMAT, fromFrame } from '../estimation/walk/checkpoint.js';
import { jobEstimates } from '../jobs/estimates/document.js';
import { isAllocationFailure } from '../jobs/memory.js';
import { HistoryPoint, JobEstimates, Progress } from '../jobs/schema.js';
import { Time } from '../schema.js';
import { type JobCopy, resultsOf } from './copy.js';
import { BundleError, damaged, newerFormat } from './error.js';
import { checkFile } from './job-file.js';

// A bundle's checksums show that it has arrived whole. Whoever wrote it may still have put anything in it.

/** A supplied list is given by its key, its status and its length. */
const LIST_FIELDS = 3;

const Stamped = Type.Object({
  stamp: Type.Object({ at: Time, progress: Progress, version: Type.String({ maxLength: 100 }) }),
  estimates: Type.Object({ motifs: Type.Array(Type.Object({})), warnings: Type.Array(Type.Object({})) }),
});

/** Checks a bundle's job while `work` uses it. Whatever the work then fails on is put down to the bundle. */
export async function distrusting<Result>(
  copy: JobCopy,
  work: (checked: JobCopy) => Promise<Result>,
): Promise<Result> {
  try {
    checkPlan(copy);
    checkResults(copy);
    return await work(copy.record.pseudonymised ? copy : { ...copy, segments: withKeysChecked(copy) });
  } catch (error) {
    throw blamed(error as Error);
  }
}

function blamed(error: Error): Error {
  if (error instanceof BundleError || error instanceof PlanError) return error;
  if ('syscall' in error || isAllocationFailure(error)) return error;
  if (!(error instanceof CheckpointError)) return damaged(`its evidence makes no sense (${error.message})`);
  if (error.code === 'checkpoint-newer-format') return newerFormat('its job is stored in a later format');
  return damaged(error.message.replace(/^The/, 'the').replace(/\. Restore .*/, ''));
}

function checkPlan({ record: { plan, accounts, segments }, parts }: JobCopy): void {
  if ((plan.walkFormat ?? 1) > CHECKPOINT_FORMAT) throw newerFormat(`its walk has format ${plan.walkFormat}`);
  if (Boolean(parts.head) !== Boolean(accounts) || (segments > 0 && !accounts))
    throw damaged('its job and its evidence do not belong together');
  try {
    makePlan({ start: 0, k: plan.sizes, method: plan.method, motifs: plan.motifs });
  } catch (error) {
    throw damaged(`its request is not valid (${(error as Error).message})`);
  }
}

/** What is used of the results even when they are recomputed. */
function checkResults(copy: JobCopy): void {
  const { latest, points } = resultsOf(copy);
  checkFile('history.json', Type.Array(HistoryPoint), points);
  if (latest !== null) checkFile('estimates.json', Stamped, latest);
}

/** For estimates that will be shown although the evidence does not confirm them. */
export function checkEstimates(copy: JobCopy): void {
  const document = jobEstimates(copy.record, resultsOf(copy).latest);
  checkFile('estimates.json', JobEstimates, JSON.parse(JSON.stringify(document)));
}

/** A crawl allocates by its largest key, so each key must have an id. */
async function* withKeysChecked({ record, segments }: JobCopy): AsyncGenerator<Uint8Array> {
  let idCount = new Set(record.accounts).size;
  for await (const frame of segments) {
    const segment = fromFrame<Record<string, Uint8Array>>(frame);
    const [idLengths, supplied, targets, used] = ['idLengths', 'supplied', 'targets', 'used'].map((name) => {
      if (!(segment[name] instanceof Uint8Array)) throw damaged(`a segment of its evidence has no ${name}`);
      return new Uint32Array(aligned(segment[name]));
    });
    const field = (index: number): Uint32Array => supplied.filter((_, i) => i % LIST_FIELDS === index);
    const total = (values: Uint32Array): number => values.reduce((sum, value) => sum + value, 0);
    if (total(idLengths) !== segment.ids.length || total(field(2)) !== targets.length)
      throw damaged('the lengths in a segment of its evidence do not add up');
    idCount += idLengths.length;
    if ([field(0), targets, used].some((keys) => keys.some((key) => key >= idCount)))
      throw damaged('its evidence names an account that has no id');
    yield frame;
  }
}
