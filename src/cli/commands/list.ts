import { type Command, Option } from 'commander';
import type { Columns } from '../../api/formats/csv.js';
import type { Job, JobState } from '../../jobs/job.js';
import { JOB_STATES } from '../../jobs/states.js';
import { duration, grouped } from '../../text/numbers.js';
import type { ServiceConnection } from '../client/connection.js';
import { commandFor } from '../client/hints.js';
import { addConnectionOptions, type ConnectionFlags, withClient } from '../client/options.js';
import { percentDone, waitOf } from '../display/status.js';
import { type Column, table } from '../display/table.js';
import { jsonLine, note, print, printAll } from '../output.js';
import { addOutputOptions, type OutputFlags } from '../output-options.js';
import { examples, integer } from '../usage.js';

interface ListFlags extends ConnectionFlags, OutputFlags {
  readonly state?: JobState;
  readonly limit: number;
}

const COLUMNS: readonly Column<Job>[] = [
  { title: 'job', cell: ({ id }) => id },
  { title: 'name', cell: ({ name }) => name ?? '' },
  { title: 'state', cell: ({ state }) => state },
  { title: 'source', cell: ({ source }) => source },
  { title: 'k', cell: ({ k }) => k.join(',') },
  { title: 'lookups', alignRight: true, cell: ({ progress }) => grouped(progress.lookups) },
  { title: 'done', alignRight: true, cell: percentDone },
  { title: 'ETA', alignRight: true, cell: ({ etaSeconds }) => (etaSeconds ? duration(etaSeconds) : '') },
  {
    title: 'age',
    alignRight: true,
    cell: ({ createdAt }) => duration((Date.now() - Date.parse(createdAt)) / 1000),
  },
  { title: 'note', cell: (job) => job.error?.code ?? waitOf(job) ?? '' },
];

const CSV_COLUMNS: Columns<Job> = {
  job: ({ id }) => id,
  job_name: ({ name }) => name,
  state: ({ state }) => state,
  source: ({ source }) => source,
  k: ({ k }) => k.join(' '),
  lookups: ({ progress }) => progress.lookups,
  requests: ({ progress }) => progress.requests,
  created_at: ({ createdAt }) => createdAt,
};

export function addListCommand(program: Command): void {
  const command = program
    .command('list')
    .description('list jobs, newest first')
    .addOption(new Option('--state <state>', 'only jobs in this state').choices(JOB_STATES))
    .option('--limit <n>', 'the most to list', integer(1), 50);
  addOutputOptions(command);
  addConnectionOptions(command);
  command
    .addHelpText('after', examples('waddle list', 'waddle list --state paused --json'))
    .action((flags: ListFlags) => withClient(flags, (_, connection) => listJobs(connection, flags)));
}

async function listJobs({ client, kind }: ServiceConnection, flags: ListFlags): Promise<void> {
  const { state, limit, json, csv } = flags;
  const { jobs, next } = await client.list(limit, state);
  if (csv) await printAll((await import('../../api/formats/csv.js')).csvLines(CSV_COLUMNS, jobs));
  else if (jobs.length === 0) note(`There are no ${state ? `${state} ` : ''}jobs.`);
  else await (json ? printAll(jobs.map(jsonLine)) : print(table(COLUMNS, jobs).join('\n')));
  if (next) note('There are older jobs. Raise --limit to see them.');

  const left = jobs.find((job) => job.state === 'running' || job.state === 'queued');
  if (left && kind === 'own' && !flags.redis)
    note(
      `No service is running, so job ${left.id} stands still. To go on:\n  ${commandFor('resume', left.id, flags)}`,
    );
}
