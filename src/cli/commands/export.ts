import { pipeline } from 'node:stream/promises';
import { Argument, type Command } from 'commander';
import { addConnectionOptions, type ConnectionFlags, JOB_ARGUMENT, withClient } from '../client/options.js';
import { examples } from '../usage.js';

const PARTS = ['edges', 'history'] as const;

export function addExportCommand(program: Command): void {
  const command = program
    .command('export')
    .description('print the edges that a job has crawled, or the history of its estimates')
    .argument(...JOB_ARGUMENT)
    .addArgument(new Argument('[part]', 'what to print').choices(PARTS).default('edges'))
    .option(
      '--format <name>',
      'edgelist, csv or graphml for edges; json or csv for history (default: the first)',
    );
  addConnectionOptions(command);
  command
    .addHelpText(
      'after',
      examples(
        'waddle export JOB > edges.txt',
        'waddle export JOB edges --format graphml > crawl.graphml',
        'waddle export JOB history --format csv > history.csv',
      ),
    )
    .action((id: string, part: (typeof PARTS)[number], flags: ConnectionFlags & { format?: string }) =>
      withClient(flags, async (client) =>
        pipeline(await client.download(id, part, { format: flags.format }), process.stdout),
      ),
    );
}
