import { validate } from '@octokit/graphql-schema';
import { Redis } from 'ioredis';
import { describe, expect, it } from 'vitest';
import { followsFrom } from '../../src/graph/digraph.js';
import { socialGraph } from '../../src/graph/generate.js';
import { MockPlatform } from '../../src/mock/platform.js';
import { requestOf } from '../../src/mock/protocols/messages.js';
import { memoryLimitStore } from '../../src/sources/limits/memory-store.js';
import { globalIdOf } from '../../src/sources/platforms/github/graphql.js';
import { FIELDS } from '../../src/sources/platforms/github/user.js';
import { explainStart } from '../../src/sources/start-faults.js';
import { skipRedis, startRedis } from '../support/redis.js';
import {
  caller,
  closeLater,
  follows,
  friends,
  HTML,
  inTurn,
  names,
  openMock,
  openSource,
  pageLog,
  setUp,
  unreadable,
  until,
} from './harness.js';

const type = 'github';
const token = 'a-token';
const FANS = names('n', 40);
const star = friends({ ann: FANS });
const queriesOf = (mock) => mock.seen.filter(({ path }) => path === '/graphql');
const onGraphql = (intercept) => (request, serve) =>
  request.path === '/graphql' ? intercept(request, serve) : serve();

/** As a job does: all at once, on one signal. */
function fetchAll(fetch, labels, context = caller()) {
  return Promise.all(labels.map((label) => fetch(label, context)));
}

describe('REST', () => {
  it('names its version, and takes a 404 without a body as no follow', async () => {
    const fans = Object.fromEntries(names('f', 40).map((fan) => [fan, ['me']]));
    const graph = follows({ me: ['f0', 'other'], ...fans });
    const { fetch, listOf, mock } = await setUp({ type, graph }, { pageSize: 3 });
    expect(await fetch('me')).toEqual(listOf(['f0']));
    expect(mock.stats().byStatus[404]).toBe(1);
    expect(mock.seen[0].headers['x-github-api-version']).toBe('2022-11-28');
  });

  it('lists by login on a server that has no lists by number', async () => {
    const intercept = ({ path }, serve) =>
      /^\/user\/\d+\/./.test(path) ? { status: 404, body: {} } : serve();
    const { fetch, listOf } = await setUp({ type, graph: star, goneAccounts: ['n2'], intercept });
    for (const fan of ['n0', 'n1']) expect(await fetch(fan)).toEqual(listOf(['ann']));
    expect(await fetch('n2')).toEqual(unreadable('gone'));
  });

  it('follows a next link that differs only in its scheme', async () => {
    const intercept = (_, serve) => {
      const answer = serve();
      return { ...answer, headers: { link: answer.headers?.link?.replaceAll('http:', 'https:') ?? '' } };
    };
    const { fetch, listOf } = await setUp({ type, graph: star, pageSize: 25, intercept });
    expect(await fetch('ann')).toEqual(listOf(FANS));
  });
});

it('tells that an organisation can be no start', async () => {
  const { source } = await setUp({ type, graph: friends({ ann: ['bo'] }), quirks: true });
  expect(await source.resolve('account2', caller())).toBeNull();
  expect(explainStart('account2', 'gone', await source.status())).toMatch(/Organisations are not part/);
});

describe('GraphQL', () => {
  it.each([
    ['94748738', 'U_kgDOBaXAQg'],
    ['154902135', 'U_kgDOCTuedw'],
  ])('names account %s as GitHub does', (number, id) => {
    expect(globalIdOf(number)).toBe(id);
  });

  it.each(['mutual', 'either'])(
    'gives the %s lists of REST in a fraction of the requests, under one cache key',
    async (edges) => {
      const graph = followsFrom(socialGraph({ nodes: 60, seed: 2 }));
      const options = { type, graph, quirks: true, privateAccounts: ['3'], goneAccounts: ['4'] };
      const { fetch, source, settings, idOf } = await setUp(options, { token, edges, pageSize: 8 });
      const rest = openSource({ ...settings, api: 'rest' });
      const [labels, byRest, byGraphql] = [names('', 60), caller(), caller()];
      const expected = await fetchAll((label, context) => rest.fetchId(idOf(label), context), labels, byRest);
      expect(await fetchAll(fetch, labels, byGraphql)).toEqual(expected);
      expect(expected.slice(3, 5)).toEqual([unreadable('private'), unreadable('gone')]);
      expect(byGraphql.requests).toBeLessThan(byRest.requests / 5);
      expect(source.graphKey()).toBe(rest.source.graphKey());
    },
  );

  it('spends one point a query, and counts fifty accounts in one', async () => {
    const fans = names('n', 120);
    const rateLimit = { requests: 5000, perSeconds: 3600 };
    const points = [];
    const intercept = (_, serve) => {
      const answer = serve();
      points.push(answer.points);
      return answer;
    };
    const { fetch, source, idOf } = await setUp(
      { type, graph: friends({ ann: fans }), rateLimit, intercept },
      { token },
    );
    const { counts } = await source.answer({ kind: 'counts', ids: fans.slice(0, 50).map(idOf) }, caller());
    expect(counts).toEqual(Array(50).fill({ following: 1, followers: 1 }));
    await fetchAll(fetch, fans);
    expect(points).toEqual([1, 1, 1, 1]);
  });

  it('makes its queries smaller after a time-out, and blames nobody', async () => {
    const { fetch, listOf, mock } = await setUp(
      { type, graph: star, listMs: 1, queryTimeoutMs: 15 },
      { token },
    );
    expect(await fetchAll(fetch, FANS)).toEqual(FANS.map(() => listOf(['ann'])));
    expect(mock.stats().byStatus[502]).toBeGreaterThanOrEqual(3);
    expect(mock.stats().requests).toBeLessThan(15);
  });

  it('does not keep growing its queries back into time-outs', async () => {
    const fans = names('n', 150);
    const options = { type, graph: friends({ ann: fans }), listMs: 0.01, queryTimeoutMs: 0.125 };
    const { fetch, mock } = await setUp(options, { token });
    await fetchAll(fetch, fans);
    // From 100 lists to the 12 that there is time for takes three halvings, and one try above 12.
    expect(mock.stats().byStatus[502]).toBeLessThanOrEqual(4);
    expect(mock.stats().requests).toBeLessThan(45);
  });

  it.each([
    [{ 'retry-after': '60' }, 'Something went wrong'],
    [{}, 'You have exceeded a secondary rate limit'],
  ])('waits, with REST, at a limit that comes as a 200 with headers %j', async (headers, message) => {
    const intercept = inTurn({ status: 200, headers, body: { errors: [{ message }] } });
    const { fetch, source, mock } = await setUp({ type, graph: star, intercept }, { token });
    const [byQuery, byRest] = [caller(), caller()];
    fetch('ann', byQuery).catch(() => {});
    await until(() => byQuery.waits.some(Boolean) || mock.seen.length > 1);
    expect(mock.seen).toHaveLength(1);
    source.resolve('ann', byRest).catch(() => {});
    for (const job of [byQuery, byRest])
      expect((await job.waitFor('throttled')).forMs).toBeGreaterThan(50_000);
  });

  it("leaves REST its own hour's requests when the points are spent", async () => {
    const limitStore = memoryLimitStore();
    const { fetch, settings, idOf } = await setUp(
      { type, graph: star },
      { token, rateLimit: undefined },
      { limitStore },
    );
    await fetch('n0');
    // The next process finds the record of this one query grown to the whole hour's.
    for (const [name, value] of Object.entries(await limitStore.read()))
      if (name.includes('4900/3600')) await limitStore.raise(name, value + 4899);
    const { source, fetchId } = openSource(settings, { limitStore });
    const context = caller();
    fetchId(idOf('n1'), context).catch(() => {});
    expect((await context.waitFor('rate-limit')).forMs).toBeGreaterThan(3_500_000);
    const other = caller({ owner: 'other', onWait: (wait) => wait?.untilMs && other.abort() });
    expect(await source.resolve('n1', other)).toBe(idOf('n1'));
  });

  it.skipIf(skipRedis)('sends one query at a time among the workers of a Redis, in turns', async () => {
    const server = await startRedis();
    const redis = new Redis(server.url);
    closeLater(() => redis.quit().then(server.stop));
    const { settings, idOf, mock } = await setUp({ type, graph: star, latencyMs: 60 }, { token });
    const work = async (fans) => {
      const { fetchId } = openSource(settings, { redis });
      for (const fan of fans) await fetchId(idOf(fan));
    };
    await Promise.all([work(FANS.slice(0, 3)), work(FANS.slice(3, 6))]);
    const gapsMs = mock.seen.slice(1).map(({ at }, i) => at - mock.seen[i].at);
    expect(gapsMs).toHaveLength(5);
    expect(Math.min(...gapsMs)).toBeGreaterThan(50);
  });

  it("asks only for the fields that rules read, in queries that fit GitHub's published schema", async () => {
    const RULES = { text: { script: true }, date: { from: '2020-01-01' }, number: { from: 1 }, flag: {} };
    const queriesFor = async (fields) => {
      const labels = Object.fromEntries(
        fields.map((field) => [field, { field, ...RULES[FIELDS[field].kind] }]),
      );
      const { fetch, source, mock } = await setUp({ type, graph: star }, { token, labels, pageSize: 30 });
      await Promise.all([fetch('ann'), source.draw(1, caller())]);
      return queriesOf(mock).map(({ body }) => JSON.parse(body).query);
    };
    expect((await queriesFor(['bio'])).join()).toMatch(
      /^(?!.*(company|createdAt)).*nodes\{databaseId login bio\}/,
    );
    const queries = await queriesFor(Object.keys(FIELDS).filter((field) => field !== 'login'));
    expect(queries.flatMap((query) => validate(query))).toEqual([]);
  });

  it('keeps the good parts of a reply, and never a list with a hole in it', async () => {
    const spoil = (type) => (_, serve) => {
      const { body } = serve();
      body.data.a0.following.nodes[0] = null;
      return { status: 200, body: { ...body, errors: [{ type, path: ['a0', 'following', 'nodes', 0] }] } };
    };
    const intercept = inTurn(spoil('RESOURCE_LIMITS_EXCEEDED'), spoil('INTERNAL'));
    const { fetch, listOf, mock } = await setUp({ type, graph: star, intercept }, { token });
    expect(await fetchAll(fetch, FANS)).toEqual(FANS.map(() => listOf(['ann'])));
    expect(queriesOf(mock).map(({ body }) => body.match(/node\(/g).length)).toEqual([40, 1, 1]);
  });

  it.each(['its own part', 'the whole query'])(
    'calls only the account broken that fails %s',
    async (what) => {
      const poison = globalIdOf('500000006');
      const intercept = ({ body }, serve) =>
        what === 'the whole query' && body.includes(poison) ? { status: 502 } : serve();
      const { fetch, listOf } = await setUp(
        { type, graph: star, brokenAccounts: ['n4'], intercept },
        { token },
      );
      const expected = FANS.slice(0, 12).map((fan) =>
        fan === 'n4' ? unreadable('broken') : listOf(['ann']),
      );
      expect(await fetchAll(fetch, FANS.slice(0, 12))).toEqual(expected);
    },
  );

  it('waits for its points, which leaves REST free', async () => {
    const rateLimit = { requests: 1, perSeconds: 3600 };
    const { fetch, settings, idOf } = await setUp({ type, graph: star, rateLimit }, { token });
    await fetch('n0');
    const { fetchId, source } = openSource(settings);
    const context = caller();
    fetchId(idOf('n1'), context).catch(() => {});
    expect((await context.waitFor('throttled')).forMs).toBeGreaterThan(3_500_000);
    expect(await source.resolve('n1', caller())).toBe(idOf('n1'));
  });

  it.each([
    ['has no GraphQL', () => ({ status: 404, body: { message: 'Not Found' } })],
    [
      'knows no such ids',
      () => ({ status: 200, body: { data: { a0: null }, errors: [{ type: 'NOT_FOUND', path: ['a0'] }] } }),
    ],
  ])('gives way to REST on a server that %s', async (_, answer) => {
    const { fetch, listOf } = await setUp(
      { type, graph: star, pageSize: 25, intercept: onGraphql(answer) },
      { token },
    );
    expect(await fetch('ann')).toEqual(listOf(FANS));
  });

  it("waits out a proxy's 404 in the middle of a list", async () => {
    const intercept = inTurn(null, { status: 404, ...HTML }, { status: 404, ...HTML });
    const { fetch, listOf, mock } = await setUp({ type, graph: star, pageSize: 25, intercept }, { token });
    expect(await fetch('ann')).toEqual(listOf(FANS));
    expect(queriesOf(mock)).toHaveLength(mock.seen.length);
  });

  it('calls no account private because a query was shut out', async () => {
    const { fetch } = await setUp(
      { type, graph: star, intercept: inTurn(null, { status: 403, ...HTML }) },
      { token },
    );
    await fetch('n0');
    await expect(fetch('n1')).rejects.toThrow(/api: rest.*HTTP 403/);
  });

  it('pauses the job, with the cause and the way out, when the schema refuses a query', async () => {
    const intercept = (request, serve) => {
      request.body = request.body.replace('login', 'nickname');
      return serve();
    };
    const mock = await openMock({ type, graph: star, intercept });
    const { fetchId } = openSource({ type, url: mock.url, token });
    await expect(fetchId(mock.account('ann').id)).rejects.toThrow(/api: rest.*Cannot query field "nickname"/);
  });

  it.each([
    ['graphql', 'rest'],
    ['rest', 'graphql'],
  ])('finishes a list that was begun by %s through %s', async (before, after) => {
    const { settings, idOf, listOf } = await setUp(
      { type, graph: star },
      { token, pageSize: 10, edges: 'either' },
    );
    const pages = pageLog();
    const context = caller({ onRequest: () => pages.entries.length > 2 && context.abort() });
    await expect(
      openSource({ ...settings, api: before }).fetchId(idOf('ann'), context, pages),
    ).rejects.toThrow('aborted');
    expect(await openSource({ ...settings, api: after }).fetchId(idOf('ann'), caller(), pages)).toEqual(
      listOf(FANS),
    );
  });
});

it.each([
  ['a hundred requests at once', '/users/ann', { latencyMs: 800 }, 100],
  ['900 requests a minute', '/users/ann', {}, 900],
  ['a minute of queries a minute', '/graphql', { latencyMs: 25_000 }, 3],
])("the mock's secondary limits allow %s", (_, path, options, most) => {
  const mock = new MockPlatform({ type, graph: star, secondaryLimits: true, ...options });
  const send = () => mock.receive(path, requestOf(path, { 'user-agent': 'test' })).answer;
  for (let i = 0; i < most; i++) expect(send().status).not.toBe(403);
  expect(send()).toMatchObject({ status: 403, headers: { 'retry-after': '60' } });
});
