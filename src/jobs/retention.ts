import type { Logger } from 'pino';
import { CheckpointError } from '../estimation/crawl.js';
import type { JobStore } from '../storage/job-store.js';
import { idFloorAt } from './id.js';
import { FINISHED } from './stored/record.js';
import { idsLabelled, readRevision } from './stored/records.js';

/** Removes the jobs that completed, failed or were cancelled too long ago. One extended meanwhile is spared. */
export async function removeExpiredJobs(store: JobStore, retentionMs: number, logger: Logger): Promise<void> {
  const cutoffMs = Date.now() - retentionMs;
  for (const id of await idsLabelled(store, FINISHED, idFloorAt(cutoffMs))) {
    const found = await readRevision(store, id).catch((error) => {
      if (error instanceof CheckpointError) return null;
      throw error;
    });
    if (!found?.record.finishedAt || Date.parse(found.record.finishedAt) > cutoffMs) continue;
    if (await store.remove(id, found.revision))
      logger.info({ job: id }, 'Job removed at the end of its retention');
  }
}
