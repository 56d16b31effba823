import type { Command } from 'commander';
import type { ServiceClient } from '../client/client.js';
import { addConnectionOptions, type ConnectionFlags, withClient } from '../client/options.js';
import { comparisonText } from '../display/comparison.js';
import { noteWarnings } from '../display/report.js';
import { note, print, printAll, printJson } from '../output.js';
import { addOutputOptions, type OutputFlags } from '../output-options.js';
import { examples, integer, UsageError } from '../usage.js';

interface CompareFlags extends OutputFlags, ConnectionFlags {
  readonly source?: string;
  readonly top?: number;
}

/** The most that a service compares at once. */
const MOST_JOBS = 20;

export function addCompareCommand(program: Command): void {
  const command = program
    .command('compare')
    .description('compare the estimates of jobs, and say which differences stand')
    .argument('[jobs...]', 'two or more jobs; the others are compared with the first')
    .option('--source <name>', "a trend: this source's completed jobs instead, oldest first")
    .option('--top <n>', "keep only the first job's commonest motifs of each size", integer(1));
  addOutputOptions(command);
  addConnectionOptions(command);
  command
    .addHelpText(
      'after',
      examples('waddle compare june july', 'waddle compare --source bluesky --csv > trend.csv'),
    )
    .action(compare);
}

async function compare(jobs: string[], flags: CompareFlags): Promise<void> {
  const { source } = flags;
  if (source === undefined ? jobs.length < 2 : jobs.length > 0)
    throw new UsageError('Name two or more jobs, or else give --source alone.');
  await withClient(flags, async (client) => {
    const ids = await (source === undefined
      ? Promise.all(jobs.map((job) => client.idOf(job)))
      : seriesOf(source, client));
    const comparison = await client.compare(ids, flags.top);
    if (flags.json) return printJson(comparison);
    if (!flags.csv) return print(comparisonText(comparison));
    const { comparisonTable } = await import('../../api/formats/comparison.js');
    await printAll(comparisonTable(comparison));
    noteWarnings(comparison.warnings);
  });
}

/** By the time of the crawl, which for an imported job is not that of its id. */
async function seriesOf(source: string, client: ServiceClient): Promise<string[]> {
  const series = (await client.list(Infinity, 'completed')).jobs
    .filter((job) => job.source === source)
    .sort((a, b) => Date.parse(a.startedAt ?? a.createdAt) - Date.parse(b.startedAt ?? b.createdAt));
  if (series.length < 2)
    throw new Error(`A trend needs two completed jobs, and source "${source}" has ${series.length}.`);
  if (series.length > MOST_JOBS) note(`These are the newest ${MOST_JOBS} of ${series.length} jobs.`);
  return series.slice(-MOST_JOBS).map(({ id }) => id);
}
