import type { JobStore, JobWrite } from '../../storage/job-store.js';
import { decodeRecord, encodeRecord, type JobRecord } from './record.js';

export interface RecordChange extends Omit<JobWrite, 'record' | 'labels'> {
  readonly fields: Partial<JobRecord>;
}

export async function readRecord(store: JobStore, id: string): Promise<JobRecord | null> {
  return (await readRevision(store, id))?.record ?? null;
}

/**
 * Applies a change to the latest record, again if another write came between. Gives the record as it then
 * stands, or null if there is no such job. `change` gives null to leave it be.
 */
export async function updateRecord(
  store: JobStore,
  id: string,
  change: (record: JobRecord) => RecordChange | null,
): Promise<JobRecord | null> {
  for (;;) {
    const current = await readRevision(store, id);
    if (current === null) return null;
    const wanted = change(current.record);
    if (wanted === null) return current.record;
    const { fields, ...rest } = wanted;
    const record = { ...current.record, ...fields };
    if (await store.write(id, current.revision, { ...rest, ...encodeRecord(record) })) return record;
  }
}

export async function readRevision(
  store: JobStore,
  id: string,
): Promise<{ record: JobRecord; revision: number } | null> {
  const stored = await store.read(id);
  if (stored === null) return null;
  const record = decodeRecord(stored.record);
  const requests = Math.max(record.progress.requests, stored.requests);
  return { record: { ...record, progress: { ...record.progress, requests } }, revision: stored.revision };
}

const PAGE = 500;

/** Every id with a label, oldest first. */
export async function idsLabelled(store: JobStore, label: string, before?: string): Promise<string[]> {
  const ids: string[] = [];
  for (;;) {
    const page = await store.list(label, PAGE, ids.at(-1) ?? before);
    ids.push(...page);
    if (page.length < PAGE) return ids.reverse();
  }
}
