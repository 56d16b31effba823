import type { Command } from 'commander';
import { addConnectionOptions, type ConnectionFlags, JOB_ARGUMENT, withClient } from '../client/options.js';
import { print } from '../output.js';
import { examples } from '../usage.js';

const DESCRIPTIONS = {
  pause: 'stop a job until it is resumed',
  cancel: 'end a job, and keep what it has found',
} as const;

export function addStopCommand(program: Command, action: keyof typeof DESCRIPTIONS): void {
  const command = program
    .command(action)
    .description(DESCRIPTIONS[action])
    .argument(...JOB_ARGUMENT)
    .option('--json', 'print the job');
  addConnectionOptions(command);
  command
    .addHelpText(
      'after',
      examples(`waddle ${action} JOB`, `waddle ${action} JOB --server http://127.0.0.1:8080`),
    )
    .action((id: string, flags: ConnectionFlags & { json?: boolean }) =>
      withClient(flags, async (client) => {
        const job = await client.change(id, action);
        await print(flags.json ? JSON.stringify(job) : `Job ${job.id} is ${job.state}.`);
      }),
    );
}
