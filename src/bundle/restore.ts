import { yieldToEventLoop } from '../async/waiting.js';
import { Crawl } from '../estimation/crawl.js';
import type { JobCopy } from './copy.js';
import { NumberedCrawl, type ReadableCrawl } from './numbered-crawl.js';

const SLICE_MS = 10;

/** Rebuilds a job's crawl, a little at a time. Null before its first checkpoint. It reads all the segments. */
export async function restore({ record, parts: { head }, segments }: JobCopy): Promise<ReadableCrawl | null> {
  const plan = { ...record.plan, start: record.accounts ?? [] };
  const restoring =
    head && (record.pseudonymised ? new NumberedCrawl(plan, head) : Crawl.restoring(plan, head));
  let sliceEndMs = performance.now() + SLICE_MS;
  for await (const segment of segments) {
    restoring?.add(segment);
    if (performance.now() < sliceEndMs) continue;
    await yieldToEventLoop();
    sliceEndMs = performance.now() + SLICE_MS;
  }
  return restoring?.finish() ?? null;
}
