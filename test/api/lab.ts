import { socialGraph } from '../../src/graph/generate.js';
import { startMock } from '../../src/mock/server.js';

export const LAB_GRAPH = socialGraph({ nodes: 3000, seed: 1 });

/** For a service with no worker, which never asks its sources. */
export const IDLE_SOURCES = {
  lab: {
    type: 'plain',
    url: 'http://127.0.0.1:1',
    token: 'lab-token',
    rateLimit: { requests: 50, perSeconds: 1 },
  },
} as const;

/** A mock, and the settings of a source that reads any of its lists in one request. */
export async function startLab(options = {}) {
  const mock = await startMock({ graph: LAB_GRAPH, pageSize: LAB_GRAPH.nodeCount, ...options });
  return { ...mock, source: { type: 'plain', url: mock.url, pageSize: LAB_GRAPH.nodeCount } as const };
}

export type Lab = Awaited<ReturnType<typeof startLab>>;
