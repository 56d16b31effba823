import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Job } from '../../jobs/job.js';
import { findConfig } from '../config-file.js';
import { openProgress } from '../display/progress.js';
import { printReport, type ReportFlags } from '../display/report.js';
import { note } from '../output.js';
import { UnreachableError } from './client.js';
import { ServiceConnection } from './connection.js';
import type { Need } from './find-service.js';
import { type ConnectionFlags, commandFor } from './hints.js';

const POLL_MS = 250;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Stays with one job until it ends or the user leaves, and then says what came of it or how to go on. */
export class Follower {
  private readonly interruption = new AbortController();

  private constructor(
    public connection: ServiceConnection,
    private readonly flags: ConnectionFlags & ReportFlags,
  ) {}

  /** While `work` runs, Ctrl-C and a closed terminal are caught, so that its own service ends in good order. */
  static async during(
    flags: ConnectionFlags & ReportFlags,
    need: Need,
    work: (follower: Follower) => Promise<void>,
  ): Promise<void> {
    const follower = new Follower(await ServiceConnection.open(flags, need), flags);
    let firstAtMs = Infinity;
    const interrupt = (signal: (typeof SIGNALS)[number]): void => {
      process.exitCode = 128 + constants.signals[signal];
      // Under npx one key press arrives twice. A later one means that the user will not wait.
      if (Date.now() - firstAtMs > 500) process.exit();
      firstAtMs = Math.min(firstAtMs, Date.now());
      follower.interruption.abort();
    };
    for (const signal of SIGNALS) process.on(signal, interrupt);
    try {
      await work(follower);
    } catch (error) {
      throw follower.connection.advised(error);
    } finally {
      await follower.connection.close();
      for (const signal of SIGNALS) process.off(signal, interrupt);
    }
  }

  async follow(first: Job): Promise<void> {
    const job = isActive(first) ? await this.waitFor(first) : first;
    if (isActive(job)) return this.leave(job);
    const again = (verb: string): string => commandFor(verb, job.id, this.flags);
    const reason = job.error ? ` ${job.error.message}` : '';
    if (job.state === 'failed') throw new Error(`Job ${job.id} failed.${reason}`);
    if (job.error?.code === 'source-missing') throw new Error(this.sourceMissing(job));
    if (job.state === 'paused')
      throw new Error(`Job ${job.id} is paused.${reason} To go on:\n  ${again('resume')}`);
    if (job.state === 'cancelled')
      throw new Error(`Job ${job.id} was cancelled. For what it found:\n  ${again('results')}`);
    await printReport(await this.connection.client.estimates(job.id), this.flags);
    if (this.connection.kind === 'own')
      note(
        `The dashboard ends with this command. To open it again:\n  ${commandFor('serve', undefined, this.flags)}`,
      );
  }

  /** Outlasts a restart of the service or of its storage. Gives an active job only if interrupted. */
  async waitFor(first: Job, logEverySeconds = 60): Promise<Job> {
    const { signal } = this.interruption;
    const progress = openProgress(logEverySeconds);
    let job = first;
    try {
      progress.show(job);
      while (isActive(job) && !signal.aborted) {
        try {
          await sleep(POLL_MS, undefined, { signal });
          job = await this.connection.client.get(job.id, signal);
          progress.show(job);
        } catch (error) {
          if (signal.aborted) break;
          if (!(error instanceof UnreachableError)) throw error;
          if (this.connection.kind === 'borrowed') this.connection = await this.takeOver();
          else progress.show(job, `${error.message} Trying again.`);
        }
      }
      return job;
    } finally {
      progress.close();
    }
  }

  private sourceMissing({ id, source }: Job): string {
    const { kind, sourceAdvice } = this.connection;
    const config = this.flags.config ?? (kind === 'own' && !findConfig() ? 'FILE' : undefined);
    const resume = commandFor('resume', id, { ...this.flags, config });
    return `Job ${id} is paused, as there is no source "${source}". ${sourceAdvice}\nThen go on with:\n  ${resume}`;
  }

  /** The lender may still be closing the data directory, in which case the next poll tries again. */
  private takeOver(): Promise<ServiceConnection> {
    return ServiceConnection.open(this.flags, 'run').catch(() => this.connection);
  }

  private async leave({ id }: Job): Promise<void> {
    const { client, kind } = this.connection;
    if (kind !== 'own') {
      note(`Job ${id} goes on in the service. To follow it again:\n  ${commandFor('watch', id, this.flags)}`);
      return;
    }
    // Left running, it would spend requests unasked as soon as any later command started a service.
    await client.change(id, 'pause').catch((error: Error) => note(error.message));
    note(`Job ${id} is saved. To pick it up again:\n  ${commandFor('resume', id, this.flags)}`);
  }
}

function isActive({ state }: Job): boolean {
  return state === 'queued' || state === 'running';
}
