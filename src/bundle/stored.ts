import { idFloorAt } from '../jobs/id.js';
import { MEGABYTE } from '../jobs/memory.js';
import { findRecord } from '../jobs/service.js';
import { encodeRecord, type JobRecord } from '../jobs/stored/record.js';
import { idsLabelled } from '../jobs/stored/records.js';
import { readSegments } from '../jobs/stored/restore.js';
import { JOB_PARTS, type JobStore, type JobWrite } from '../storage/job-store.js';
import type { JobCopy } from './copy.js';

/** The only label of a job that is being imported. No list shows it, and no worker takes it. */
const IMPORTING = 'importing';
/** Longer than any import may take. */
const ABANDONED_MS = 6 * 3_600_000;

const WRITE_SEGMENTS = 256;
const WRITE_BYTES = 4 * MEGABYTE;

/** A job may be running meanwhile. Its parts are those of its record, and segments are only ever appended. */
export async function readCopy(store: JobStore, id: string): Promise<JobCopy> {
  for (;;) {
    const before = await store.read(id);
    const record = await findRecord(store, id);
    const contents = await Promise.all(JOB_PARTS.map((part) => store.part(id, part)));
    if ((await store.read(id))?.revision !== before?.revision) continue;
    const parts = Object.fromEntries(
      JOB_PARTS.flatMap((part, i) => (contents[i] ? [[part, contents[i]]] : [])),
    );
    return { record, parts, segments: readSegments(store, record) };
  }
}

/**
 * Stores a job so that it appears whole or not at all. Its segments are written out of sight. Then `approve`
 * is given the stored copy, and one last write makes a job of what it returns.
 */
export async function storeCopy(
  store: JobStore,
  { record, parts, segments }: JobCopy,
  approve: (stored: JobCopy) => Promise<Omit<JobCopy, 'segments'>>,
): Promise<JobRecord> {
  const { id } = record;
  const hidden = { record: encodeRecord(record).record, labels: [IMPORTING] };
  const write = async (change: JobWrite): Promise<void> => {
    const stored = await store.read(id);
    if (!stored || !(await store.write(id, stored.revision, change)))
      throw new Error('The job was removed while it was being imported.');
  };
  try {
    await store.create(id, hidden, { cap: { label: IMPORTING, max: Number.MAX_SAFE_INTEGER } });
    const waiting: Buffer[] = [];
    let bytes = 0;
    for await (const segment of segments) {
      bytes += segment.length;
      if (waiting.push(Buffer.from(segment)) < WRITE_SEGMENTS && bytes < WRITE_BYTES) continue;
      await write({ ...hidden, segments: waiting.splice(0) });
      bytes = 0;
    }
    await write({ ...hidden, segments: waiting });
    const approved = await approve({ record, parts, segments: readSegments(store, record) });
    await write({ ...encodeRecord(approved.record), parts: approved.parts });
    return approved.record;
  } catch (error) {
    await remove(store, id).catch(() => {});
    throw error;
  }
}

/** Removes what was left of imports by a process that died, or whose storage failed. */
export async function removeAbandonedImports(store: JobStore): Promise<void> {
  for (const id of await idsLabelled(store, IMPORTING, idFloorAt(Date.now() - ABANDONED_MS)))
    await remove(store, id);
}

async function remove(store: JobStore, id: string): Promise<void> {
  const stored = await store.read(id);
  if (stored) await store.remove(id, stored.revision);
}
