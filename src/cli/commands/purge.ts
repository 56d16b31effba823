import { type Command, Option } from 'commander';
import { counted } from '../../text/numbers.js';
import { addConnectionOptions, type ConnectionFlags, withClient } from '../client/options.js';
import { print } from '../output.js';
import { examples, UsageError } from '../usage.js';

interface PurgeFlags extends ConnectionFlags {
  readonly account?: string;
  readonly all?: boolean;
}

export function addPurgeCommand(program: Command): void {
  const command = program
    .command('purge')
    .description('drop the cached data of one account, or of a whole source')
    .argument('<source>', 'a source in the configuration')
    .option('--account <id>', "only this account's data")
    .addOption(new Option('--all', 'all of it; later jobs will fetch it again').conflicts('account'));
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
    const { purged } = await client.purge(source, flags.account);
    await print(
      `Dropped ${counted(purged, 'cached list')}. A job keeps the lists that it used until it is deleted.`,
    );
  });
}
