import type { Command } from 'commander';
import { printable } from '../../text/printable.js';
import { addConnectionOptions, type ConnectionFlags, JOB_ARGUMENT, withClient } from '../client/options.js';
import { print } from '../output.js';
import { examples } from '../usage.js';

export function addDeleteCommand(program: Command): void {
  const command = program
    .command('delete')
    .description('remove a job, its results and the lists that it kept')
    .argument(...JOB_ARGUMENT);
  addConnectionOptions(command);
  command.addHelpText('after', examples('waddle delete JOB')).action((id: string, flags: ConnectionFlags) =>
    withClient(flags, async (client) => {
      await client.delete(id);
      await print(`Job ${printable(id)} is deleted.`);
    }),
  );
}
