import { type Command, InvalidArgumentError } from 'commander';
import type { StopRule } from '../../jobs/job.js';
import { addConnectionOptions, type ConnectionFlags } from '../client/options.js';
import { noteWarnings, type ReportFlags } from '../display/report.js';
import { note, print, printJson } from '../output.js';
import { addReportOptions } from '../output-options.js';
import {
  addPlanOptions,
  addStopOptions,
  defaultStop,
  type PlanFlags,
  planOf,
  stopOf,
} from '../plan-options.js';
import { examples, listOf } from '../usage.js';

interface CrawlFlags extends PlanFlags, StopRule, ReportFlags, ConnectionFlags {
  readonly source: string;
  readonly start: string[];
  readonly name?: string;
  readonly detach?: boolean;
}

export function addCrawlCommand(program: Command): void {
  const command = program
    .command('crawl')
    .description('crawl a source, show the progress, and print the estimates')
    .requiredOption('--source <name>', 'a source in the configuration')
    .requiredOption(
      '--start <accounts>',
      'ids or handles to start from, with commas between them',
      listOf(account),
    )
    .option('--name <text>', 'what to call the job in lists and reports')
    .option('--detach', "leave the job to a running service, and print the job's id");
  addPlanOptions(command);
  addStopOptions(command);
  addReportOptions(command);
  addConnectionOptions(command);
  command
    .addHelpText(
      'after',
      examples(
        'waddle crawl --source demo --start 0 --lookups 500',
        'waddle crawl --source lab --start 17 --k 3-5 --relative-error 0.05',
        'waddle crawl --server http://127.0.0.1:8080 --source lab --start 17 --requests 50000 --json',
      ),
    )
    .action(crawl);
}

function account(text: string): string {
  if (text === '')
    throw new InvalidArgumentError('An account is missing. Remove the spare comma, or name one.');
  return text;
}

async function crawl(flags: CrawlFlags): Promise<void> {
  const { Follower } = await import('../client/follow.js');
  const { name, source, start, detach } = flags;
  await Follower.during(flags, detach ? 'detach' : 'create', async (follower) => {
    const { client } = follower.connection;
    const job = await client.create({
      name,
      source,
      start,
      ...planOf(flags),
      stop: stopOf(flags) ?? defaultStop(),
    });
    noteWarnings(job.warnings ?? []);
    if (detach) return flags.json ? printJson(job) : print(job.id);
    note(`Started job ${job.id}. Its dashboard is at ${client.url}/`);
    await follower.follow(job);
  });
}
