import { mkdtemp, readdir, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { METHODS } from '../../src/estimation/methods.js';
import { socialGraph } from '../../src/graph/generate.js';
import { neighborsOf } from '../../src/graph/graph.js';
import { MOCK_TYPES } from '../../src/mock/options.js';
import { clientOf } from '../api/client.js';
import { startTestService } from '../support/service.js';
import { closeLater, follows, friends, openMock } from './harness.js';

/** A social graph in which some follows are not returned, and some accounts follow themselves. */
function directedGraph() {
  const graph = socialGraph({ nodes: 500, meanDegree: 8 });
  const lists = {};
  for (let node = 0; node < graph.nodeCount; node++) {
    const followed = [...neighborsOf(graph, node)].filter((other) => (3 * node + other) % 7 !== 0);
    lists[node] = [...followed, ...(node % 10 === 0 ? [node] : [])].map(String);
  }
  return follows(lists);
}

const GRAPH = directedGraph();
/** Lists that were mostly remote would only take more pages. */
const localShares = Object.fromEntries(Array.from({ length: GRAPH.nodeCount }, (_, node) => [node, 0.95]));
const NETWORK = {
  graph: GRAPH,
  quirks: true,
  privateAccounts: ['3', '20'],
  goneAccounts: ['6'],
};

const networkAs = (type) => ({ ...NETWORK, type, ...(type === 'mastodon' && { localShares }) });

async function serve(sources, options = {}) {
  const service = await startTestService({ sources }, options);
  let closed: Promise<void> | undefined;
  const close = () => {
    closed ??= service.close();
    return closed;
  };
  closeLater(close);
  return { ...clientOf(service.url), close };
}

function sourceOf(type, mock, settings = {}) {
  const route = type === 'github' ? { api: 'rest', draws: false } : {};
  return { type, url: mock.url, pageSize: 20, rateLimit: [], retryDelayMs: 2, ...route, ...settings };
}

/** One job a method, all at once. */
function startJobs(api, source, mock) {
  const job = { source, start: mock.account('0').handle, stop: { lookups: 160 } };
  return Promise.all(METHODS.map(({ name }) => api.create({ ...job, method: name })));
}

function resultsOf(api, jobs) {
  const resultOf = async ({ id }) => {
    const { state, error } = await api.until(id, (job) => !['queued', 'running'].includes(job.state));
    expect({ state, error }).toEqual({ state: 'completed', error: null });
    const { motifs, network, warnings, progress } = (await api.get(`/v1/jobs/${id}/estimates`)).json;
    return { motifs, network, warnings, ...progress, requests: undefined, cacheHits: undefined };
  };
  return Promise.all(jobs.map(resultOf));
}

/** An `intercept` that strikes the requests with these numbers. */
function atRequests(numbers, strike) {
  let count = 0;
  return (_, serve) => (numbers.includes(++count) && strike()) || serve();
}

/** Each gives the options of a mock that suffers it, and says how to see that it struck. */
const FAULTS = {
  'errors, cut connections and garbled replies': {
    options: () => ({ errorRate: 0.2, jitterMs: 5 }),
    struck: ({ byStatus }) => byStatus[0] > 0 && byStatus[500] > 0,
  },
  'a throttle, and another on its first retry': {
    options: () => ({
      intercept: atRequests([2, 3], () => ({ status: 429, headers: { 'retry-after': '1' } })),
    }),
    struck: ({ byStatus }) => byStatus[429] === 2,
  },
  'a quota that runs out, and an unannounced one on later pages': {
    options: () => ({
      rateLimit: { requests: 150, perSeconds: 1 },
      pagingLimit: { requests: 8, perSeconds: 1 },
    }),
    struck: ({ throttled }) => throttled > 0,
  },
  outages: {
    options: (self) => ({ intercept: atRequests([5, 40], () => self().setOutage('error', 0.5)) }),
    struck: ({ byStatus }) => byStatus[503] > 0,
  },
  'short pages in another order': {
    options: () => ({ pageSize: 7, seed: 2 }),
    struck: ({ requests }, clean) => requests > clean.requests,
  },
};

describe.concurrent.each(MOCK_TYPES)("a seeded job's estimates on %s", (type) => {
  const mocks = {};
  let api: Awaited<ReturnType<typeof serve>>;
  let clean: unknown[];
  const nameOf = (fault) => `faulty${Object.keys(FAULTS).indexOf(fault)}`;

  beforeAll(async () => {
    mocks.clean = await openMock(networkAs(type));
    for (const [fault, { options }] of Object.entries(FAULTS)) {
      mocks[nameOf(fault)] = await openMock({ ...networkAs(type), ...options(() => mocks[nameOf(fault)]) });
    }
    api = await serve(
      Object.fromEntries(Object.keys(mocks).map((name) => [name, sourceOf(type, mocks[name])])),
    );
    clean = await resultsOf(api, await startJobs(api, 'clean', mocks.clean));
    for (const { motifs } of clean) expect(motifs[0].concentration).toBeGreaterThan(0.5);
    expect(mocks.clean.stats().repeats).toBe(0);
  });

  it.each(Object.keys(FAULTS))("equal a clean run's after %s", async (fault) => {
    const mock = mocks[nameOf(fault)];
    expect(await resultsOf(api, await startJobs(api, nameOf(fault), mock))).toEqual(clean);
    expect(FAULTS[fault].struck(mock.stats(), mocks.clean.stats())).toBe(true);
  });

  it("equal a clean run's after a revoked token is replaced and the job resumed", async () => {
    let count = 0;
    const intercept = ({ headers }, serve) =>
      headers.authorization === 'Bearer old-token' && ++count > 30 ? { status: 401, body: {} } : serve();
    const mock = await openMock({ ...networkAs(type), intercept });
    const dataDir = await mkdtemp(join(tmpdir(), 'waddle-'));
    closeLater(() => rm(dataDir, { recursive: true, force: true }));

    const before = await serve({ lab: sourceOf(type, mock, { token: 'old-token' }) }, { dataDir });
    const jobs = await startJobs(before, 'lab', mock);
    for (const { id } of jobs) {
      const { error } = await before.until(id, (job) => job.state === 'paused');
      expect(error.message).toMatch(/refuses the crawler \(HTTP 401/);
    }
    await before.close();

    const after = await serve({ lab: sourceOf(type, mock, { token: 'new-token' }) }, { dataDir });
    for (const { id } of jobs) await after.post(`/v1/jobs/${id}/resume`);
    expect(await resultsOf(after, jobs)).toEqual(clean);
  });
});

it("a seeded job's estimates through GraphQL equal a clean run's after time-outs, errors and spent points", async () => {
  const type = 'github';
  const faults = {
    listMs: 0.1,
    queryTimeoutMs: 1.5,
    errorRate: 0.1,
    rateLimit: { requests: 60, perSeconds: 1 },
  };
  const [clean, faulty] = [await openMock(networkAs(type)), await openMock({ ...NETWORK, type, ...faults })];
  const settings = { api: 'graphql', token: 'a-token' };
  const api = await serve({
    clean: sourceOf(type, clean, settings),
    faulty: sourceOf(type, faulty, settings),
  });
  const jobs = [await startJobs(api, 'clean', clean), await startJobs(api, 'faulty', faulty)];
  expect(await resultsOf(api, jobs[1])).toEqual(await resultsOf(api, jobs[0]));
  expect(faulty.stats().byStatus[502]).toBeGreaterThan(2);
});

it('logs in to Bluesky once for two runs of the service, and stores no token in the clear', async () => {
  const login = { identifier: 'lab.test', password: 'app-pass-word' };
  const mock = await openMock({
    ...NETWORK,
    type: 'bluesky',
    login,
    loginLimit: { requests: 1, perSeconds: 86_400 },
  });
  const dataDir = await mkdtemp(join(tmpdir(), 'waddle-'));
  closeLater(() => rm(dataDir, { recursive: true, force: true }));
  for (const start of ['0', '1']) {
    const api = await serve({ lab: sourceOf('bluesky', mock, { login }) }, { dataDir });
    await api.complete({ start: mock.account(start).handle, k: 3, stop: { lookups: 10 } });
    await api.close();
  }
  expect(mock.seen.filter(({ path }) => path.endsWith('createSession'))).toHaveLength(1);
  const token = mock.seen.at(-1).headers.authorization.split(' ')[1];
  for (const file of await readdir(dataDir, { recursive: true, withFileTypes: true })) {
    if (file.isFile()) expect((await readFile(join(file.parentPath, file.name))).includes(token)).toBe(false);
  }
});

describe.each(METHODS.map(({ name }) => name))('%s on a platform', (method) => {
  const job = { method, k: 3, stop: { lookups: 250 } };

  it('refuses a start with no list to walk, and invents no edge where a walk is trapped', async () => {
    const graph = friends({ alone: [], ann: ['bo'], cy: ['hidden'], hidden: ['di', 'ed'] });
    const mock = await openMock({ type: 'mastodon', graph, privateAccounts: ['hidden'] });
    const api = await serve({ lab: sourceOf('mastodon', mock) });
    const end = async (start) =>
      api.until(
        (await api.create({ ...job, start })).id,
        ({ state }) => !['queued', 'running'].includes(state),
      );

    for (const [start, cause] of [
      ['alone', /no mutual follows/],
      ['hidden', /private/],
      ['nobody', /no account/],
    ]) {
      expect(await end(start)).toMatchObject({
        state: 'failed',
        error: { message: expect.stringMatching(cause) },
      });
    }
    for (const start of ['ann', 'cy']) {
      const { id, state, progress } = await end(start);
      expect([state, progress.lookups]).toEqual(['completed', 2]);
      const { motifs, warnings, source } = (await api.get(`/v1/jobs/${id}/estimates`)).json;
      expect(motifs.map(({ concentration }) => concentration)).toEqual([null, null]);
      expect(warnings).not.toEqual([]);
      expect(source.graph).toMatch(/^Mutual follows among the local accounts/);
    }
  });

  it('ends with sound numbers when the graph changes under it and lists disagree', async () => {
    const [graph, later] = [1, 2].map((seed) => socialGraph({ nodes: 400, seed }));
    let count = 0;
    const intercept = ({ path }) => ({
      status: 200,
      body: { neighbors: [...neighborsOf(++count < 120 ? graph : later, Number(path.split('/')[2]))] },
    });
    const api = await serve({ lab: sourceOf('plain', await openMock({ graph, intercept })) });
    const { id } = await api.complete(job);
    const [path, triangle] = (await api.get(`/v1/jobs/${id}/estimates`)).json.motifs;
    expect(triangle.concentration).toBeGreaterThan(0);
    expect(triangle.concentration).toBeLessThan(0.3);
    expect(path.concentration + triangle.concentration).toBeCloseTo(1);
  });
});
