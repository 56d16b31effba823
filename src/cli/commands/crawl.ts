import { type Command, InvalidArgumentError, Option } from 'commander';
import type { StopRule } from '../../jobs/stop-rule.js';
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
import { examples, listOf, numeric, UNITS, UsageError } from '../usage.js';

interface CrawlFlags extends PlanFlags, StopRule, ReportFlags, ConnectionFlags {
  readonly source?: string;
  readonly start?: string[];
  readonly name?: string;
  readonly detach?: boolean;
  readonly fresh?: boolean;
  readonly maxCacheAge?: number;
}

export function addCrawlCommand(program: Command): void {
  const command = program
    .command('crawl')
    .description('crawl a source, show the progress, and print the estimates')
    .argument('[source]', 'a source in the configuration; not needed if there is only one')
    .option('--source <name>', 'the same')
    .option(
      '--start <accounts>',
      'ids or handles to start from, with commas between them (default: random accounts, if the source can draw them)',
      listOf(account),
    )
    .option('--name <text>', 'what to call the job in lists and reports')
    .option('--detach', "leave the job to a running service, and print the job's id")
    .option('--fresh', 'fetch every list anew, as a study of change must')
    .addOption(
      new Option('--max-cache-age <time>', 'use no list fetched longer than this before the job, such as 12h')
        .argParser(numeric('a time, such as 0, 90, 12h or 3d', (seconds) => seconds >= 0, UNITS.seconds))
        .conflicts('fresh'),
    );
  addPlanOptions(command);
  addStopOptions(command);
  addReportOptions(command);
  addConnectionOptions(command);
  command
    .addHelpText(
      'after',
      examples(
        'waddle crawl demo --start 0 --lookups 500',
        'waddle crawl lab --requests 20k --fresh --name june',
        'waddle crawl lab --start 17 --k 3-5 --relative-error 0.05',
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

async function crawl(argument: string | undefined, flags: CrawlFlags): Promise<void> {
  if (argument !== undefined && flags.source !== undefined && argument !== flags.source)
    throw new UsageError(`"${argument}" and --source ${flags.source} name two sources. A job crawls one.`);
  const plan = planOf(flags);
  const { Follower } = await import('../client/follow.js');
  const { name, start, detach } = flags;
  await Follower.during(flags, detach ? 'detach' : 'create', async (follower) => {
    const { connection } = follower;
    const { client, kind } = connection;
    const source = await connection.chooseSource(argument ?? flags.source);
    const job = await client.create({
      name,
      source,
      start,
      ...plan,
      maxCacheAgeSeconds: flags.fresh ? 0 : flags.maxCacheAge,
      stop: stopOf(flags) ?? defaultStop(),
    });
    noteWarnings(job.warnings ?? []);
    if (detach) return flags.json ? printJson(job) : print(job.id);
    const lifetime = kind === 'lasting' ? '' : ' while the crawl runs';
    note(`Started job ${job.id}. Its dashboard is at ${client.url}/${lifetime}`);
    await follower.follow(job);
  });
}
