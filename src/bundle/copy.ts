import type { Stamped } from '../jobs/estimates/document.js';
import type { HistoryPoint } from '../jobs/job.js';
import { MEGABYTE } from '../jobs/memory.js';
import { parseStored } from '../jobs/stored/format.js';
import type { JobRecord } from '../jobs/stored/record.js';
import type { JobPart } from '../storage/job-store.js';
import { damaged } from './error.js';

export type Segments = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** All that is stored of a job, as it stood at one checkpoint. It comes from a store or from a bundle. */
export interface JobCopy {
  readonly record: JobRecord;
  readonly parts: Partial<Record<JobPart, Buffer>>;
  /** They can be read once. */
  readonly segments: Segments;
}

export function resultsOf({ parts }: JobCopy): { latest: Stamped | null; points: readonly HistoryPoint[] } {
  return {
    latest: parts.estimates ? parseStored(parts.estimates, 'estimates document') : null,
    points: parts.history ? parseStored(parts.history, 'history') : [],
  };
}

const BATCH_BYTES = MEGABYTE;
const LENGTH_BYTES = 4;

/** A job saves a segment a second, so they travel in batches, each after its length. A batch has its own memory. */
export async function* inBatches(segments: Segments): AsyncGenerator<Uint8Array> {
  let waiting: Uint8Array[] = [];
  let bytes = 0;
  for await (const segment of segments) {
    waiting.push(segment);
    bytes += LENGTH_BYTES + segment.length;
    if (bytes < BATCH_BYTES) continue;
    yield joined(waiting, bytes);
    waiting = [];
    bytes = 0;
  }
  if (bytes > 0) yield joined(waiting, bytes);
}

export function* segmentsIn(batch: Uint8Array): Generator<Uint8Array> {
  const view = asBuffer(batch);
  for (let at = 0; at < view.length; ) {
    const start = at + LENGTH_BYTES;
    at = start > view.length ? Infinity : start + view.readUInt32LE(at);
    if (at === start || at > view.length) throw damaged('a segment of its evidence is cut short');
    yield view.subarray(start, at);
  }
}

/** A `Buffer` comes from another thread as a plain array of bytes. */
export function revived(copy: JobCopy): JobCopy {
  const parts = Object.entries(copy.parts).map(([part, bytes]) => [part, asBuffer(bytes)]);
  return { ...copy, parts: Object.fromEntries(parts) };
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

function joined(segments: readonly Uint8Array[], bytes: number): Uint8Array {
  const batch = Buffer.allocUnsafeSlow(bytes);
  let at = 0;
  for (const segment of segments) {
    at = batch.writeUInt32LE(segment.length, at);
    batch.set(segment, at);
    at += segment.length;
  }
  return batch;
}
