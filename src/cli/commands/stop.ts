import type { Command } from 'commander';
import { addConnectionOptions, type ConnectionFlags, JOB_ARGUMENT, withJob } from '../client/options.js';
import { print, printJson } from '../output.js';
import { addOutputOptions, type OutputFlags } from '../output-options.js';
import { examples } from '../usage.js';

const DESCRIPTIONS = {
  pause: 'stop a job until it is resumed',
  cancel: 'end a job, and keep what it has found',
} as const;

export function addStopCommand(program: Command, action: keyof typeof DESCRIPTIONS): void {
  const command = program
    .command(action)
    .description(DESCRIPTIONS[action])
    .argument(...JOB_ARGUMENT);
  addOutputOptions(command, ['text', 'json']);
  addConnectionOptions(command);
  command
    .addHelpText(
      'after',
      examples(`waddle ${action} JOB`, `waddle ${action} JOB --server http://127.0.0.1:8080`),
    )
    .action((typed: string, flags: ConnectionFlags & OutputFlags) =>
      withJob(
        typed,
        flags,
        async (client, id) => {
          const job = await client.change(id, action);
          await (flags.json ? printJson(job) : print(`Job ${job.id} is ${job.state}.`));
        },
        action === 'cancel' ? 'refuse' : 'newest',
      ),
    );
}
