import { pipeline } from 'node:stream/promises';
import { type Command, Option } from 'commander';
import { addConnectionOptions, type ConnectionFlags, JOB_ARGUMENT, withClient } from '../client/options.js';
import { printReport, type ReportFlags } from '../display/report.js';
import { addReportOptions } from '../plan-options.js';
import { examples } from '../usage.js';

interface ResultsFlags extends ReportFlags, ConnectionFlags {
  readonly csv?: boolean;
}

export function addResultsCommand(program: Command): void {
  const command = program
    .command('results')
    .description("print a job's estimates as they stand")
    .argument(...JOB_ARGUMENT);
  addReportOptions(command);
  command.addOption(new Option('--csv', 'print one row a motif, for R or pandas').conflicts('json'));
  addConnectionOptions(command);
  command
    .addHelpText('after', examples('waddle results JOB --top 10', 'waddle results JOB --csv > motifs.csv'))
    .action((id: string, flags: ResultsFlags) =>
      withClient(flags, async (client) => {
        const { csv, sort, top } = flags;
        if (!csv) return printReport(await client.estimates(id), flags);
        await pipeline(await client.download(id, 'estimates', { format: 'csv', sort, top }), process.stdout);
      }),
    );
}
