import { yieldToEventLoop } from '../async/waiting.js';
import { CheckpointError } from '../estimation/crawl.js';
import type { JobStore } from '../storage/job-store.js';
import { isJobId } from './id.js';
import type { JobError } from './job.js';
import { JobsError } from './jobs.js';
import { ALL, type JobRecord } from './stored/record.js';
import { idsLabelled, readRecord } from './stored/records.js';

const BATCH = 20;
const MOST_SHOWN = 5;

/** Finds jobs by name. A job's name never changes, so a process reads each record for it only once. */
export class JobNames {
  private readonly names = new Map<string, string | undefined>();
  private reading = Promise.resolve();

  constructor(private readonly store: JobStore) {}

  async idOf(idOrName: string, mustBeUnique = false): Promise<string> {
    if (isJobId(idOrName) && (await this.store.read(idOrName))) return idOrName;
    const quoted = JSON.stringify(idOrName);
    const ids = await this.idsNamed(idOrName);
    if (ids.length === 0) throw new JobsError('not-found', `There is no job ${quoted}.`);
    if (ids.length === 1 || !mustBeUnique) return ids[0];
    const message = `${ids.length} jobs are named ${quoted}. Give the id of one, such as ${ids.slice(0, MOST_SHOWN).join(', ')}.`;
    throw new JobsError('conflict', message);
  }

  /** Tells the maker of a job if it has taken the name of another. The job stands, so this never rejects. */
  async warningsFor({ id, name }: JobRecord): Promise<JobError[]> {
    const ids = name === undefined ? [] : await this.idsNamed(name).catch(() => []);
    const earlier = ids.find((other) => other < id);
    if (earlier === undefined) return [];
    const message = `Job ${earlier} is also named ${JSON.stringify(name)}. The name now means this job, so use the id for the earlier one.`;
    return [{ code: 'name-in-use', message }];
  }

  /** Newest first. */
  private async idsNamed(name: string): Promise<string[]> {
    const ids = (await idsLabelled(this.store, ALL)).reverse();
    // One caller reads at a time, so that those who come meanwhile find the work done.
    this.reading = this.reading.catch(() => {}).then(() => this.readAll(ids));
    await this.reading;
    return ids.filter((id) => this.names.get(id) === name);
  }

  private async readAll(ids: readonly string[]): Promise<void> {
    const unread = ids.filter((id) => !this.names.has(id));
    for (let first = 0; first < unread.length; first += BATCH) {
      await Promise.all(unread.slice(first, first + BATCH).map((id) => this.read(id)));
      await yieldToEventLoop();
    }
  }

  private async read(id: string): Promise<void> {
    const record = await readRecord(this.store, id).catch((error) => {
      if (!(error instanceof CheckpointError)) throw error;
    });
    this.names.set(id, record?.name);
  }
}
