import { yieldToEventLoop } from '../../async/waiting.js';
import { Crawl } from '../../estimation/crawl.js';
import type { JobStore } from '../../storage/job-store.js';
import { type Hold, idBytesIn } from '../memory.js';
import { damaged } from './format.js';
import type { JobRecord } from './record.js';
import { readRecord } from './records.js';

const BATCH = 64;
const SLICE_MS = 10;

/**
 * Rebuilds a crawl from its checkpoint a little at a time, so that locks are renewed and requests answered
 * meanwhile. A runner may be appending to it. Null before the first checkpoint. Throws a `MemoryError` as soon as
 * the crawl outgrows its hold.
 */
export async function restoreCrawl(
  store: JobStore,
  record: JobRecord,
  signal?: AbortSignal,
  hold?: Hold,
): Promise<Crawl | null> {
  if (record.accounts === null) return null;
  const head = await store.part(record.id, 'head');
  const after = await readRecord(store, record.id);
  if (after === null) return null;
  if (after.segments !== record.segments) return restoreCrawl(store, after, signal, hold);
  if (head === null) throw damaged('checkpoint', 'its head is missing');

  const restoring = Crawl.restoring({ ...record.plan, start: record.accounts }, head);
  let sliceEndMs = performance.now() + SLICE_MS;
  for await (const segment of readSegments(store, record)) {
    hold?.add(segment.length, idBytesIn(segment));
    restoring.add(segment);
    if (performance.now() < sliceEndMs) continue;
    await yieldToEventLoop();
    signal?.throwIfAborted();
    sliceEndMs = performance.now() + SLICE_MS;
  }
  return restoring.finish();
}

export async function* readSegments(
  store: JobStore,
  { id, segments }: JobRecord,
): AsyncGenerator<Uint8Array> {
  for (let first = 0; first < segments; first += BATCH) {
    const count = Math.min(BATCH, segments - first);
    const batch = await store.segments(id, first, count);
    if (batch.length < count) throw damaged('checkpoint', `some of its ${segments} segments are missing`);
    yield* batch;
  }
}
