import { describe, expect, it } from 'vitest';
import { Crawl } from '../../src/estimation/crawl.js';
import { estimateCrawl } from '../../src/estimation/drive/in-process.js';
import { estimateGraph, randomStart } from '../../src/estimation/local.js';
import { makePlan } from '../../src/estimation/make-plan.js';
import { graphFromEdges } from '../../src/graph/build.js';
import { followsFrom } from '../../src/graph/digraph.js';
import { socialGraph } from '../../src/graph/generate.js';
import { degreeOf, neighborsOf } from '../../src/graph/graph.js';
import { networkUnder } from '../../src/graph/network.js';
import { Network } from '../../src/mock/network.js';
import { MOCK_TYPES } from '../../src/mock/options.js';
import { platformInMemory } from '../../src/rehearsal/platform.js';
import { rehearse } from '../../src/rehearsal/rehearse.js';
import { RehearsalSupplier } from '../../src/rehearsal/supplier.js';
import { caller, pageLog, setUp } from '../sources/harness.js';

const graph = socialGraph({ nodes: 1500, meanDegree: 12, seed: 1 });
const follows = followsFrom(graph);
const byDegree = Array.from({ length: graph.nodeCount }, (_, node) => node).sort(
  (a, b) => degreeOf(graph, b) - degreeOf(graph, a),
);

describe.each(MOCK_TYPES)('a rehearsal as %s', (type) => {
  it('gets each account for the requests that the mock charges over HTTP', async () => {
    const paging = { pageSize: 5, maxPages: 30 };
    const network = new Network({ graph: follows, type });
    const kinds = new Set();
    for (const edges of type === 'plain' ? [undefined] : ['mutual', 'either']) {
      const platform = platformInMemory(type, network, true);
      const { source, idOf } = await setUp({ type, graph: follows, quirks: true }, paging);
      const supplier = new RehearsalSupplier({ platform, ...paging }, edges);
      const context = caller();
      for (const node of [0, 3, 10, 30, 100, 300, 1000, 1499].map((rank) => `${byDegree[rank]}`)) {
        const { lookup } = await source.fetchList(idOf(node), pageLog(), context, { edges, maxPages: 6 });
        const rehearsed = await supplier.lookUp(node, 6);
        expect(supplier.requests, `${edges} ${node}`).toBe(context.requests);
        expect(rehearsed.neighbors?.map(idOf).sort()).toEqual(lookup.neighbors);
        const neighbors = rehearsed.outline?.neighbors.map(idOf);
        const following = rehearsed.outline?.following?.map(idOf).sort();
        expect(rehearsed.outline && { ...rehearsed.outline, following, neighbors }).toEqual(lookup.outline);
        kinds.add(lookup.kind);
      }
    }
    expect(kinds.size).toBe(2);
  });

  it.each([1, 2, 7, 400])(
    'spends a budget of %i to the last request, the same way each time',
    async (requests) => {
      const options = { as: type, k: 4, seed: 2, edges: 'either', pageSize: 10, stop: { requests } } as const;
      const estimates = await rehearse(follows, options);
      expect(estimates.progress.requests).toBe(requests);
      expect(await rehearse(follows, options)).toEqual(estimates);
    },
  );
});

it.each(['plain', 'bluesky', 'github'])('draws as %s at the cost and hit rate of its mock', async (type) => {
  const { source } = await setUp({ type, graph, quirks: true }, { draws: true });
  const platform = platformInMemory(type, new Network({ graph, type }), true);
  const supplier = new RehearsalSupplier({ platform, pageSize: 100, maxPages: 1 }, undefined);
  const context = caller();
  const [served, rehearsed] = [[], []];
  for (let seed = 0; seed < 12; seed++) {
    served.push(...(await source.draw(seed, context)).ids);
    rehearsed.push(...(await supplier.draw(seed)).ids);
  }
  expect(Math.abs(supplier.requests - context.requests)).toBeLessThanOrEqual(2);
  expect(Math.abs(rehearsed.length / served.length - 1)).toBeLessThan(0.3);
});

it('keeps to the given component, though its draws come from the whole graph', async () => {
  const triangle = [0, 1, 2].map((node) => [node, (node + 1) % 3]);
  const star = [4, 5, 6, 7, 8].map((node) => [3, node]);
  const component = Int32Array.of(3, 4, 5, 6, 7, 8);
  const options = { as: 'bluesky', k: 3, seed: 1, component, draws: true, stop: { requests: 400 } } as const;
  const { motifs, draws } = await rehearse(graphFromEdges(10, [...triangle, ...star]), options);
  expect(draws.accounts).toBeGreaterThan(0);
  expect([motifs[0].concentration, motifs[1].count ?? 0]).toEqual([1, 0]);
});

it('walks as the seed does without a platform, and pays for nothing else', async () => {
  const options = { k: 4, method: 'wrw', seed: 3, edges: 'mutual', stop: { lookups: 200 } } as const;
  const { graph: mutual, nodes: component } = networkUnder(follows, 'mutual');
  const { motifs, progress } = await rehearse(follows, { ...options, as: 'bluesky', component });
  expect(motifs).toEqual(estimateGraph(mutual, options).motifs);
  expect(progress.lookups).toBe(200);

  const plain = await rehearse(graph, { ...options, as: 'plain', pageSize: 1e6 });
  expect([plain.progress.requests, plain.rehearsal.seconds]).toEqual([200, null]);
});

it("tells how long the platform's default limit would take", async () => {
  const { rehearsal } = await rehearse(graph, {
    as: 'bluesky',
    k: 3,
    seed: 1,
    draws: false,
    stop: { requests: 500 },
  });
  expect(rehearsal.seconds / (500 / (2500 / 300))).toBeCloseTo(1, 1);
});

it('stops for precision at the step of a file and of the library, also when restored at a check', async () => {
  const request = { k: 3, method: 'wrw', seed: 1, stop: { relativeError: 0.15 } } as const;
  const { steps } = estimateGraph(graph, request).progress;
  expect((await rehearse(graph, { ...request, as: 'plain' })).progress.steps).toBe(steps);

  const plan = makePlan({ ...request, start: `${randomStart(graph, 1)}` });
  const lookUp = async (id) => ({ kind: 'listed', neighbors: Array.from(neighborsOf(graph, +id), String) });
  const supplier = { concurrency: 4, requestsLeft: Infinity, lookUp };
  const killed = Crawl.start(plan);
  await estimateCrawl(killed, supplier, { stop: { steps } });
  const { head, segment } = killed.checkpoint();
  expect((await estimateCrawl(Crawl.restore(plan, head, [segment]), supplier, request)).progress.steps).toBe(
    steps,
  );
});
