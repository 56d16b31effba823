import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Command } from 'commander';
import { integer, listOf } from '../../src/cli/usage.js';
import { heavyTailedGraph } from '../../src/graph/generate.js';
import { countExactly } from '../../src/motifs/exact/count.js';
import { geometricMean, holds, mean, rootMeanSquare } from '../accuracy/score.js';
import { markdownTable, percent } from '../accuracy/tables.js';
import type { Batch, BatchResult } from './child.js';

const K = 4;

const options = new Command('npm run bench:scale --')
  .description('Measures error, time and memory on a large generated graph.')
  .option('--nodes <n>', 'size of the graph', integer(1000), 2_000_000)
  .option('--lookups <n>', 'budgets, separated by commas (default: 10000,100000)', listOf(integer(1)))
  .option('--runs <n>', 'runs of each method at each budget', integer(2), 20)
  .parse()
  .opts<{ nodes: number; lookups?: number[]; runs: number }>();

const graph = heavyTailedGraph({ nodes: options.nodes });
const counts = countExactly(graph, K);
const total = counts.reduce((sum, count) => sum + count);
const shares = counts.map((count) => count / total);
console.log(`${graph.nodeCount} nodes, ${graph.edgeCount} edges, k ${K}, ${options.runs} runs\n`);

const rows: string[][] = [];
for (const lookups of options.lookups ?? [10_000, 100_000]) {
  const batch = { graph, k: K, lookups, runs: options.runs };
  const [baseline, plus] = await Promise.all([
    run({ ...batch, method: 'wrw' }),
    run({ ...batch, method: 'wrw-plus' }),
  ]);
  rows.push(rowOf('wrw', lookups, baseline, baseline), rowOf('wrw-plus', lookups, plus, baseline));
}
const head = [
  'method',
  'lookups',
  'error',
  'gain',
  'intervals held',
  'list entries',
  'walk, s',
  'estimate, s',
  'peak MB',
];
console.log(markdownTable(head, rows));

/** Each batch has a process of its own, so that the peak memory is its own. */
async function run(batch: Batch): Promise<BatchResult> {
  const child = fork(new URL('./child.ts', import.meta.url), { serialization: 'advanced' });
  child.send(batch);
  const [result] = await Promise.race([once(child, 'message'), once(child, 'exit')]);
  if (typeof result !== 'object' || result === null) throw new Error(`The runs of ${batch.method} failed.`);
  child.disconnect();
  return result;
}

function errorOf({ runs }: BatchResult): number {
  const errors = shares.map((share, i) =>
    runs.map(({ motifs }) => (motifs[i].concentration ?? 0) / share - 1),
  );
  return geometricMean(errors.map(rootMeanSquare));
}

function rowOf(method: string, lookups: number, result: BatchResult, baseline: BatchResult): string[] {
  const { runs, peakBytes } = result;
  const held = runs.flatMap(({ motifs }) =>
    motifs.flatMap((motif, i) => (motif.reliable ? holds(motif.interval, shares[i]) : [])),
  );
  return [
    method,
    String(lookups),
    errorOf(result).toPrecision(3),
    ((errorOf(baseline) / errorOf(result)) ** 2).toFixed(1),
    percent(mean(held)),
    mean(runs.map((each) => each.entries)).toFixed(0),
    mean(runs.map((each) => each.walkSeconds)).toFixed(2),
    mean(runs.map((each) => each.estimateSeconds)).toFixed(2),
    (peakBytes / 1e6).toFixed(0),
  ];
}
