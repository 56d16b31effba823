import { writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Command, Option } from 'commander';
import { integer } from '../../src/cli/usage.js';
import { atEqualCpu, atEqualLookups } from './compare.js';
import { reproducePaper } from './paper.js';
import { type Comparison, plot } from './plot.js';
import { Pool } from './pool.js';
import { readRows, STANDARD_ROWS } from './rows.js';
import { motifTable, scoreTable } from './tables.js';
import { METHOD_NAMES } from './trial.js';

interface Options {
  readonly methods: readonly string[];
  readonly rows: readonly string[];
  readonly runs?: number;
  readonly seed: number;
  readonly equal?: 'lookups' | 'cpu';
  readonly cpuMs: number;
  readonly processes: number;
  readonly plot: string;
  readonly byMotif?: boolean;
  readonly paper?: boolean;
}

const commaList = (text: string): string[] => text.split(',');

const program = new Command('npm run bench:accuracy --')
  .description('Measures the error of each method against exact counts.')
  .argument('<folder>', 'holds NAME.txt.gz and NAME.truth.json for each graph')
  .option('--methods <names>', 'separated by commas', commaList, [...METHOD_NAMES])
  .option('--rows <rows>', 'GRAPH, GRAPH:K or GRAPH:K:LOOKUPS, separated by commas', commaList, STANDARD_ROWS)
  .option('--runs <n>', 'runs of each method on each row (default: 100, or 200 with --paper)', integer(2))
  .option('--seed <n>', 'seed of the first run', integer(0), 1)
  .addOption(new Option('--equal <what>', 'make only one of the two comparisons').choices(['lookups', 'cpu']))
  .option('--cpu-ms <n>', 'time of a run at equal CPU', integer(1), 50)
  .option('--processes <n>', 'how many runs at once', integer(1), availableParallelism())
  .option('--plot <file>', 'where to write the plot', 'accuracy.svg')
  .option('--by-motif', 'also give the error of each motif')
  .option('--paper', "repeat the paper's experiments on soc-Slashdot0811 instead")
  .parse();

const [folder] = program.args;
const options = program.opts<Options>();
const stranger = options.methods.find((method) => !METHOD_NAMES.includes(method));
if (stranger !== undefined)
  program.error(`There is no method "${stranger}". Use ${METHOD_NAMES.join(', ')}.`);

const pool = new Pool(options.processes);
try {
  if (options.paper) console.log(await reproducePaper(pool, folder, options.seed, options.runs ?? 200));
  else await compareMethods();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
} finally {
  pool.close();
}

async function compareMethods(): Promise<void> {
  const { methods, seed, runs = 100, cpuMs } = options;
  const experiment = { pool, rows: readRows(folder, options.rows), methods, seed, runs };
  const comparisons: Comparison[] = [];
  const show = (comparison: Comparison): void => {
    console.log(`\n## ${comparison.title}, ${runs} runs\n\n${scoreTable(comparison.scores)}`);
    if (options.byMotif) console.log(motifTable(comparison.scores));
    comparisons.push(comparison);
  };
  if (options.equal !== 'cpu') show({ title: 'Equal lookups', scores: await atEqualLookups(experiment) });
  if (options.equal !== 'lookups')
    show({ title: `Equal CPU (${cpuMs} ms)`, scores: await atEqualCpu(experiment, cpuMs) });
  writeFileSync(options.plot, plot(comparisons));
  console.error(`The plot is in ${options.plot}.`);
}
