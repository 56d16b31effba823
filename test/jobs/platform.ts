import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { onTestFinished } from 'vitest';
import { socialGraph } from '../../src/graph/generate.js';
import { type Graph, neighborsOf } from '../../src/graph/graph.js';
import { Random } from '../../src/graph/random.js';

export const GRAPH = socialGraph({ nodes: 1500, meanDegree: 8, seed: 1 });

export function drawFrom(graph: Graph, seed: number, size: number): string[] {
  const random = new Random(seed);
  return Array.from({ length: size }, () => String(random.below(graph.nodeCount)));
}

export interface PageRequest {
  readonly account: string;
  readonly offset: number;
}

type Reply = { status: number; headers?: Record<string, string> } | undefined;

export interface Platform {
  readonly url: string;
  /** For lists. Draws are neither noted nor intercepted. */
  readonly requests: PageRequest[];
  /** Runs before each reply. It may hold the reply back, or give another in its place. */
  intercept: (request: PageRequest) => Reply | Promise<Reply>;
  repeats(): number;
  close(): void;
  /** Holds back the replies that match until the function it gives is called. */
  hold(matches: (request: PageRequest) => boolean): () => void;
}

/** A server of the plain protocol whose every reply a test can hold or replace, to stop a job at a chosen spot. */
export async function servePlatform(graph: Graph): Promise<Platform> {
  const server = createServer(async (incoming, response) => {
    const url = new URL(incoming.url as string, platform.url);
    if (url.pathname === '/nodes') {
      const nodes = drawFrom(
        graph,
        Number(url.searchParams.get('seed')),
        Number(url.searchParams.get('sample')),
      );
      return void response.end(JSON.stringify({ nodes, total: graph.nodeCount }));
    }
    const request = { account: url.pathname.split('/')[2], offset: Number(url.searchParams.get('cursor')) };
    platform.requests.push(request);
    const exists = Number(request.account) < graph.nodeCount;
    const { status = exists ? 200 : 404, headers = {} } = (await platform.intercept(request)) ?? {};
    response.writeHead(status, { 'content-type': 'application/json', ...headers });
    if (status !== 200) return void response.end('{}');
    const list = neighborsOf(graph, Number(request.account));
    const end = request.offset + Number(url.searchParams.get('limit'));
    const next = end < list.length ? String(end) : null;
    response.end(JSON.stringify({ neighbors: [...list.subarray(request.offset, end)], next }));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const platform: Platform = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
    requests: [],
    intercept: () => undefined,
    repeats: () =>
      platform.requests.length - new Set(platform.requests.map((page) => JSON.stringify(page))).size,
    hold(matches) {
      let release = () => {};
      const released = new Promise<undefined>((resolve) => {
        release = () => resolve(undefined);
      });
      platform.intercept = (request) => (matches(request) ? released : undefined);
      return release;
    },
  };
  return platform;
}

/** A platform that is closed when the test ends. */
export async function startPlatform(graph: Graph = GRAPH): Promise<Platform> {
  const platform = await servePlatform(graph);
  onTestFinished(() => platform.close());
  return platform;
}
