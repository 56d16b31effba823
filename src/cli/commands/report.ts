import type { Command } from 'commander';
import type { Recomputed } from '../../bundle/recompute.js';
import { addConnectionOptions, type ConnectionFlags, withJob } from '../client/options.js';
import { note, type Pieces, printTo } from '../output.js';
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

interface Flags extends Question, ConnectionFlags {
  readonly output?: string;
}

export function addReportCommand(program: Command): void {
  const command = program
    .command('report')
    .description('write one HTML file with the figures, methods and references of a job')
    .argument(...JOB_OR_BUNDLE_ARGUMENT)
    .option('-o, --output <file>', 'where to write (default: standard output, unless that is a terminal)');
  addQuestionOptions(command);
  addConnectionOptions(command);
  command
    .addHelpText(
      'after',
      examples(
        'waddle report JOB',
        'waddle report JOB > report.html',
        'waddle report crawl.tar.gz -o report.html',
      ),
    )
    .action(report);
}

async function report(job: string, flags: Flags): Promise<void> {
  if (await isBundle(job)) return render(await askBundle(job, flags), flags);
  await withJob(job, flags, async (client, id) =>
    isAsked(flags)
      ? render(await askJob(client, id, flags), flags)
      : save(await client.download(id, 'report'), id, flags),
  );
}

async function render(contents: Recomputed, flags: Flags): Promise<void> {
  const { renderReport } = await import('../../web/render-report.js');
  await save([await renderReport(contents)], contents.job.id, flags);
}

async function save(page: Pieces, id: string, { output }: Flags): Promise<void> {
  const file = output ?? (process.stdout.isTTY ? `waddle-${id}-report.html` : '-');
  await printTo(file, page);
  if (file !== '-') note(`Wrote ${file}. Open it in a browser, and print from there.`);
}
