import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { IN, MUTUAL, OUT } from '../../src/graph/lookup.js';
import { caller, follows, friends, lopsided, names, pageLog, setUp, unreadable } from './harness.js';

const TYPES = ['bluesky', 'mastodon', 'github'] as const;

async function platform(options, config = {}) {
  const lab = await setUp(options, config);
  const lookUp = async (request, label = 'me') => {
    const context = caller();
    const fetched = await lab.source.fetchList(lab.idOf(label), pageLog(), context, request);
    return { ...fetched, requests: context.requests };
  };
  return { ...lab, lookUp };
}

describe.each(TYPES)('%s', (type) => {
  it('gives directions for the requests of the two lists', async () => {
    const graph = follows({ me: ['idol', 'pal', 'me'], pal: ['me'], fan: ['me'] });
    const { lookUp, idOf } = await platform({ type, graph });
    const { lookup, requests } = await lookUp({ edges: 'directed', maxPages: 5 });
    expect(Object.fromEntries(lookup.neighbors.map((id, i) => [id, lookup.directions[i]]))).toEqual({
      [idOf('idol')]: OUT,
      [idOf('pal')]: MUTUAL,
      [idOf('fan')]: IN,
    });
    expect([requests, lookup.counts]).toEqual([2, undefined]);
    expect((await lookUp({ edges: 'either', maxPages: 5 })).lookup).toEqual(lookup);
  });

  it('tells from one fetch what every other limit would give', async () => {
    const length = fc.integer({ min: 1, max: 40 });
    const property = fc.asyncProperty(length, length, async (following, followers) => {
      const graph = lopsided(following, followers, Math.min(following, followers) >> 1);
      const { lookUp } = await platform({ type, graph, quirks: true }, { pageSize: 4, maxPages: 9 });
      for (const edges of ['mutual', 'either']) {
        const limits = [1, 3, 5, 9];
        const results = await Promise.all(limits.map((maxPages) => lookUp({ edges, maxPages })));
        for (const [i, { lookup, pagesNeeded }] of results.entries()) {
          const isOver = pagesNeeded > limits[i];
          expect(lookup.kind).toBe(isOver ? 'unreadable' : 'listed');
          for (const [j, limit] of limits.entries()) {
            if (pagesNeeded > limit === isOver) expect(results[j].lookup).toEqual(lookup);
          }
        }
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 5, endOnFailure: true });
  });
});

describe('a celebrity', () => {
  it.each([
    // type, rule, following, followers, mutual; whether `following` is whole, the sample, the requests
    ['bluesky', 'either', 55, 900, 55, true, 55, 12],
    ['bluesky', 'either', 3, 900, 3, true, 3, 6],
    ['bluesky', 'either', 400, 900, 400, false, 10, 8],
    ['bluesky', 'mutual', 150, 900, 150, true, 150, 23],
    ['mastodon', 'either', 395, 900, 100, true, undefined, 44],
    ['github', 'either', 55, 900, 55, true, 16, 25],
  ])(
    'on %s under %s, with %i follows and %i followers, is outlined',
    async (type, edges, following, followers, mutual, isWhole, tested, most) => {
      const graph = lopsided(following, followers, mutual);
      const { lookUp, listOf, mock } = await platform({ type, graph }, { pageSize: 10 });
      const { lookup, requests } = await lookUp({ edges, maxPages: 10 });
      const followed = [...names('m', mutual), ...names('s', following - mutual)];
      expect(lookup).toEqual({
        ...unreadable('too-large'),
        outline: {
          counts: { following, followers },
          neighbors: expect.any(Array),
          following: isWhole ? listOf(followed).neighbors : undefined,
          followBack: tested && { tested, found: tested },
          tallies: type === 'mastodon' ? expect.any(Object) : undefined,
        },
      });
      const linked =
        edges === 'mutual' ? names('m', mutual) : [...followed, ...names('f', followers - mutual)];
      expect(listOf(linked).neighbors).toEqual(expect.arrayContaining(lookup.outline.neighbors));
      expect(lookup.outline.neighbors.length).toBeGreaterThanOrEqual(10);
      expect(requests).toBeLessThanOrEqual(most);
      expect(mock.seen.filter(({ path }) => /followers$/i.test(path)).length).toBeLessThanOrEqual(3);
    },
  );

  it('has the share of its follows that are returned measured by the sample', async () => {
    const { lookUp } = await platform({ type: 'bluesky', graph: lopsided(1500, 3000, 450) });
    const { followBack } = (await lookUp({ edges: 'either', maxPages: 20 })).lookup.outline;
    expect(followBack.tested).toBe(120);
    expect(Math.abs(followBack.found / 120 - 0.3)).toBeLessThan(0.1);
  });

  it('stays one when its pair tests fail', async () => {
    const graph = lopsided(50, 900, 20);
    const intercept = ({ path, query }, serve) =>
      path.endsWith('Relationships') && query.getAll('others').length > 1 ? { status: 500 } : serve();
    const { source, idOf } = await platform({ type: 'bluesky', graph, intercept }, { pageSize: 10 });
    const context = caller({ readable: idOf('m1') });
    const { lookup } = await source.fetchList(idOf('me'), pageLog(), context, {
      edges: 'either',
      maxPages: 9,
    });
    expect(lookup).toMatchObject({ reason: 'too-large', outline: { counts: { followers: 900 } } });
    expect(lookup.outline.followBack).toBeUndefined();
  });

  it('is listed under mutual when its shorter list fits', async () => {
    const { lookUp, listOf } = await platform({ type: 'bluesky', graph: lopsided(190, 9000, 120) });
    expect((await lookUp({ edges: 'mutual', maxPages: 2 })).lookup).toEqual(listOf(names('m', 120)));
  });

  it('costs one page of a plain source that gives totals, and the limit of one that does not', async () => {
    const graph = friends({ me: names('n', 51), pal: names('n', 50) });
    const counts = (total) => ({ following: total, followers: total });
    const { lookUp, listOf } = await platform({ graph }, { pageSize: 10 });
    expect(await lookUp({ maxPages: 5 })).toMatchObject({
      lookup: {
        reason: 'too-large',
        outline: { counts: counts(51), neighbors: Array(10).fill(expect.any(String)) },
      },
      requests: 1,
    });
    expect((await lookUp({ maxPages: 5 }, 'pal')).lookup).toEqual({
      ...listOf(names('n', 50)),
      counts: counts(50),
    });

    const intercept = (_, serve) => ({ status: 200, body: { ...serve().body, total: undefined } });
    const bare = await platform({ graph, intercept }, { pageSize: 10 });
    expect(await bare.lookUp({ maxPages: 5 })).toMatchObject({
      lookup: { reason: 'too-large', outline: { counts: null } },
      requests: 5,
    });
  });
});

it('a query takes one request, and gives nothing of a gone account', async () => {
  const graph = follows({ me: ['idol', 'pal'], pal: ['me'], fan: ['me'], ghost: ['me'] });
  const { source, idOf } = await setUp({ type: 'bluesky', graph, goneAccounts: ['ghost'] });
  const context = caller();
  const others = ['idol', 'pal', 'fan'].map(idOf);
  expect(await source.answer({ kind: 'links', id: idOf('me'), others }, context)).toEqual({
    kind: 'links',
    directions: [OUT, MUTUAL, IN],
  });
  expect((await source.answer({ kind: 'counts', ids: ['idol', 'ghost'].map(idOf) }, context)).counts).toEqual(
    [{ following: 0, followers: 1 }, null],
  );
  expect((await source.answer({ kind: 'links', id: idOf('ghost'), others }, context)).isFailed).toBe(true);
  expect(context.requests).toBe(3);
});
