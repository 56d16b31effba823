import { extname } from 'node:path';
import { json } from 'node:stream/consumers';
import { Argument, type Command } from 'commander';
import { TABLE_NAMES, type TableName } from '../../api/formats/table-names.js';
import type { JobEstimates } from '../../jobs/job.js';
import { addConnectionOptions, type ConnectionFlags, JOB_ARGUMENT, withJob } from '../client/options.js';
import { printReport } from '../display/report.js';
import { jsonLine, note, printTo } from '../output.js';
import { addOutputOptions, type OutputFlags } from '../output-options.js';
import { examples, UsageError } from '../usage.js';

/** The parts that have a route of their own, each with its formats, the default first. */
const DOWNLOADS = {
  edges: ['edgelist', 'csv', 'graphml', 'json'],
  nodes: ['csv', 'json'],
  unreadable: ['csv', 'json'],
  history: ['json', 'csv'],
};

const SAMPLE_CAUTION =
  "These edges are a sample that favours large accounts, and not the network. Motif counts, clustering and ratios taken from them, as by waddle exact, are not the network's. waddle results gives those.";
const PSEUDONYM_CAUTION =
  "Ids have been replaced by numbers. A graph's shape can still identify people, so this is still personal data.";

type Download = keyof typeof DOWNLOADS;

interface ExportFlags extends ConnectionFlags, OutputFlags {
  readonly format?: string;
  readonly output?: string;
  readonly pseudonymise?: true;
}

export function addExportCommand(program: Command): void {
  const command = program
    .command('export')
    .summary("write a table of a job's estimates, the network that it has crawled, or the whole job")
    .description(
      'Writes one part of a job. By default edges are an edge list, history is JSON, and the rest are CSV. A bundle is the whole job in one file, for waddle estimate and waddle import.',
    )
    .argument(...JOB_ARGUMENT)
    .addArgument(
      new Argument('[part]', 'what to write')
        .choices([...TABLE_NAMES, ...Object.keys(DOWNLOADS), 'bundle'])
        .default('edges'),
    );
  addOutputOptions(command, DOWNLOADS.edges);
  command
    .option(
      '-o, --output <file>',
      'where to write; its extension may choose the format (default: standard output)',
    )
    .option('--pseudonymise', 'replace every id and handle by a number');
  addConnectionOptions(command);
  command
    .addHelpText(
      'after',
      examples(
        'waddle export JOB triads > triads.csv',
        'waddle export JOB edges -o crawl.graphml',
        'waddle export JOB history --csv > history.csv',
        'waddle export JOB bundle --pseudonymise -o for-referees.tar.gz',
      ),
    )
    .action(exportPart);
}

function exportPart(job: string, part: TableName | Download | 'bundle', flags: ExportFlags): Promise<void> {
  const format = formatOf(part, flags);
  const { output, pseudonymise } = flags;
  const query = { pseudonymise: pseudonymise && 'true' };
  return withJob(job, flags, async (client, id) => {
    if (part === 'bundle') {
      const file = output ?? (process.stdout.isTTY ? `waddle-${id}.tar.gz` : '-');
      await printTo(file, await client.download(id, part, query));
      if (file !== '-') note(`Wrote ${file}. To recompute from it: waddle estimate ${file}`);
    } else if (isDownload(part)) {
      await printTo(output, await client.download(id, part, { format, ...query }));
    } else {
      const estimates = (await json(await client.download(id, 'estimates', query))) as JobEstimates;
      if (format === 'csv') await printReport(estimates, { csv: true, table: part, output });
      else await printTo(output, [jsonLine(partOf(estimates, part))]);
    }
    if (part === 'edges') note(SAMPLE_CAUTION);
    if (pseudonymise && ['bundle', 'edges', 'nodes', 'unreadable'].includes(part)) note(PSEUDONYM_CAUTION);
  });
}

/** The mixing matrices stand within their labels' groups. */
function partOf(estimates: JobEstimates, table: TableName): object {
  const field = table === 'mixing' ? 'groups' : table;
  return { [field]: estimates[field] ?? null };
}

function formatOf(part: string, { format, json, csv, output = '' }: ExportFlags): string | undefined {
  const asked = format ?? ((json && 'json') || (csv && 'csv') || undefined);
  if (part === 'bundle') {
    if (asked) throw new UsageError(`A bundle is a .tar.gz file, and cannot be written as ${asked}.`);
    return undefined;
  }
  const formats = isDownload(part) ? DOWNLOADS[part] : ['csv', 'json'];
  if (asked && !formats.includes(asked))
    throw new UsageError(`--format ${asked} is only for edges. For ${part}, use --csv or --json.`);
  return asked ?? formats.find((name) => `.${name}` === extname(output).toLowerCase()) ?? formats[0];
}

function isDownload(part: string): part is Download {
  return part in DOWNLOADS;
}
