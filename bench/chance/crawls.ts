import { exactDocument } from '../../src/cli/exact-document.js';
import type { PatternEstimate } from '../../src/estimation/estimates.js';
import { figureOf, isReliable } from '../../src/estimation/statistics/figure.js';
import { type Graph, isDigraph } from '../../src/graph/graph.js';
import { holds, mean, median } from '../accuracy/score.js';
import { percent } from '../accuracy/tables.js';
import {
  chosen,
  crawlTenth,
  DIRECTED,
  loadGraph,
  type Options,
  patternsOf,
  type Result,
  UNDIRECTED,
} from './graphs.js';
import { LEAST_COUNT } from './model.js';
import { rewire } from './rewire.js';

const MOST_MEDIAN_ERROR = 0.1;
const LEAST_HELD = 0.9;
const FIVE_NODE_GRAPHS = ['lastfm-asia', 'email-Enron'];
const REWIRED_GRAPHS = ['email-Enron', 'musae-github', 'wiki-Vote.directed'];

/**
 * Expected counts and ratios from crawls of a tenth of the accounts, against those from exact degrees. The error
 * is judged over all graphs together, and the intervals on each.
 */
export async function* judgeCrawls(options: Options): AsyncGenerator<Result> {
  const errors: number[] = [];
  for (const name of chosen([...UNDIRECTED, ...DIRECTED], options)) {
    const graph = await loadGraph(options, name);
    if (isDigraph(graph)) yield judge(`${name}, triads`, graph, [3], options);
    else {
      const result = judge(`${name}, k 3 and 4`, graph, [3, 4], options);
      errors.push(...result.errors);
      yield result;
    }
    if (FIVE_NODE_GRAPHS.includes(name)) yield judge(`${name}, k 5`, graph, [5], options);
    if (REWIRED_GRAPHS.includes(name)) yield judgeRewired(`${name}, rewired`, rewire(graph, 0), options);
  }
  if (errors.length === 0) return;
  const error = median(errors);
  yield {
    label: 'all graphs, k 3 and 4',
    figures: `median error ${percent(error)}`,
    passes: error <= MOST_MEDIAN_ERROR,
  };
}

function crawls(graph: Graph, sizes: number[], options: Options): (readonly PatternEstimate[])[] {
  return Array.from({ length: options.runs }, (_, run) =>
    patternsOf(crawlTenth(graph, sizes, run + 1, options)),
  );
}

function judge(
  label: string,
  graph: Graph,
  sizes: number[],
  options: Options,
): Result & { errors: number[] } {
  const exact = patternsOf(exactDocument(graph, sizes));
  const runs = crawls(graph, sizes, options);
  // An expected count that a crawl withholds counts as wholly wrong.
  const errors = exact.flatMap(({ expected }, index) =>
    expected && expected >= LEAST_COUNT
      ? [runs.map((run) => Math.abs((run[index].expected ?? 0) / expected - 1))]
      : [],
  );
  const ratios = exact.flatMap(({ ratio }, index) =>
    ratio ? runs.map((run) => ({ own: run[index], ratio })) : [],
  );
  const held = ratios.flatMap(({ own, ratio }) => (own.ratioReliable ? holds(own.ratioInterval, ratio) : []));
  const expectedHeld = exact.flatMap(({ expected }, index) =>
    runs
      .map((run) => figureOf(run[index], 'expected'))
      .flatMap((figure) => (expected && isReliable(figure) ? holds(figure.interval, expected) : [])),
  );
  const error = median(errors.flat());
  const worst = Math.max(...errors.map(median));
  return {
    label,
    errors: errors.flat(),
    figures: `median error ${percent(error)} (worst pattern ${percent(worst)}), and ${percent(mean(expectedHeld))} of reliable intervals hold; ${percent(held.length / ratios.length)} of ratios are reliable, and ${percent(mean(held))} of those hold`,
    passes: mean(expectedHeld) >= LEAST_HELD && mean(held) >= LEAST_HELD,
  };
}

function judgeRewired(label: string, graph: Graph, options: Options): Result {
  const gaps = crawls(graph, isDigraph(graph) ? [3] : [3, 4], options)
    .flat()
    .filter(({ ratioReliable }) => ratioReliable)
    .map(({ ratio }) => Math.abs((ratio ?? 0) - 1));
  return {
    label,
    figures: `the median reliable ratio is ${percent(median(gaps))} from 1`,
    passes: median(gaps) <= MOST_MEDIAN_ERROR,
  };
}
