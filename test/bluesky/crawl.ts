// Crawls Bluesky's own server, run locally, and compares what is found with what was seeded.
import assert from 'node:assert/strict';
import { call, post, waitFor } from '../../bench/service/client.js';
import { checkSource } from '../../src/sources/check.js';
import { assemble } from '../../src/sources/create.js';
import { memoryLimitStore } from '../../src/sources/limits/memory-store.js';
import { NO_PAGES } from '../../src/sources/platform-source.js';
import { SavedTokens } from '../../src/sources/platforms/bluesky/saved-tokens.js';
import { BlueskySession } from '../../src/sources/platforms/bluesky/session.js';
import { platformOf } from '../../src/sources/platforms/choose.js';
import { SourceRefusedError } from '../../src/sources/source.js';
import { startRedis } from '../support/redis.js';
import { startTestService } from '../support/service.js';
import { checkCelebrities, checkQueries, checkTriads } from './directed.js';
import { checkDraws, checkLabels } from './drawn.js';
import { type LocalBluesky, withBluesky } from './network.js';
import { expectedGraph, HUB, POPULATION } from './population.js';
import { type Config, context, logger, withSource } from './source.js';

function checkLists({ dids }: LocalBluesky, config: Config): Promise<void> {
  const { edges = 'mutual', honorOptOut = true, pageSize = 100, login } = config;
  const expected = expectedGraph(edges, honorOptOut);
  return withSource(config, async (source) => {
    for (const name of POPULATION.accounts) {
      const neighbors = expected.get(name)?.map((other) => dids[other]);
      const reason = POPULATION.optedOut.includes(name) ? 'opted-out' : 'gone';
      const { lookup } = await source.fetchList(dids[name], NO_PAGES, context);
      assert.deepEqual(
        lookup.kind === 'listed' ? { kind: 'listed', neighbors: lookup.neighbors } : lookup,
        neighbors ? { kind: 'listed', neighbors: neighbors.sort() } : { kind: 'unreadable', reason },
        `The list of ${name} is not what was seeded.`,
      );
    }
    const how = JSON.stringify({ edges, pageSize, honorOptOut, login: login !== undefined });
    console.log(`ok  all ${POPULATION.accounts.length} lists in ${context.requests} requests, with ${how}`);
  });
}

function checkHandles({ dids }: LocalBluesky, config: Config): Promise<void> {
  return withSource(config, async (source) => {
    for (const typed of [`@${HUB.toUpperCase()}.Test`, `https://bsky.app/profile/${HUB}.test`, dids[HUB]]) {
      assert.equal(await source.resolve(typed, context), dids[HUB]);
    }
    assert.equal(await source.resolve('nobody.test', context), null);
    const { lookup } = await source.fetchList(platformOf(config).nobody as string, NO_PAGES, context);
    assert.deepEqual(lookup, { kind: 'unreadable', reason: 'gone' });
    context.requests = 0;
    await source.fetchList(dids[HUB], NO_PAGES, context);
    // The members of the list that stands are not among the hub's follows, so no pair test names it.
    const named = POPULATION.blockLists.filter(({ state }) => state !== 'standing');
    assert.equal(context.requests, 2 + named.length, 'Each block list is asked after once.');
    context.requests = 0;
    await source.fetchList(dids[HUB], NO_PAGES, context);
    assert.equal(context.requests, 2, "The hub's followers should not be paged through.");
    console.log(
      "ok  handles resolve, and the hub's mutual follows take 2 requests once its block lists are known",
    );
  });
}

async function checkJob({ dids }: LocalBluesky, config: Config, redisUrl: string): Promise<void> {
  const graph = expectedGraph(config.edges ?? 'mutual', true);
  const component = new Set([HUB]);
  for (const name of component) for (const other of graph.get(name) ?? []) component.add(other);
  const line = (ids: string[]): string => ids.sort().join(' ');
  const seeded = new Set([...component].flatMap((a) => graph.get(a)?.map((b) => line([dids[a], dids[b]]))));

  const service = await startTestService({ sources: { lab: config } }, { redisUrl, dataDir: undefined });
  try {
    const id = await post(service, { start: `@${HUB}.test`, stop: { lookups: 1000 } });
    await waitFor(service, id);
    const exported = await (await fetch(`${service.url}/v1/jobs/${id}/edges`)).text();
    const found = exported.trimEnd().split('\n');
    assert.deepEqual(found.map((edge) => line(edge.split(' '))).sort(), [...seeded].sort());
    const { progress } = await call(service, `/${id}`);
    console.log(
      `ok  a job finds exactly the ${found.length} ${config.edges} edges of ${progress.lookups} accounts`,
    );
  } finally {
    await service.close();
  }
}

async function checkSessions(
  { dids, pds }: LocalBluesky,
  config: Config & Pick<Required<Config>, 'login'>,
): Promise<void> {
  const values = new Map<string, Uint8Array>();
  const sessions = {
    get: async (key: string) => values.get(key) ?? null,
    put: async (key: string, value: Uint8Array) => void values.set(key, value),
  };
  const requestsOfNewProcess = async (): Promise<number> => {
    await withSource(
      config,
      (source) => source.answer({ kind: 'counts', ids: [dids[HUB]] }, context),
      sessions,
    );
    return context.requests;
  };
  assert.deepEqual([await requestsOfNewProcess(), await requestsOfNewProcess()], [2, 1]);
  const saved = new SavedTokens(sessions, pds, config.login);
  const { accessJwt = '', refreshJwt = '' } = (await saved.read()) ?? {};
  await saved.write({ accessJwt: `${accessJwt}x`, refreshJwt });
  // The refused request, a refresh and the request again. A login would make a fourth.
  assert.deepEqual([await requestsOfNewProcess(), await requestsOfNewProcess()], [3, 1]);
  console.log('ok  a saved session serves the next process, and is refreshed without a login');
}

const [installation] = process.argv.slice(2);
if (!installation)
  throw new Error(
    'Name the folder where @atproto/dev-env is installed. See docs/maintainers/platform-trials.md.',
  );
const redis = await startRedis({ appendOnly: true });
console.log(`Seeding ${POPULATION.accounts.length} accounts and ${POPULATION.follows.length} follows.`);
await withBluesky(installation, redis.url, async (bluesky) => {
  const config: Config = {
    type: 'bluesky',
    url: bluesky.appView,
    rateLimit: { requests: 200, perSeconds: 1 },
  };
  await checkHandles(bluesky, config);
  for (const edges of ['mutual', 'either'] as const) {
    for (const pageSize of [100, 3]) await checkLists(bluesky, { ...config, edges, pageSize });
    await checkJob(bluesky, { ...config, edges }, redis.url);
  }
  await checkLists(bluesky, { ...config, honorOptOut: false });
  await checkQueries(bluesky, config);
  await checkTriads(config);
  await checkCelebrities(bluesky, config);
  await checkLabels(bluesky, config);
  await checkDraws(bluesky, config);

  const login = { identifier: 'user20.test', password: POPULATION.password };
  await checkLists(bluesky, { ...config, url: bluesky.pds, login });
  await checkQueries(bluesky, { ...config, url: bluesky.pds, login });
  await checkSessions(bluesky, { ...config, url: bluesky.pds, login });
  await withSource({ ...config, url: bluesky.pds, login: { ...login, password: 'wrong' } }, (source) =>
    assert.rejects(source.fetchList(bluesky.dids[HUB], NO_PAGES, context), SourceRefusedError),
  );
  console.log('ok  a wrong password is told from a missing account');

  const assumed = (identifier: string): Promise<unknown> => {
    const options = { saved: undefined, isHostAssumed: true };
    const session = new BlueskySession('/xrpc', { ...login, identifier }, options);
    const { client } = assemble(
      'bluesky',
      { ...config, url: bluesky.pds },
      { limitStore: memoryLimitStore(), logger },
    );
    return session.headers(client, context).finally(() => client.close());
  };
  await assumed(login.identifier);
  await assert.rejects(assumed('elsewhere.test'), /its password was not sent/);
  console.log('ok  a PDS is asked whether it hosts a login before it is sent the password');

  const options = {
    start: `${HUB}.test`,
    lookups: 1000,
    maxRequests: 25,
    contact: 'lab@example.org',
    logger,
  };
  const { findings } = await checkSource('bluesky', config, options);
  assert.deepEqual(
    findings.map(({ result }) => result),
    ['ok', 'ok', 'ok'],
  );
  console.log('ok  waddle check finds nothing wrong');
}).finally(() => redis.stop());
