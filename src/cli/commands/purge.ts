import { type Command, Option } from 'commander';
import { counted } from '../../text/numbers.js';
import { printable } from '../../text/printable.js';
import { addConnectionOptions, type ConnectionFlags, withClient } from '../client/options.js';
import { print, printJson } from '../output.js';
import { addOutputOptions, type OutputFlags } from '../output-options.js';
import { examples, UsageError } from '../usage.js';

interface PurgeFlags extends ConnectionFlags, OutputFlags {
  readonly account?: string;
  readonly all?: boolean;
}

export function addPurgeCommand(program: Command): void {
  const command = program
    .command('purge')
    .description('drop the cached data of one account, or of a whole source')
    .argument('<source>', 'a source in the configuration')
    .option('--account <account>', "only this account's data, by id, handle or profile URL")
    .addOption(new Option('--all', 'all of it; later jobs will fetch it again').conflicts('account'));
  addOutputOptions(command, ['text', 'json']);
  addConnectionOptions(command);
  command
    .addHelpText('after', examples('waddle purge lab --account 17', 'waddle purge lab --all'))
    .action(purge);
}

function purge(source: string, flags: PurgeFlags): Promise<void> {
  // A cache can stand for days of requests, so it is never dropped by default.
  if (flags.account === undefined && !flags.all)
    throw new UsageError('Give --account ID, or --all for the whole source.');
  return withClient(flags, async (client) => {
    const result = await client.purge(source, flags.account);
    const dropped = `Dropped ${counted(result.purged, 'cached list')}${result.account ? ` of account ${result.account}` : ''}.`;
    const kept = 'A job keeps the lists that it used until it is deleted.';
    if (flags.json) await printJson(result);
    if (result.detail) throw new Error(result.detail);
    if (!flags.json) await print(printable(`${dropped} ${kept}`));
  });
}
