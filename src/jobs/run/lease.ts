import { randomUUID } from 'node:crypto';
import type { Checkpoint } from '../../estimation/crawl.js';
import type { JobPart, JobStore } from '../../storage/job-store.js';
import { isActive, type JobRecord, needsWorker } from '../stored/record.js';
import { readRecord, updateRecord } from '../stored/records.js';

/** The job is no longer this run's: another took it, it was deleted, or storage went back in time. */
export class SupersededError extends Error {
  override readonly name = 'SupersededError';
}

type Change = (record: JobRecord) => Partial<JobRecord>;

/**
 * One run's right to write a job. Every write checks the run's token in the same atomic step, so a run that
 * was frozen and replaced can change nothing. What a failed write held is kept for the next.
 */
export class Lease {
  private unsavedSegments: Buffer[] = [];
  private unsavedParts: Partial<Record<JobPart, Buffer>> = {};
  private segments: number;
  private head?: Buffer;
  /** The time of the last checkpoint that storage confirmed. */
  private confirmedAt = '';

  private constructor(
    private readonly store: JobStore,
    private readonly token: string,
    /** As last read or written. */
    public record: JobRecord,
  ) {
    this.segments = record.segments;
  }

  /** Takes a job from whoever had it. Null if there is nothing to do for it. */
  static async claim(store: JobStore, id: string): Promise<Lease | null> {
    const runner = randomUUID();
    const record = await updateRecord(store, id, (found) => {
      if (!needsWorker(found)) return null;
      const deaths = (found.deaths ?? 0) + (found.runner === null ? 0 : 1);
      if (!isActive(found)) return { fields: { runner, deaths }, isUrgent: true };
      const now = new Date().toISOString();
      const times = { startedAt: found.startedAt ?? now, checkpointedAt: now };
      const speed = { waitingFor: null, etaSeconds: null, requestsPerSecond: null };
      return { fields: { runner, deaths, state: 'running', ...times, ...speed }, isUrgent: true };
    });
    return record?.runner === runner ? new Lease(store, runner, record) : null;
  }

  async refresh(): Promise<void> {
    this.record = this.own(await readRecord(this.store, this.record.id));
  }

  addCheckpoint({ head, segment }: Checkpoint): void {
    if (segment.length > 0) {
      this.unsavedSegments.push(Buffer.from(segment));
      this.segments++;
    }
    // A job that waits for hours should not write the same head every second.
    if (this.head?.equals(head)) return;
    this.head = Buffer.from(head);
    this.addParts({ head: this.head });
  }

  addParts(parts: Partial<Record<JobPart, Buffer>>): void {
    this.unsavedParts = { ...this.unsavedParts, ...parts };
  }

  /** Writes all that was added along with a change to the record, and gives its size. One call at a time. */
  async save(change: Change, isUrgent: boolean): Promise<number> {
    const { unsavedSegments, unsavedParts: parts, segments: total } = this;
    const written = await updateRecord(this.store, this.record.id, (record) => {
      // A write whose reply was lost may have been made, so the record says which segments are still needed.
      const alreadySaved = this.own(record).segments - (total - unsavedSegments.length);
      // A replica that takes over can lack the last writes, and not every write has a segment.
      const isBehind = alreadySaved < 0 || (record.checkpointedAt ?? '') < this.confirmedAt;
      if (isBehind) throw new SupersededError('Storage has lost a checkpoint that it had confirmed.');
      const segments = unsavedSegments.slice(alreadySaved);
      return { fields: { ...change(record), segments: total }, parts, segments, isUrgent };
    });
    this.record = written ?? this.own(null);
    this.confirmedAt = this.record.checkpointedAt ?? '';
    this.unsavedSegments = [];
    this.unsavedParts = {};
    return [...unsavedSegments, ...Object.values(parts)].reduce((sum, value) => sum + value.length, 0);
  }

  /** Changes the record alone, which can work where a checkpoint does not fit. */
  async amend(change: Change): Promise<void> {
    const amended = await updateRecord(this.store, this.record.id, (record) => ({
      fields: change(this.own(record)),
      isUrgent: true,
    }));
    this.record = this.own(amended);
  }

  private own(record: JobRecord | null): JobRecord {
    if (record === null) throw new SupersededError('The job was deleted.');
    if (record.runner !== this.token) throw new SupersededError('Another run has taken the job.');
    return record;
  }
}
