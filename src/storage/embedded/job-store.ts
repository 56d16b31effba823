import type { Database } from 'lmdb';
import {
  type Admission,
  JOB_PARTS,
  type JobPart,
  type JobStore,
  type JobWrite,
  type StoredJob,
} from '../job-store.js';
import type { Environment } from './environment.js';

interface Row extends StoredJob {
  readonly labels: readonly string[];
  readonly segments: number;
  readonly idempotencyKey?: string;
}

/** Sorts after every id. */
const LAST = '\uffff';
/** The label of a job that is gone but for some of its segments. */
const REMOVED = 'removed';
/** A job has a segment for each second that it ran, and a transaction holds up the event loop. */
const BATCH = 5000;

export class EmbeddedJobStore implements JobStore {
  private readonly rows: Database<Row, string>;
  private readonly parts: Database<Buffer, [id: string, part: string]>;
  private readonly segmentTable: Database<Buffer, [id: string, index: number]>;
  private readonly labels: Database<true, [label: string, id: string]>;
  private readonly idempotency: Database<string, string>;

  constructor(private readonly environment: Environment) {
    this.rows = environment.table('jobs', 'json');
    this.parts = environment.table('parts', 'binary');
    this.segmentTable = environment.table('segments', 'binary');
    this.labels = environment.table('labels', 'json');
    this.idempotency = environment.table('idempotency', 'json');
  }

  create(
    id: string,
    { record, labels }: JobWrite,
    { idempotencyKey, cap }: Admission,
  ): Promise<string | null> {
    return this.environment.write(() => {
      const holder = idempotencyKey && this.idempotency.get(idempotencyKey);
      if (holder) return holder;
      if (this.countNow(cap.label) >= cap.max) return null;
      if (idempotencyKey) this.idempotency.put(idempotencyKey, id);
      this.rows.put(id, { revision: 1, record, requests: 0, labels, segments: 0, idempotencyKey });
      this.relabel(id, [], labels);
      return id;
    }, {});
  }

  read(id: string): Promise<StoredJob | null> {
    return this.environment.read(() => {
      const row = this.rows.get(id);
      return row ? { revision: row.revision, record: row.record, requests: row.requests } : null;
    });
  }

  write(id: string, revision: number, write: JobWrite): Promise<boolean> {
    const { record, labels, parts = {}, segments = [], isUrgent } = write;
    const bytes = [...Object.values(parts), ...segments].reduce((sum, value) => sum + value.length, 0);
    return this.environment.write(
      () => {
        const row = this.rows.get(id);
        if (row?.revision !== revision) return false;
        for (const [part, value] of Object.entries(parts)) this.parts.put([id, part], value);
        let count = row.segments;
        for (const segment of segments) this.segmentTable.put([id, count++], segment);
        this.relabel(id, row.labels, labels);
        this.rows.put(id, { ...row, revision: revision + 1, record, labels, segments: count });
        return true;
      },
      { bytes, isUrgent },
    );
  }

  async remove(id: string, revision: number): Promise<boolean> {
    const isRemoved = await this.environment.write(
      () => {
        const row = this.rows.get(id);
        if (row?.revision !== revision) return false;
        for (const part of JOB_PARTS) this.parts.remove([id, part]);
        if (row.idempotencyKey) this.idempotency.remove(row.idempotencyKey);
        this.relabel(id, row.labels, [REMOVED]);
        this.rows.remove(id);
        return true;
      },
      { isUrgent: true },
    );
    if (isRemoved) await this.removeSegments(id);
    return isRemoved;
  }

  /** Goes on with the removals that a crash cut short. */
  async finishRemovals(): Promise<void> {
    for (const id of await this.list(REMOVED, Infinity)) await this.removeSegments(id);
  }

  noteRequests(id: string, requests: number): Promise<void> {
    return this.environment.write(
      () => {
        const row = this.rows.get(id);
        if (row && row.requests < requests) this.rows.put(id, { ...row, requests });
      },
      { isUrgent: true },
    );
  }

  part(id: string, part: JobPart): Promise<Buffer | null> {
    return this.environment.read(() => this.parts.getBinary([id, part]) ?? null);
  }

  segments(id: string, first: number, count: number): Promise<Buffer[]> {
    return this.environment.read(() => {
      const keys = [...this.segmentTable.getKeys({ start: [id, first], end: [id, first + count] })];
      return keys.map((key) => this.segmentTable.getBinary(key) as Buffer);
    });
  }

  list(label: string, limit: number, before = LAST): Promise<string[]> {
    const range = { start: [label, before], end: [label], exclusiveStart: true, reverse: true, limit };
    return this.environment.read(() => [...this.labels.getKeys(range)].map(([, id]) => id));
  }

  count(label: string): Promise<number> {
    return this.environment.read(() => this.countNow(label));
  }

  private async removeSegments(id: string): Promise<void> {
    const removeSome = (): boolean => {
      const keys = [...this.segmentTable.getKeys({ start: [id, 0], end: [id, Infinity], limit: BATCH })];
      for (const key of keys) this.segmentTable.remove(key);
      if (keys.length < BATCH) this.relabel(id, [REMOVED], []);
      return keys.length === BATCH;
    };
    while (await this.environment.write(removeSome, { isUrgent: true }));
  }

  private countNow(label: string): number {
    return this.labels.getKeysCount({ start: [label], end: [label, LAST] });
  }

  private relabel(id: string, old: readonly string[], labels: readonly string[]): void {
    for (const label of old) if (!labels.includes(label)) this.labels.remove([label, id]);
    for (const label of labels) if (!old.includes(label)) this.labels.put([label, id], true);
  }
}
