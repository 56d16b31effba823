import type { Command } from 'commander';
import { addConnectionOptions, type ConnectionFlags, JOB_ARGUMENT, withJob } from '../client/options.js';
import { note, printTo } from '../output.js';
import { examples } from '../usage.js';

export function addReportCommand(program: Command): void {
  const command = program
    .command('report')
    .description('write one HTML file with the figures, methods and references of a job')
    .argument(...JOB_ARGUMENT)
    .option('-o, --output <file>', 'where to write (default: standard output, unless that is a terminal)');
  addConnectionOptions(command);
  command
    .addHelpText('after', examples('waddle report JOB', 'waddle report JOB > report.html'))
    .action((job: string, flags: ConnectionFlags & { output?: string }) =>
      withJob(job, flags, async (client, id) => {
        const page = await client.download(id, 'report');
        const file = flags.output ?? (process.stdout.isTTY ? `waddle-${id}-report.html` : '-');
        await printTo(file, page);
        if (file !== '-') note(`Wrote ${file}. Open it in a browser, and print from there.`);
      }),
    );
}
