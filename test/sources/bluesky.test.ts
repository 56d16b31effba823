import { describe, expect, it } from 'vitest';
import { MUTUAL } from '../../src/graph/lookup.js';
import { memoryLimitStore } from '../../src/sources/limits/memory-store.js';
import { platformOf } from '../../src/sources/platforms/choose.js';
import { caller, friends, inTurn, names, openMock, openSource, setUp, unreadable } from './harness.js';

const type = 'bluesky';
const graph = friends({ ann: ['bo', 'cy'] });
const login = { identifier: 'lab.test', password: 'app-pass-word' };
const loginLimit = { requests: 1, perSeconds: 86_400 };
const callsOf = (mock, method) => mock.seen.filter(({ path }) => path.endsWith(method)).length;

function sessionStore() {
  const values = new Map();
  return {
    values,
    get: async (key) => values.get(key) ?? null,
    put: async (key, value) => void values.set(key, value),
  };
}

describe("the day's last login", () => {
  it('holds up no read, with the login or without', async () => {
    const limitStore = memoryLimitStore();
    const { fetch, listOf, source, settings } = await setUp(
      { type, graph, login, loginLimit },
      { login },
      { limitStore },
    );
    expect(await fetch('bo')).toEqual(listOf(['ann']));
    expect((await source.status()).waiting).toBeNull();
    const anonymous = openSource({ ...settings, login: undefined }, { limitStore });
    expect((await anonymous.source.status()).waiting).toBeNull();
  });

  it('is named as the cause to every job of a process that has no session', async () => {
    const limitStore = memoryLimitStore();
    const { fetch, settings, idOf, mock } = await setUp(
      { type, graph, login, loginLimit },
      { login },
      { limitStore },
    );
    await fetch('bo');
    const { fetchId } = openSource(settings, { limitStore });
    const jobs = [caller({ owner: 'first' }), caller({ owner: 'second' })];
    for (const job of jobs) fetchId(idOf('bo'), job).catch(() => {});
    for (const job of jobs) expect((await job.waitFor('rate-limit')).detail).toMatch(/no more logins/);
    expect(callsOf(mock, 'createSession')).toBe(1);
  });
});

describe('a saved session', () => {
  it('serves the next process and a running one through a refresh, and is stored encrypted', async () => {
    const sessions = sessionStore();
    const expired = new Set();
    const intercept = ({ headers }, serve) =>
      expired.has(headers.authorization) ? { status: 400, body: { error: 'ExpiredToken' } } : serve();
    const { fetch, listOf, settings, idOf, mock } = await setUp(
      { type, graph, login, intercept },
      { login },
      { sessions },
    );
    await fetch('bo');
    expired.add(mock.seen.at(-1).headers.authorization);
    expect(await openSource(settings, { sessions }).fetchId(idOf('cy'))).toEqual(listOf(['ann']));
    expect(await fetch('cy')).toEqual(listOf(['ann']));
    expect([callsOf(mock, 'createSession'), callsOf(mock, 'refreshSession')]).toEqual([1, 1]);
    expect(sessions.values.size).toBe(1);
    expect([...sessions.values].join()).not.toMatch(/access|refresh|pass|lab/);
  });

  it('gives way to one login when the server no longer knows it, or the password has changed', async () => {
    const sessions = sessionStore();
    const first = await setUp({ type, graph, login }, { login }, { sessions });
    await first.fetch('bo');
    await first.mock.close();
    for (const next of [login, { ...login, password: 'another' }]) {
      const mock = await openMock({ type, graph, login: next, port: Number(new URL(first.mock.url).port) });
      const { fetchId } = openSource({ ...first.settings, login: next }, { sessions });
      expect(await fetchId(first.idOf('bo'))).toEqual(first.listOf(['ann']));
      expect(callsOf(mock, 'createSession')).toBe(1);
      await mock.close();
    }
  });
});

it('reads a small account in three requests where every page has a cursor, and within one page', async () => {
  const { source, idOf, mock, listOf } = await setUp({ type, graph, variant: 'bluesky-2025' });
  const pages = { read: async () => [], append: async () => {} };
  const { lookup } = await source.fetchList(idOf('ann'), pages, caller(), { maxPages: 1 });
  expect(lookup).toEqual(listOf(['bo', 'cy']));
  expect(mock.stats().requests).toBe(3);
});

it('finds no edge across a block or to an account that is taken down, by lists or by pair tests', async () => {
  const fans = names('n', 20);
  const options = { type, graph: friends({ ann: fans }), blockRate: 0.3, suspendedAccounts: ['n0'] };
  const { fetch, source, idOf, mock } = await setUp(options);
  const { neighbors } = await fetch('ann');
  expect(neighbors.length).toBeGreaterThan(8);
  expect(neighbors.length).toBeLessThan(19);
  const others = fans.slice(1).map(idOf).sort();
  const { directions } = await source.answer({ kind: 'links', id: idOf('ann'), others }, caller());
  expect(others.filter((_, i) => directions[i])).toEqual(neighbors);
  expect(await fetch('n0')).toEqual(unreadable('gone'));
  // One list that blocks, and one that is deleted.
  expect(callsOf(mock, 'getList')).toBe(2);
});

it.each([
  ['is deleted', { status: 400, body: { error: 'InvalidRequest', message: 'List not found' } }, MUTUAL],
  [
    'is no longer for moderation',
    { status: 200, body: { list: { purpose: 'app.bsky.graph.defs#curatelist' } } },
    MUTUAL,
  ],
  ['stands', { status: 200, body: { list: { purpose: 'app.bsky.graph.defs#modlist' } } }, 0],
])('heeds a block list as the follow lists do when it %s', async (_, list, direction) => {
  const intercept = ({ path }, serve) => {
    if (path.endsWith('getList')) return list;
    const reply = serve();
    reply.body.relationships[0].blockingByList = 'at://did:plc:owner/app.bsky.graph.list/1';
    return reply;
  };
  const { source, idOf } = await setUp({ type, graph, intercept });
  const { directions } = await source.answer(
    { kind: 'links', id: idOf('ann'), others: [idOf('bo')] },
    caller(),
  );
  expect(directions).toEqual([direction]);
});

it('does not take a pair that a reply leaves out for one with no link', async () => {
  const intercept = inTurn({ status: 200, body: { relationships: [] } });
  const { source, idOf } = await setUp({ type, graph, intercept });
  const { directions } = await source.answer(
    { kind: 'links', id: idOf('ann'), others: [idOf('bo')] },
    caller(),
  );
  expect(directions).toEqual([MUTUAL]);
});

it('asks for the newest follows first', async () => {
  const { fetch, mock } = await setUp({ type, graph }, { edges: 'either' });
  await fetch('ann');
  expect(mock.seen.map(({ query }) => query.get('sort'))).toEqual(['latest', 'latest']);
});

it('advises an app password when a login wants a second factor', async () => {
  const body = { error: 'AuthFactorTokenRequired', message: 'A sign in code has been sent to your email' };
  const { fetch } = await setUp({ type, graph, intercept: () => ({ status: 401, body }) }, { login });
  await expect(fetch('ann')).rejects.toThrow(/use an app password/);
});

it.each([
  ['lab.example.org', { status: 400, json: { error: 'RepoNotFound' } }, ['describeRepo']],
  ['lab.example.org', { status: 200, json: { did: 'did:plc:lab' } }, ['describeRepo', 'createSession']],
  ['lab.bsky.social', null, ['createSession']],
])(
  'with no url, sends the password of %s only where it has an account (%j)',
  async (identifier, reply, methods) => {
    // No request is made: the session's calls are answered here.
    const asked = [];
    const ask = async ({ path, post, read }) => {
      asked.push(/\.(\w+)(\?|$)/.exec(path)[1]);
      const verdict = read(post ? { status: 200, json: { accessJwt: 'a', refreshJwt: 'r' } } : reply);
      if (verdict.kind !== 'answer') throw new Error(verdict.detail);
      return verdict.value;
    };
    const { session } = platformOf({ type, login: { ...login, identifier } });
    const outcome = await session.headers({ ask }, caller()).catch((error) => error.message);
    expect(asked).toEqual(methods);
    expect(outcome).toEqual(
      reply?.status === 400
        ? expect.stringMatching(/set "url" to its own PDS/)
        : { authorization: 'Bearer a' },
    );
  },
);
