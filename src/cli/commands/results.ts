import type { Command } from 'commander';
import { addConnectionOptions, type ConnectionFlags, withJob } from '../client/options.js';
import { printReport, type ReportFlags } from '../display/report.js';
import { addReportOptions } from '../output-options.js';
import {
  addQuestionOptions,
  askBundle,
  askJob,
  isAsked,
  isBundle,
  JOB_OR_BUNDLE_ARGUMENT,
  type Question,
} from '../question.js';
import { examples } from '../usage.js';

export function addResultsCommand(program: Command): void {
  const command = program
    .command('results')
    .description("print a job's estimates as they stand")
    .argument(...JOB_OR_BUNDLE_ARGUMENT);
  addQuestionOptions(command);
  addReportOptions(command);
  addConnectionOptions(command);
  command
    .addHelpText(
      'after',
      examples(
        'waddle results JOB --top 10',
        'waddle results JOB --csv > motifs.csv',
        'waddle results JOB --k 5 --labels countries.csv',
      ),
    )
    .action(results);
}

async function results(job: string, flags: Question & ReportFlags & ConnectionFlags): Promise<void> {
  if (await isBundle(job)) return printReport((await askBundle(job, flags)).estimates, flags);
  await withJob(job, flags, async (client, id) =>
    printReport(
      isAsked(flags) ? (await askJob(client, id, flags)).estimates : await client.estimates(id),
      flags,
    ),
  );
}
