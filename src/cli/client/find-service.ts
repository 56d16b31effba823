import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { SourceView } from '../../api/schemas/source.js';
import { findAddress } from '../../service/address.js';
import { DEFAULT_DATA_DIR, DEFAULT_HOST, DEFAULT_PORT } from '../../service/defaults.js';
import type { SourceConfig } from '../../sources/config.js';
import type { SourceStatus } from '../../sources/source.js';
import { chooseConfig, findConfig } from '../config-file.js';
import { note } from '../output.js';
import { UsageError } from '../usage.js';
import { ServiceClient } from './client.js';
import type { ConnectionFlags } from './hints.js';

/** What a command needs of a service: to `manage` stored jobs or `import` one, or to `run`, `create` or `detach` one. */
export type Need = 'manage' | 'import' | 'run' | 'create' | 'detach';

export function runsJobs(need: Need): boolean {
  return need !== 'manage' && need !== 'import';
}

export interface RunningService {
  readonly client: ServiceClient;
  /** It was started by another command, and ends when that command does. */
  readonly isTemporary?: boolean;
  /** No flag or variable chose it, so it must not measure another network than the folder's configuration names. */
  readonly isImplied?: boolean;
}

export function usualUrl(): string {
  return `http://${DEFAULT_HOST}:${Number(process.env.WADDLE_PORT) || DEFAULT_PORT}`;
}

/** The running service that a command is meant for. Undefined when the command should start its own. */
export async function findService(flags: ConnectionFlags, need: Need): Promise<RunningService | undefined> {
  const { server, apiKey, config, redis, dataDir } = flags;
  if (server) return { client: new ServiceClient(checkedUrl(server), apiKey) };
  if (redis) return undefined;

  // Naming a configuration or a store asks for that one, and a service elsewhere may well have another.
  const isImplied = !config && !dataDir;
  const holder = await findAddress(dataDir || DEFAULT_DATA_DIR);
  if (!holder && !isImplied) return undefined;
  const client = new ServiceClient(holder?.url ?? usualUrl(), apiKey);
  if (!(await client.isWaddle())) return undefined;
  if (!holder)
    return Number(process.env.WADDLE_PORT) || (await suitsFolder(client, need)) ? { client } : undefined;
  if (config && runsJobs(need))
    note(`The service at ${client.url} holds the data directory, so its configuration applies.`);
  return { client, isTemporary: holder.temporary, isImplied };
}

/** Whether to use a service that merely answers on the default port. Stops where either choice would surprise. */
async function suitsFolder(client: ServiceClient, need: Need): Promise<boolean> {
  const file = findConfig();
  const hasJobs = existsSync(join(DEFAULT_DATA_DIR, 'waddle.mdb'));
  if (!file && !hasJobs) return true;

  const { url } = client;
  const addsJob = need !== 'manage' && need !== 'run';
  if (file && (!hasJobs || addsJob) && (await offersFolderSources(client))) {
    if (!hasJobs) {
      note(`Using the service at ${url}, which has the sources of ${file}.`);
      return true;
    }
    // Two services would each spend the whole rate limit of the one platform.
    throw new UsageError(
      `This folder has jobs of its own, and the service at ${url} has the same sources but keeps other jobs. Add --server ${url} to use that service, or --data-dir ${DEFAULT_DATA_DIR} to use the folder.`,
    );
  }
  const own = hasJobs ? DEFAULT_DATA_DIR : file;
  if (need === 'detach' || !(hasJobs || addsJob)) {
    const otherwise = hasJobs || addsJob ? ' For the folder, run waddle serve --port 0 in it first.' : '';
    throw new UsageError(
      `This folder has its own ${own}${hasJobs ? '' : ' and no jobs yet'}, and the service at ${url} does not use it. Add --server ${url} if you mean that service.${otherwise}`,
    );
  }
  note(`Using this folder's ${own}, and not the service at ${url}. For that, add --server ${url}`);
  return false;
}

async function offersFolderSources(client: ServiceClient): Promise<boolean> {
  const sources = Object.entries((await chooseConfig(undefined)).config.sources);
  const offered = await client.sources().catch(() => []);
  for (const [name, source] of sources) {
    const namesake = offered.find((listing) => listing.name === name);
    if (!namesake || networkOf(namesake) !== (await configuredNetwork(name, source))) return false;
  }
  return sources.length > 0;
}

/** A service reads its configuration once, so the file in the folder may have changed since, or be another. */
export async function checkAgainstFolder(offered: SourceView, serviceUrl: string): Promise<void> {
  const { config, file } = await chooseConfig(undefined);
  if (!Object.hasOwn(config.sources, offered.name)) return;
  const configured = await configuredNetwork(offered.name, config.sources[offered.name]);
  if (configured === networkOf(offered)) return;
  throw new UsageError(
    [
      `The service at ${serviceUrl} holds this folder's jobs, but its source "${offered.name}" is not that of ${file}.`,
      `  the service: ${networkOf(offered)}`,
      `  ${file}: ${configured}`,
      `Restart the service to use the file, or add --server ${serviceUrl} to crawl the service's source.`,
    ].join('\n'),
  );
}

/** What a source measures. A service of an earlier release names no labels. */
function networkOf({ type, url, graph, labels = [] }: Omit<SourceStatus, 'waiting'>): string {
  return `${graph} (${type}, ${url})${labels.length > 0 ? `, with the labels ${labels.join(', ')}` : ''}`;
}

/** Sends no request. */
async function configuredNetwork(name: string, config: SourceConfig): Promise<string> {
  const { createSource } = await import('../../sources/create.js');
  const { memoryLimitStore } = await import('../../sources/limits/memory-store.js');
  const { noteLogger } = await import('./logger.js');
  const source = createSource(name, config, { limitStore: memoryLimitStore(), logger: noteLogger() });
  try {
    return networkOf(await source.status());
  } finally {
    await source.close();
  }
}

function checkedUrl(server: string): string {
  const text = server.includes('://') ? server : `http://${server}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw new UsageError(
      '--server must be a URL such as http://127.0.0.1:8080, with no name or password in it.',
    );
  }
  return `${url.origin}${url.pathname}`.replace(/\/+$/, '');
}
