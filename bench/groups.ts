import { join } from 'node:path';
import { Command } from 'commander';
import { exactDocument } from '../src/cli/exact-document.js';
import type { LabelEstimate } from '../src/estimation/estimates.js';
import { randomStart } from '../src/estimation/local.js';
import { type Figure, figureOf, isReliable } from '../src/estimation/statistics/figure.js';
import { degreeOf, type Graph, isDigraph } from '../src/graph/graph.js';
import type { Labels } from '../src/graph/lookup.js';
import { networkOf } from '../src/graph/network.js';
import { Random } from '../src/graph/random.js';
import { labelNodes, readArcs, readLabels } from '../src/graph/read.js';
import { rehearse } from '../src/rehearsal/rehearse.js';
import { mean } from './accuracy/score.js';
import { commaList } from './options.js';
import { MeteredGraph } from './rivals/rival.js';

const REQUESTS = { 'musae-github': 3000, 'twitch-de': 1000, 'lastfm-asia': 1000, 'twitter-politics': 1000 };
const DIRECTED = ['twitter-politics'];
const PAGE_SIZE = 100;
/** Smaller groups and cells are left out. */
const LEAST_SHARE = 0.01;
const TARGETS = { held: 0.9, reliable: 0.75, error: 0.5 };
/** The rival's steps that do not count. */
const BURN_IN = 20;

interface Options {
  readonly runs: string;
  readonly seed: string;
  readonly only: string[];
  readonly method: 'wrw' | 'wrw-plus';
  readonly draws: boolean;
  readonly undirected?: boolean;
}

/** An estimate beside the true value. A group that the crawl did not meet has no figure. */
type Pair = readonly [figure: Figure | undefined, truth: number];

const command = new Command('bench:groups')
  .description("Judges the groups' intervals, and their shares against a plain re-weighted random walk.")
  .argument('<folder>', 'holds NAME.txt.gz or NAME.directed.txt.gz, and NAME.labels.csv')
  .option('--runs <n>', 'crawls of each graph', '40')
  .option('--seed <n>', 'of the first crawl', '1')
  .option('--only <names>', 'graphs', commaList, Object.keys(REQUESTS))
  .option('--method <name>', 'wrw or wrw-plus', 'wrw-plus')
  .option('--no-draws', 'use no random accounts')
  .option('--undirected', 'crawl the directed graphs as plain, and not as Bluesky')
  .parse();
const [folder] = command.args;
const options = command.opts<Options>();

const rows = [];
for (const [name, requests] of Object.entries(REQUESTS)) {
  if (!options.only.includes(name)) continue;
  const row = await judgeGraph(name, requests);
  rows.push(row);
  console.log(
    `${name}, ${requests} requests: ${row.reliable} of ${row.values} reliable, ${percent(row.held)} hold (${row.byKind}); ` +
      `squared error of shares ${row.error.toFixed(3)} of the walk's`,
  );
}
const reliable = mean(rows.map((row) => row.reliable)) / mean(rows.map((row) => row.values));
const error = geometricMean(rows.map((row) => row.error));
const passes =
  rows.every(({ held }) => held >= TARGETS.held) && reliable >= TARGETS.reliable && error <= TARGETS.error;
console.log(
  `all: ${percent(reliable)} reliable; squared error ${error.toFixed(3)}; ${passes ? 'passes' : 'FAILS'}`,
);
process.exitCode = passes ? 0 : 1;

async function judgeGraph(name: string, requests: number) {
  const isDirected = DIRECTED.includes(name);
  const edges = isDirected && !options.undirected ? 'directed' : undefined;
  const arcs = await readArcs(join(folder, `${name}${isDirected ? '.directed' : ''}.txt.gz`));
  const { graph, nodes } = networkOf(arcs, edges, () => {});
  const labels = labelNodes(await readLabels(join(folder, `${name}.labels.csv`)), arcs, nodes);
  const truths = exactDocument(graph, [], edges, labels).groups ?? [];
  const seeds = Array.from({ length: Number(options.runs) }, (_, run) => Number(options.seed) + run);

  const runs: Record<string, Pair[]>[] = [];
  for (const seed of seeds) {
    const { method, draws } = options;
    const as = edges ? 'bluesky' : 'plain';
    const request = { as, k: 3, edges, method, seed, labels, stop: { requests } } as const;
    const { groups = [] } = await rehearse(graph, { ...request, ...(!draws && { draws }) });
    runs.push(pairsOf(groups, truths));
  }
  const walks = seeds.map((seed) => reweightedWalk(graph, labels, truths, requests, seed));
  const ratios = runs[0].shares.map(([, truth], group) => {
    const squared = (values: number[]): number => mean(values.map((value) => (value - truth) ** 2));
    return (
      squared(runs.map(({ shares }) => shares[group][0]?.value ?? 0)) /
      squared(walks.map((walk) => walk[group]))
    );
  });

  const ofKind = (kind: string): Pair[] => runs.flatMap((run) => run[kind]);
  const judged = ['shares', 'mixing', 'assortativity'].flatMap(ofKind);
  return {
    values: judged.length,
    reliable: reliableOf(judged).length,
    held: heldOf(judged),
    byKind: Object.keys(runs[0])
      .map((kind) => `${kind} ${percent(heldOf(ofKind(kind)))}`)
      .join(', '),
    error: geometricMean(ratios),
  };
}

function pairsOf(
  estimates: readonly LabelEstimate[],
  truths: readonly LabelEstimate[],
): Record<string, Pair[]> {
  const pairs: Record<string, Pair[]> = {
    shares: [],
    mixing: [],
    assortativity: [],
    size: [],
    meanDegree: [],
  };
  for (const truth of truths) {
    const own = estimates.find(({ label }) => label === truth.label);
    pairs.assortativity.push([own && figureOf(own, 'assortativity'), Number(truth.assortativity)]);
    for (const group of truth.values.filter(isLargeEnough)) {
      const found = own?.values.find(({ value }) => value === group.value);
      pairs.shares.push([found && figureOf(found, 'share'), Number(group.share)]);
      for (const id of ['size', 'meanDegree'] as const)
        pairs[id].push([found && figureOf(found, id), Number(group[id])]);
    }
    for (const cell of truth.mixing.filter(isLargeEnough)) {
      const found = own?.mixing.find(({ from, to }) => from === cell.from && to === cell.to);
      pairs.mixing.push([found && figureOf(found, 'share'), Number(cell.share)]);
    }
  }
  return pairs;
}

/** One walker, which pays for each list once and by the page, and weighs each step by one over its degree. */
function reweightedWalk(
  graph: Graph,
  { columns }: Labels,
  truths: readonly LabelEstimate[],
  requests: number,
  seed: number,
): number[] {
  const pagesOf = (length: number): number => Math.max(1, Math.ceil(length / PAGE_SIZE));
  const metered = new MeteredGraph(graph, (node) => {
    if (!isDigraph(graph)) return pagesOf(degreeOf(graph, node));
    const directions = graph.directions.subarray(graph.offsets[node], graph.offsets[node + 1]);
    return (
      pagesOf(directions.filter((bits) => bits & 1).length) +
      pagesOf(directions.filter((bits) => bits & 2).length)
    );
  });
  const random = new Random(seed);
  const visited: number[] = [];
  for (let node = randomStart(graph, seed); metered.requests < requests; ) {
    visited.push(node);
    node = metered.neighborAt(node, random.below(metered.degree(node)));
  }
  const weightOf = (isIn: (node: number) => boolean): number =>
    visited.slice(BURN_IN).reduce((sum, node) => sum + (isIn(node) ? 1 / degreeOf(graph, node) : 0), 0);
  return truths.flatMap(({ label, values }) =>
    values
      .filter(isLargeEnough)
      .map(({ value }) => weightOf((node) => columns[label][node] === value) / weightOf(() => true)),
  );
}

function isLargeEnough({ share }: { share: number | null }): boolean {
  return Number(share) >= LEAST_SHARE;
}

function reliableOf(pairs: readonly Pair[]): Pair[] {
  return pairs.filter(([figure]) => figure && isReliable(figure));
}

function heldOf(pairs: readonly Pair[]): number {
  return mean(
    reliableOf(pairs).map(([figure, truth]) => {
      const [low, high] = figure?.interval ?? [];
      return Number(Number(low) <= truth && truth <= Number(high));
    }),
  );
}

function geometricMean(values: readonly number[]): number {
  return Math.exp(mean(values.map(Math.log)));
}

function percent(share: number): string {
  return `${(100 * share).toFixed(0)}%`;
}
