import { existsSync } from 'node:fs';
import { DEFAULT_DATA_DIR } from '../../service/defaults.js';
import type { Service } from '../../service/start.js';
import { type ChosenConfig, chooseConfig } from '../config-file.js';
import { note } from '../output.js';
import { UsageError } from '../usage.js';
import { ServiceClient, UnreachableError } from './client.js';
import { checkAgainstFolder, findService, type Need, runsJobs, usualUrl } from './find-service.js';
import { type ConnectionFlags, commandFor } from './hints.js';

/** A way to a service: one that was running, or one that this process has started. */
export class ServiceConnection {
  private constructor(
    readonly client: ServiceClient,
    /** `borrowed` is the temporary service of another command, and ends when that command does. */
    readonly kind: 'lasting' | 'borrowed' | 'own',
    private readonly own?: Service & ChosenConfig,
    private readonly isImplied = false,
  ) {}

  static async open(flags: ConnectionFlags, need: Need): Promise<ServiceConnection> {
    const running = await findService(flags, need);
    if (running && !(need === 'detach' && running.isTemporary)) {
      const kind = running.isTemporary ? 'borrowed' : 'lasting';
      return new ServiceConnection(running.client, kind, undefined, running.isImplied);
    }
    if (need === 'detach') {
      const when = running ? ', once the other command on this data directory has ended' : '';
      const then = flags.redis ? `add --server ${usualUrl()} to` : 'repeat';
      throw new Error(
        `--detach needs a running service. Leave it out, or start one in another terminal${when}, and ${then} this command:\n  ${commandFor('serve', undefined, flags)}`,
      );
    }

    const service = await startOwnService(flags, need);
    return new ServiceConnection(new ServiceClient(service.url, flags.apiKey), 'own', service);
  }

  /** The name of the source to crawl: the one that was typed, or else the only one that is configured. */
  async chooseSource(typed: string | undefined): Promise<string> {
    if (typed !== undefined && !this.isImplied) return typed;
    const offered = await this.client.sources();
    const name = typed ?? this.onlySource(offered.map(({ name }) => name));
    const listing = offered.find((source) => source.name === name);
    if (listing && this.isImplied) await checkAgainstFolder(listing, this.client.url);
    return name;
  }

  /** The demo is never implied: a user who names no source does not mean a made-up network. */
  private onlySource(names: readonly string[]): string {
    const configured = names.filter((name) => name !== 'demo');
    if (configured.length === 1) return configured[0];
    const advice = configured.length === 0 ? ` ${this.sourceAdvice}` : '';
    throw new UsageError(
      `Name the source to crawl, as in waddle crawl ${names[0]}. The choice is: ${names.join(', ')}.${advice}`,
    );
  }

  /** How to give this service a source that it lacks. */
  get sourceAdvice(): string {
    if (!this.own)
      return `The service at ${this.client.url} read its configuration when it started. Restart it with --config and a file that has the source.`;
    if (this.own.fault) return `The configuration could not be used:\n${this.own.fault}`;
    if (this.own.file) return `Add the source to ${this.own.file}, or name another file with --config.`;
    return 'There is no waddle.yaml in this folder. Name your configuration with --config, or write one with waddle init.';
  }

  /** The same error, with a next step where the service cannot know it. */
  advised(error: unknown): unknown {
    if (error instanceof UnreachableError && error.cause)
      error.message += ' Check --server, or start a service with waddle serve.';
    else if (error instanceof Error && error.cause === 'source') error.message += ` ${this.sourceAdvice}`;
    else if (error instanceof Error && error.cause === 'job') error.message += ' waddle list shows the jobs.';
    return error;
  }

  async close(): Promise<void> {
    await this.own?.close();
  }
}

async function startOwnService(flags: ConnectionFlags, need: Need): Promise<Service & ChosenConfig> {
  const dataDir = flags.dataDir || DEFAULT_DATA_DIR;
  if (need !== 'create' && need !== 'import' && !flags.redis && !existsSync(dataDir)) {
    throw new Error(
      `No service is running, and there is no data directory ${dataDir}. Go to the folder where the job was started, or give --data-dir or --server.`,
    );
  }
  const chosen = await chooseConfig(flags.config);
  if (runsJobs(need)) for (const hint of chosen.hints) note(hint);
  const { startService } = await import('../../service/start.js');
  const { noteLogger } = await import('./logger.js');
  const service = await startService({
    config: chosen.config,
    demo: chosen.isFound,
    dataDir,
    redisUrl: flags.redis || undefined,
    apiKey: flags.apiKey || undefined,
    port: 0,
    worker: runsJobs(need),
    temporary: true,
    logger: noteLogger(),
  });
  return { ...service, ...chosen };
}
