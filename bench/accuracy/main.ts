import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Command } from 'commander';
import { integer } from '../../src/cli/usage.js';
import { commaList } from '../options.js';
import { atLeast, report } from '../service/report.js';
import { atEqualCpu, atRowBudgets, type Experiment } from './compare.js';
import { measureDirected } from './directed.js';
import { gainTable, measureCelebrities, measurePlatform, measureRequests, reportIntervals } from './live.js';
import { withSection } from './page.js';
import { measureAmazon, reproducePaper } from './paper.js';
import { Pool } from './pool.js';
import { readRows, STANDARD_ROWS } from './rows.js';
import { geometricMean, type Score } from './score.js';
import { figure, gainOf, measureTable, methodTable, motifTable } from './tables.js';
import { isRival, METHOD_NAMES } from './trial.js';

interface Options {
  readonly parts: readonly string[];
  readonly rows?: readonly string[];
  readonly runs?: number;
  readonly seed: number;
  readonly cpuMs: number;
  readonly processes: number;
  readonly platform?: string;
  readonly page?: string;
  readonly byMotif?: boolean;
}

const HIDDEN_SHARE = 0.2;
const OWN_METHODS = METHOD_NAMES.filter((method) => !isRival(method));

/** The scores whose intervals are judged together. */
const judged: Score[] = [];

/** Each gives its tables. Those with no number of runs of their own take 100. */
const PARTS: Record<string, () => Promise<string | string[]>> = {
  async requests() {
    const { table, scores } = await measureRequests(folder, bench());
    judged.push(...scores);
    return table;
  },
  async lookups() {
    const scores = await atRowBudgets(await experiment(OWN_METHODS));
    const gain = geometricMean(
      scores.filter(({ method }) => method === 'wrw-plus').map((each) => gainOf(each, scores)),
    );
    report('gain at equal lookups', figure(gain), atLeast(gain, 55));
    judged.push(...scores);
    return [gainTable(scores), ...(options.byMotif ? [motifTable(scores)] : [])];
  },
  celebrities: () => measureCelebrities(folder, bench()),
  directed: () => measureDirected(folder, options),
  platform: async () =>
    options.platform
      ? measurePlatform(options.platform, bench(20), options.rows)
      : 'No --platform was given.',
  amazon: () => measureAmazon(pool, folder, options.seed, bench(200).runs),
  paper: () => reproducePaper(pool, folder, options.seed, bench(200).runs),
  rivals: async () =>
    measureTable(
      await atRowBudgets(await experiment(METHOD_NAMES.filter((method) => method !== 'wrw-plus'))),
      'error of one run',
    ),
  cpu: async () =>
    measureTable(await atEqualCpu(await experiment(METHOD_NAMES), options.cpuMs), 'error of one run'),
  async hidden() {
    const scores = await atRowBudgets({ ...(await experiment(OWN_METHODS)), hiddenShare: HIDDEN_SHARE });
    return OWN_METHODS.map((method) =>
      methodTable(scores, method, [
        'error of one run',
        'error of the mean',
        'intervals held',
        'count intervals held',
        'width',
      ]),
    );
  },
};

const program = new Command('npm run bench:accuracy --')
  .description('Measures the error of each method against exact counts, and fails if it misses a target.')
  .argument('<folder>', 'holds NAME.txt.gz and NAME.truth.json for each graph')
  .option(
    '--parts <names>',
    `any of ${Object.keys(PARTS).join(', ')}`,
    commaList,
    Object.keys(PARTS).slice(0, 6),
  )
  .option(
    '--rows <rows>',
    'GRAPH, GRAPH:K or GRAPH:K:LOOKUPS, for the parts with a budget of lookups; GRAPH for directed; the edge rule for platform',
    commaList,
  )
  .option('--runs <n>', "runs of each method on each row (default: the part's own)", integer(2))
  .option('--seed <n>', 'seed of the first run', integer(0), 1)
  .option('--platform <folder>', 'add the network that npm run bench:network wrote there')
  .option('--cpu-ms <n>', 'time of a run at equal CPU', integer(1), 50)
  .option('--processes <n>', 'how many runs at once', integer(1), availableParallelism())
  .option('--page <file>', 'also put the tables between their marks in this Markdown page')
  .option('--by-motif', 'also give the error of each motif')
  .parse();

const [folder] = program.args;
const options = program.opts<Options>();
const unknown = options.parts.find((part) => !Object.hasOwn(PARTS, part));
if (unknown !== undefined)
  program.error(`There is no part "${unknown}". Use ${Object.keys(PARTS).join(', ')}.`);

const pool = new Pool(options.processes);
try {
  for (const part of options.parts) show(part, [await PARTS[part]()].flat());
  if (judged.length > 0) reportIntervals(judged);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
} finally {
  pool.close();
}

function bench(runs = 100): Omit<Experiment, 'rows' | 'methods'> {
  return { pool, seed: options.seed, runs: options.runs ?? runs };
}

async function experiment(methods: readonly string[], runs?: number): Promise<Experiment> {
  return { ...bench(runs), methods, rows: await readRows(folder, options.rows ?? STANDARD_ROWS) };
}

function show(part: string, tables: readonly string[]): void {
  const text = tables.join('\n');
  console.log(`\n${part}\n\n${text}`);
  const page = options.page && readFileSync(options.page, 'utf8');
  if (options.page && page?.includes(`<!-- ${part} -->`))
    writeFileSync(options.page, withSection(page, part, text));
}
