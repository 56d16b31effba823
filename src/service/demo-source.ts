import { createHash } from 'node:crypto';
import type { OfferedSource } from '../api/routes/sources.js';
import { followsFrom } from '../graph/digraph.js';
import { generatedLabels, socialGraph } from '../graph/generate.js';
import { startMock } from '../mock/server.js';
import { labelRulesFor } from '../mock/source-config.js';
import { createSource, type SourceOptions } from '../sources/create.js';

export const DEMO_SOURCE = 'demo';

/** Stored jobs began on these links, so they may never change. Jobs of format 1 saw them without directions. */
const NETWORK = { nodes: 20_000, meanDegree: 12, seed: 1 };
/** Enough for the rarest triad, the cycle, to be measured. */
const DOWNHILL_SHARE = 0.05;
const SETTINGS = {
  type: 'custom',
  edges: 'directed',
  following: '/nodes/{id}/following?limit={limit}&profiles=true',
  followers: '/nodes/{id}/followers?limit={limit}&profiles=true',
  ids: 'neighbors[].id',
  draws: {
    path: '/nodes?sample={limit}&seed={seed}&profiles=true',
    ids: 'nodes[].id',
    total: 'total',
    fair: true,
  },
  paging: { by: 'cursor', param: 'cursor', next: 'next', total: 'total' },
  // Slow enough to watch the error bars close, and quick enough to see a job end.
  rateLimit: { requests: 200, perSeconds: 1 },
} as const;

/** A source for a service that has none: a mock in this process, which serves the same follows every time. */
export async function startDemoSource(options: SourceOptions): Promise<OfferedSource> {
  const graph = followsFrom(socialGraph(NETWORK), 1, DOWNHILL_SHARE);
  const labels = generatedLabels(graph);
  const mock = await startMock({ graph, labels, directed: true, latencyMs: 10 });
  const source = createSource(
    DEMO_SOURCE,
    { ...SETTINGS, url: mock.url, labels: labelRulesFor('plain', labels) },
    options,
  );
  const accounts = `${NETWORK.nodes.toLocaleString('en')} generated accounts, built in`;
  const digest = createHash('sha256').update(graph.offsets).update(graph.targets).digest('hex').slice(0, 16);
  return {
    name: DEMO_SOURCE,
    paging: source.paging,
    edges: source.edges,
    labelsKey: source.labelsKey,
    draw: source.draw,
    // The mock's port changes at every start, so the graph itself keys the cache.
    graphKey: (edges) => (edges === 'mutual' ? `${digest} mutual` : digest),
    suggestedStart: '0',
    async status(edges) {
      const status = await source.status(edges);
      return { ...status, graph: status.graph.replace('all accounts', accounts) };
    },
    resolve: (handle, context) => source.resolve(handle, context),
    fetchList: (id, pages, context, request) => source.fetchList(id, pages, context, request),
    answer: (query, context) => source.answer(query, context),
    close: () => source.close().finally(() => mock.close()),
  };
}
