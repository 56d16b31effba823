import { setTimeout as sleep } from 'node:timers/promises';
import type { Job, JobState } from '../jobs/job.js';
import { type Jobs, JobsError } from '../jobs/jobs.js';

const POLL_MS = 500;
/** Proxies drop a connection that stays silent for about a minute. */
const KEEP_ALIVE_MS = 15_000;
const FINISHED: readonly JobState[] = ['completed', 'failed', 'cancelled'];

/** Follows jobs as server-sent events. It reads storage, so it sees a job on any worker. */
export class JobEvents {
  private readonly nextReads = new Map<string, Promise<Job | Error>>();

  constructor(private readonly jobs: Jobs) {}

  /** The next event is made only when the last has been taken, so a slow reader skips states and costs no memory. */
  async *follow(first: Job, signal: AbortSignal): AsyncGenerator<string> {
    let last = '';
    let lastSentAtMs = 0;
    let estimatedAt: string | null = null;
    for (let seen: Job | Error = first; !signal.aborted; seen = await this.nextRead(first.id)) {
      if (seen instanceof JobsError && seen.kind === 'not-found') {
        yield event('end', { state: 'deleted' });
        return;
      }
      const next = seen instanceof Error ? event('problem', { detail: reasonOf(seen) }) : event('job', seen);
      if (next !== last || Date.now() - lastSentAtMs > KEEP_ALIVE_MS) {
        yield next === last ? ': still here\n\n' : next;
        last = next;
        lastSentAtMs = Date.now();
      }
      if (seen instanceof Error) continue;
      if (seen.estimatedAt !== estimatedAt) {
        estimatedAt = seen.estimatedAt;
        yield event('estimates', { estimatedAt });
      }
      // A cancelled job may still be waiting for its last estimates.
      if (FINISHED.includes(seen.state) && seen.waitingFor === null) {
        yield event('end', { state: seen.state });
        return;
      }
    }
  }

  /** All streams of one job share each read. */
  private nextRead(id: string): Promise<Job | Error> {
    let read = this.nextReads.get(id);
    if (!read) {
      read = sleep(POLL_MS, undefined, { ref: false })
        .then(() => {
          this.nextReads.delete(id);
          return this.jobs.get(id);
        })
        .catch((error: Error) => error);
      this.nextReads.set(id, read);
    }
    return read;
  }
}

function event(name: string, data: object): string {
  return `event: ${name}\ndata: ${JSON.stringify(data)}\n\n`;
}

function reasonOf(error: Error): string {
  return error instanceof JobsError ? error.message : 'The job cannot be read at the moment.';
}
