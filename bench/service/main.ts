import { Argument, Command, Option } from 'commander';
import { METHODS } from '../../src/estimation/methods.js';
import type { Method } from '../../src/estimation/plan.js';
import { socialGraph } from '../../src/graph/generate.js';
import { readLargestComponent } from '../../src/graph/read.js';
import { skipRedis } from '../../test/support/redis.js';
import { allowance, fairness, workers } from './allowance.js';
import { crawl } from './crawl.js';
import { estimating } from './estimating.js';
import { floods } from './floods.js';
import { longJob } from './long-job.js';
import type { Part } from './part.js';
import { polling } from './polling.js';
import { atLeast, report } from './report.js';
import { budgets, large } from './requests.js';
import { STORE_NAMES, type StoreName } from './site.js';
import { sizes } from './sizes.js';
import { measureStepRate } from './steps.js';
import { throughput } from './throughput.js';

const GENERATED_NODES = 80_000;

const steps: Part = {
  title: 'a walk at k 4 over a graph in memory',
  stores: ['embedded'],
  methods: ['wrw'],
  async run({ graph }) {
    const millions = measureStepRate(await graph()) / 1e6;
    report('steps a second', `${millions.toFixed(2)} million`, atLeast(millions, 1, '1 million'));
  },
};

const PARTS: Record<string, Part> = {
  steps,
  allowance,
  throughput,
  workers,
  fairness,
  crawl,
  polling,
  estimating,
  floods,
  'long-job': longJob,
  sizes,
  budgets,
  large,
};
const METHOD_NAMES = METHODS.map(({ name }) => name);

const command = new Command('npm run bench --')
  .description('Measures the service against a mock platform, and fails if a figure misses its target.')
  .addArgument(
    new Argument('[parts...]')
      .choices([...Object.keys(PARTS), 'all'])
      .default(['steps', 'allowance', 'throughput']),
  )
  .option('--graph <file>', 'an edge list with ids from 0, in place of a generated graph')
  .option('--folder <folder>', 'for budgets: the graphs and their truth files')
  .option('--runs <n>', 'for budgets: the jobs on each graph; for floods: the jobs to compare', Number)
  .option('--network <folder>', 'for large: what npm run bench:network wrote')
  .option('--requests <n>', 'for large: the budget', Number)
  .addOption(new Option('--store <name>', 'only this store').choices(STORE_NAMES))
  .addOption(new Option('--method <name>', 'only this method').choices(METHOD_NAMES))
  .parse();

const names: string[] = command.processedArgs[0];
const only = command.opts<{ graph?: string; store?: StoreName; method?: Method }>();
const file = only.graph;
const mock = file ? ['--graph', file] : ['--nodes', String(GENERATED_NODES)];
const graph = async () =>
  file ? readLargestComponent(file) : socialGraph({ nodes: GENERATED_NODES, seed: 1 });

for (const name of names.includes('all') ? Object.keys(PARTS) : names) {
  const { title, stores = STORE_NAMES, methods = METHOD_NAMES, run } = PARTS[name];
  console.log(`\n${name}: ${title}`);
  for (const store of stores.filter((store) => store === (only.store ?? store))) {
    if (store === 'redis' && skipRedis) continue;
    for (const method of methods.filter((method) => method === (only.method ?? method))) {
      console.log(` ${stores.length > 1 ? `${store}, ` : ''}${method}`);
      await run({ ...only, store, method, mock, graph });
    }
  }
}
