import type { Command } from 'commander';
import { addConnectionOptions, type ConnectionFlags, withClient } from '../client/options.js';
import { comparisonText } from '../display/comparison.js';
import { noteWarnings } from '../display/report.js';
import { print, printAll, printJson } from '../output.js';
import { addOutputOptions, type OutputFlags } from '../output-options.js';
import { examples } from '../usage.js';

export function addCompareCommand(program: Command): void {
  const command = program
    .command('compare')
    .description('compare the estimates of jobs, and say which differences stand')
    .argument('<base>', 'the job that the others are compared with')
    .argument('<jobs...>', 'the others');
  addOutputOptions(command);
  addConnectionOptions(command);
  command
    .addHelpText(
      'after',
      examples('waddle compare JOB JOB', 'waddle compare june july august --csv > months.csv'),
    )
    .action((base: string, others: string[], flags: OutputFlags & ConnectionFlags) =>
      withClient(flags, async (client) => {
        const ids = await Promise.all([base, ...others].map((job) => client.idOf(job)));
        const comparison = await client.compare(ids);
        if (flags.json) return printJson(comparison);
        if (!flags.csv) return print(comparisonText(comparison));
        const { comparisonTable } = await import('../../api/formats/comparison.js');
        await printAll(comparisonTable(comparison));
        noteWarnings(comparison.warnings);
      }),
    );
}
