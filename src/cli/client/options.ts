import { type Command, Option } from 'commander';
import { DEFAULT_DATA_DIR } from '../../service/defaults.js';
import { withVariable } from '../usage.js';
import type { ServiceClient } from './client.js';
import type { ServiceConnection } from './connection.js';
import type { SharedName } from './find-job.js';
import type { ConnectionFlags } from './hints.js';

export type { ConnectionFlags };

export const JOB_ARGUMENT = ['<job>', "a job's id, the beginning of its id, or its name"] as const;

export function addConnectionOptions(command: Command): void {
  command.optionsGroup('Service (a running one is used, or else the command starts its own):');
  const options = [
    new Option('--server <url>', 'the service to use'),
    new Option('--api-key <key>', 'its key; other users can read a flag, so prefer the variable'),
    new Option('--config <file>', "the sources, for a service of the command's own (default: waddle.yaml)"),
    new Option('--data-dir <folder>', `where that keeps its jobs (default: ${DEFAULT_DATA_DIR})`),
    new Option('--redis <url>', 'keep them in Redis instead'),
  ];
  for (const option of options) command.addOption(withVariable(option));
}

/** Does some work on stored jobs. If that takes a service of the command's own, it runs none of them. */
export async function withClient(
  flags: ConnectionFlags,
  work: (client: ServiceClient, connection: ServiceConnection) => Promise<void>,
  need: 'manage' | 'import' = 'manage',
): Promise<void> {
  const connection = await (await import('./connection.js')).ServiceConnection.open(flags, need);
  try {
    await work(connection.client, connection);
  } catch (error) {
    throw connection.advised(error);
  } finally {
    await connection.close();
  }
}

/** The same for one job, named as `JOB_ARGUMENT` allows. */
export function withJob(
  job: string,
  flags: ConnectionFlags,
  work: (client: ServiceClient, id: string) => Promise<void>,
  sharedName?: SharedName,
): Promise<void> {
  return withClient(flags, async (client) => work(client, await client.idOf(job, sharedName)));
}
