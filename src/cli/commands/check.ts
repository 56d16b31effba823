import { type Command, Option } from 'commander';
import type { EdgeRule } from '../../graph/lookup.js';
import { DEFAULT_DATA_DIR } from '../../service/defaults.js';
import type { CheckReport, Finding } from '../../sources/check.js';
import type { SourceConfig } from '../../sources/config.js';
import { counted } from '../../text/numbers.js';
import { printable } from '../../text/printable.js';
import { findConfig, USUAL_CONFIG } from '../config-file.js';
import { wrapped } from '../display/table.js';
import { note, print, printAll, printJson } from '../output.js';
import { addOutputOptions, type OutputFlags } from '../output-options.js';
import { edgesOption } from '../plan-options.js';
import { sessionFiles } from '../session-files.js';
import { count, examples, integer, UsageError, withVariable } from '../usage.js';

interface Flags extends OutputFlags {
  readonly source?: string;
  readonly start?: string;
  readonly config?: string;
  readonly dataDir?: string;
  readonly edges?: EdgeRule;
  readonly lookups?: number;
  readonly requests?: number;
  readonly maxRequests?: number;
}

const USUAL_REQUESTS = 25;
const USUAL_LOOKUPS = 10_000;

export function addCheckCommand(program: Command): void {
  const command = program
    .command('check')
    .summary('try a source with a few requests')
    .description(
      'Tries the credentials, paging, draws and limits of a source, and says how long a crawl would take.',
    )
    .argument('[source]', 'a source in the configuration; not needed if there is only one')
    .option('--source <name>', 'the same')
    .option(
      '--start <id>',
      'an account with a public list, by id, handle or profile URL (default: a random one)',
    )
    .addOption(withVariable(new Option('--config <file>', `the configuration (default: ${USUAL_CONFIG})`)))
    .addOption(
      withVariable(
        new Option('--data-dir <folder>', `where to keep a login's session (default: ${DEFAULT_DATA_DIR})`),
      ),
    )
    .addOption(edgesOption())
    .option('--lookups <n>', `forecast a crawl of this many lookups (default: ${USUAL_LOOKUPS})`, count(1))
    .option('--requests <n>', 'forecast what this many requests buy', count(1))
    .option(
      '--max-requests <n>',
      `the most requests to make (default: ${USUAL_REQUESTS}, or twice that on a source that draws)`,
      integer(8),
    );
  addOutputOptions(command);
  command
    .addHelpText(
      'after',
      examples(
        'waddle check bluesky',
        'waddle check bluesky --start @bsky.app',
        'waddle check --source lab --start 17 --requests 100000 --config lab.yaml',
      ),
    )
    .action(check);
}

async function check(argument: string | undefined, flags: Flags): Promise<void> {
  const { name, source, contact } = await chooseSource(
    argument ?? flags.source,
    flags.config || findConfig(),
  );
  const [{ checkSource }, { pino }] = await Promise.all([import('../../sources/check.js'), import('pino')]);
  const { platformOf } = await import('../../sources/platforms/choose.js');
  const canDraw = platformOf(source).frame !== undefined;
  if (flags.start === undefined && !canDraw)
    throw new UsageError(`Source "${name}" cannot draw random accounts. Name one to try with --start.`);
  const report = await checkSource(name, underRule(source, flags.edges), {
    ...flags,
    lookups: flags.lookups ?? (flags.requests ? undefined : USUAL_LOOKUPS),
    maxRequests: flags.maxRequests ?? (canDraw ? 2 : 1) * USUAL_REQUESTS,
    contact,
    sessions: sessionFiles(flags.dataDir || DEFAULT_DATA_DIR),
    logger: pino({ level: 'silent' }),
    onStep: note,
  });
  if (report.findings.some(({ result }) => result === 'failed')) {
    process.exitCode = 1;
    if (flags.start?.includes(',')) note('check takes one start at a time. Run it once for each.');
  }
  if (flags.json) return printJson(report);
  if (!flags.csv) return print(linesOf(report).map(printable).join('\n'));
  const { csvLines } = await import('../../api/formats/csv.js');
  const forecast = report.forecast
    ? [{ topic: 'forecast', result: 'ok', message: report.forecast.message }]
    : [];
  await printAll(
    csvLines<Record<keyof Finding, string>>(
      { topic: ({ topic }) => topic, result: ({ result }) => result, message: ({ message }) => message },
      [...report.findings, ...forecast],
    ),
  );
}

async function chooseSource(
  named: string | undefined,
  file: string | undefined,
): Promise<{ name: string; source: SourceConfig; contact?: string }> {
  if (!file) {
    throw new UsageError(
      `There is no ${USUAL_CONFIG} in this folder. Write one with waddle init, or name yours with --config.`,
    );
  }
  const { loadConfig } = await import('../../config/load.js');
  const { sources, contact } = await loadConfig(file, process.env, note);
  const names = Object.keys(sources);
  const name = named ?? (names.length === 1 ? names[0] : undefined);
  if (name !== undefined && names.includes(name)) return { name, source: sources[name], contact };
  const fault = name === undefined ? `Name a source of ${file}.` : `${file} has no source "${name}".`;
  throw new UsageError(`${fault} It has: ${names.join(', ') || 'none'}.`);
}

function underRule(source: SourceConfig, rule: EdgeRule | undefined): SourceConfig {
  if (rule === undefined) return source;
  if (source.type === 'plain' || (source.type === 'custom' && source.neighbors))
    throw new UsageError(
      `--edges ${rule} needs follows, and this source's links have no direction. Leave it out.`,
    );
  return { ...source, edges: rule };
}

function linesOf({ graph, findings, forecast, requests }: CheckReport): string[] {
  return [
    ...wrapped(`${graph}, tried with ${counted(requests, 'request')}.`),
    '',
    ...findings.map(({ topic, result, message }) => `${topic.padEnd(8)}${result.padEnd(9)}${message}`),
    ...(forecast ? ['', ...wrapped(forecast.message)] : []),
  ];
}
