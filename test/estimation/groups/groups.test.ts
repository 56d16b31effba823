import { describe, expect, test } from 'vitest';
import { exactDocument } from '../../../src/cli/exact-document.js';
import { computeEstimates } from '../../../src/estimation/compute/compute.js';
import { accountWeights } from '../../../src/estimation/compute/groups/weights.js';
import { Crawl } from '../../../src/estimation/crawl.js';
import { makePlan } from '../../../src/estimation/make-plan.js';
import { graphFromEdges } from '../../../src/graph/build.js';
import { digraphFromArcs } from '../../../src/graph/digraph.js';
import { socialGraph } from '../../../src/graph/generate.js';
import { degreeOf, neighborsOf } from '../../../src/graph/graph.js';
import { Random } from '../../../src/graph/random.js';
import { platformOf } from '../directed.js';
import { finish, networkOf } from '../network.js';
import { figuresIn } from '../report/figures.js';

const range = (length: number) => Array.from({ length }, (_, i) => i);
const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
const tableOf = (nodes: number[], labelOf) => ({
  ids: nodes.map(String),
  columns: { kind: nodes.map(labelOf) },
});
const groupFigures = (document) => [...figuresIn(document)].filter(([key]) => key.startsWith('group'));

const social = socialGraph({ nodes: 1500, seed: 2 });
const nodes = range(social.nodeCount);
const random = new Random(1);
// A label that follows the degree, so that a wrong weight shows. Small accounts follow larger ones more than back.
const kinds = nodes.map((node) =>
  random.next() < 0.15 ? null : random.next() < 4 / degreeOf(social, node) ? 'new' : 'old',
);
const arcs = nodes.flatMap((a) =>
  [...neighborsOf(social, a)].flatMap((b) =>
    degreeOf(social, a) <= degreeOf(social, b) || random.next() < 0.3 ? [a, b] : [],
  ),
);
const graph = digraphFromArcs(social.nodeCount, Int32Array.from(arcs));
const largest = Math.max(...nodes.map((node) => degreeOf(graph, node)));
const table = tableOf(nodes, (node) => kinds[node]);
const truths = new Map(groupFigures(exactDocument(graph, [], 'directed', table)));

function crawl(request, lookups: number, network = platformOf(graph, () => false)) {
  const started = Crawl.start(makePlan({ start: '7', k: 3, seed: 1, edges: 'directed', ...request }));
  finish(started, network, { lookups });
  return started;
}
const lookedUp = (each: Crawl) =>
  [...each.nodes()].filter(({ isLookedUp }) => isLookedUp).map(({ id }) => Number(id));

describe('exact groups', () => {
  const path = [
    [0, 1],
    [1, 2],
    [2, 3],
    [3, 4],
  ];
  const labels = tableOf(range(5), (node) => ['10', '10', '9', '9', null][node]);

  test('count a link half each way, and a missing label as a value of its own', () => {
    const [{ values, mixing, assortativity }] = exactDocument(
      graphFromEdges(5, path),
      [],
      undefined,
      labels,
    ).groups;
    expect(values).toMatchObject([
      { value: '9', share: 0.4, size: 2, meanDegree: 2 },
      { value: '10', share: 0.4, size: 2, meanDegree: 1.5 },
      { value: null, share: 0.2, size: 1, meanDegree: 1 },
    ]);
    expect(mixing.map(({ share }) => 8 * share)).toEqual([2, 1, 1, 1, 2, 0, 1, 0, 0]);
    expect(assortativity).toBeCloseTo((4 / 8 - 26 / 64) / (1 - 26 / 64), 12);
  });

  test('keep the direction of follows', () => {
    const follows = digraphFromArcs(5, Int32Array.from(path.flat()));
    const [{ mixing, assortativity }] = exactDocument(follows, [], 'directed', labels).groups;
    expect(mixing.map(({ share }) => 4 * share)).toEqual([1, 0, 1, 1, 1, 0, 0, 0, 0]);
    expect(assortativity).toBeCloseTo((2 / 4 - 6 / 16) / (1 - 6 / 16), 12);
  });

  test('are what a whole crawl gives', () => {
    const figures = groupFigures(computeEstimates(crawl({}, 1e5).evidence(table)));
    expect(figures.map(([key]) => key)).toEqual([...truths.keys()]);
    for (const [key, figure] of figures)
      expect(figure).toMatchObject({ status: 'exact', value: expect.closeTo(truths.get(key).value, 8) });
  });
});

describe.each(['wrw-plus', 'wrw'])('over crawls of a third of the accounts by %s', (method) => {
  const tables = {
    'every account': () => table,
    'the looked-up accounts': (each: Crawl) => tableOf(lookedUp(each), (node) => kinds[node]),
  };
  let crawls: Crawl[];

  test.each(Object.keys(tables))('with labels of %s, the means are true and the intervals hold', (which) => {
    crawls ??= range(10).map((seed) => crawl({ method, seed }, 500));
    const runs = crawls.map(
      (each) => new Map(groupFigures(computeEstimates(each.evidence(tables[which](each))))),
    );
    const held = [];
    for (const [key, { value: truth }] of truths) {
      const figures = runs.map((run) => run.get(key));
      const error = mean(figures.map(({ value }) => value)) - truth;
      const allowed = key.includes('assortativity')
        ? 0.03
        : 0.1 * truth + (key.includes('mixing') ? 0.005 : 0);
      expect(Math.abs(error), key).toBeLessThan(allowed);
      held.push(...figures.map(({ interval }) => Number(interval?.[0] <= truth && truth <= interval?.[1])));
    }
    expect(mean(held)).toBeGreaterThan(0.88);
  });

  test('the sampling weights give the mean of any column', () => {
    crawls ??= range(10).map((seed) => crawl({ method, seed }, 500));
    const means = crawls.map((each) => {
      const order = lookedUp(each);
      return accountWeights(each.evidence()).reduce(
        (sum, weight, i) => sum + weight * degreeOf(graph, order[i]),
        0,
      );
    });
    expect(mean(means) / ((2 * graph.edgeCount) / graph.nodeCount)).toBeCloseTo(1, 1);
  });
});

test('an account that was not looked up is not taken for one with no label', () => {
  const each = crawl({}, 400);
  const read = new Set(lookedUp(each));
  const labelOf = (node: number) => kinds[node] ?? 'old';
  const groupsOf = (labels) => computeEstimates(each.evidence(labels)).groups;
  const ofLookups = groupsOf(tableOf([...read], labelOf));
  expect(ofLookups[0].values.map(({ value }) => value)).toEqual(['new', 'old']);
  expect(groupsOf(tableOf(nodes, (node) => (read.has(node) ? labelOf(node) : null)))).toEqual(ofLookups);
  expect(groupsOf(tableOf(nodes, (node) => (read.has(node) || node % 2 ? labelOf(node) : null)))).toEqual(
    ofLookups,
  );
});

test.each([
  ['a celebrity', platformOf(graph, (node) => degreeOf(graph, node) === largest), 'directed'],
  ['private accounts', networkOf(graph, (node) => node % 10 === 0), undefined],
])('a whole crawl around %s comes close, and is not exact', (_, network, edges) => {
  const own = new Map(groupFigures(exactDocument(edges ? graph : social, [], edges, table)));
  for (const [key, figure] of groupFigures(
    computeEstimates(crawl({ edges }, 1e5, network).evidence(table)),
  )) {
    const truth = own.get(key).value;
    expect(figure.status, key).not.toBe('exact');
    expect(Math.abs(figure.value - truth), key).toBeLessThan(0.05 * Math.abs(truth) + 0.01);
  }
});

test.each(['wrw-plus', 'wrw'])('labels change no other estimate of %s', (method) => {
  const each = crawl({ method, k: [3, 4] }, 200);
  const { groups, basis, ...rest } = computeEstimates(each.evidence(table));
  expect(groups).toHaveLength(1);
  expect({ ...computeEstimates(each.evidence()), basis }).toEqual({ ...rest, basis });
});
