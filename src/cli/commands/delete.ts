import type { Command } from 'commander';
import { addConnectionOptions, type ConnectionFlags, JOB_ARGUMENT, withJob } from '../client/options.js';
import { print, printJson } from '../output.js';
import { addOutputOptions, type OutputFlags } from '../output-options.js';
import { examples } from '../usage.js';

export function addDeleteCommand(program: Command): void {
  const command = program
    .command('delete')
    .description('remove a job, its results and the lists that it kept')
    .argument(...JOB_ARGUMENT);
  addOutputOptions(command, ['text', 'json']);
  addConnectionOptions(command);
  command
    .addHelpText('after', examples('waddle delete JOB'))
    .action((job: string, flags: ConnectionFlags & OutputFlags) =>
      withJob(
        job,
        flags,
        async (client, id) => {
          await client.delete(id);
          await (flags.json ? printJson({ id, state: 'deleted' }) : print(`Job ${id} is deleted.`));
        },
        'refuse',
      ),
    );
}
