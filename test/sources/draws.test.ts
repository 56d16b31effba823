import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { loadConfig } from '../../src/config/load.js';
import { socialGraph } from '../../src/graph/generate.js';
import { checkSource } from '../../src/sources/check.js';
import { silent, temporaryDir } from '../support/stores.js';
import { caller, friends, names, openMock, openSource, setUp } from './harness.js';

const graph = socialGraph({ nodes: 200, meanDegree: 6 });
const CUSTOM = { type: 'custom', neighbors: '/nodes/{id}/neighbors?limit={limit}', ids: 'neighbors' };
const NOWHERE = { ...CUSTOM, url: 'http://127.0.0.1:1' };

async function drawMany(source, batches, context = caller()) {
  const draws = [];
  for (let seed = 0; seed < batches; seed++) draws.push(await source.draw(seed, context));
  return { draws, ids: draws.flatMap(({ ids }) => ids), requests: context.requests };
}

/** Pearson's statistic has a mean of about n and a variance of 2n. */
function expectUniform(drawn, accounts) {
  const counts = new Map(accounts.map((id) => [id, 0]));
  for (const id of drawn) counts.set(id, counts.get(id) + 1);
  expect(counts.size).toBe(accounts.length);
  const expected = drawn.length / accounts.length;
  const statistic = [...counts.values()].reduce((sum, count) => sum + (count - expected) ** 2 / expected, 0);
  expect(expected).toBeGreaterThanOrEqual(5);
  expect(statistic).toBeLessThan(accounts.length + 4 * Math.sqrt(2 * accounts.length));
}

async function fileOf(content) {
  const file = join(await temporaryDir(), 'ids.txt');
  writeFileSync(file, content);
  return file;
}

describe('a route that draws', () => {
  const route = { path: '/nodes?sample={limit}&seed={seed}', ids: 'nodes', total: 'total', fair: true };
  it.each([
    ['plain', { draws: true }],
    ['custom', { ...CUSTOM, draws: route }],
  ])('on %s gives a uniform page for a request, and the same for the same seed', async (_, config) => {
    const { source, mock } = await setUp({ graph }, config);
    const { draws, ids, requests } = await drawMany(source, 15);
    expect(mock.seen[7].query.toString()).toBe('sample=100&seed=7');
    expect([requests, draws[0].tried, draws[0].places]).toEqual([15, 100, 200]);
    expectUniform(ids, names('', 200));
    expect(await source.draw(3, caller())).toEqual(draws[3]);
  });

  it('pauses a job with the cause when the server lacks it', async () => {
    const intercept = () => ({ status: 404, body: {} });
    const { source } = await setUp({ graph, intercept }, { draws: true });
    await expect(source.draw(1, caller())).rejects.toThrow(/"draws".*HTTP 404/);
  });
});

describe('a range of numbers', () => {
  // Ids past 2⁵³, in runs with ever longer gaps between them.
  const first = 76561197960265728n;
  const accounts = Array.from({ length: 12 }, (_, i) => `${first + BigInt(i < 6 ? i : 6 * (i - 5) - 1 + i)}`);
  const draws = { from: `${first}`, to: accounts.at(-1) };

  it('is uniform over accounts whose ids have gaps, and its hits tell how many there are', async () => {
    const { source } = openSource({ ...NOWHERE, draws });
    const { draws: batches, ids, requests } = await drawMany(source, 100);
    const hits = ids.filter((id) => accounts.includes(id));
    expectUniform(hits, accounts);
    expect([requests, batches[0].places]).toEqual([0, 47]);
    expect((47 * hits.length) / ids.length).toBeCloseTo(12, 0);
  });

  it('drops the misses itself when it has to read profiles for their labels', async () => {
    const labels = { ids: accounts, columns: { age: accounts.map((_, i) => (i < 6 ? 'old' : 'new')) } };
    const { source } = await setUp(
      { graph: friends({ [accounts[0]]: accounts.slice(1) }), labels },
      {
        ...CUSTOM,
        draws,
        profile: { path: '/nodes/{id}' },
        labels: { age: { field: 'age', values: ['old', 'new'] } },
      },
    );
    const { draws: batches, ids } = await drawMany(source, 280);
    expectUniform(ids, accounts);
    expect(batches.flatMap((draw) => draw.labels?.columns.age ?? [])).toEqual(
      ids.map((id) => labels.columns.age[accounts.indexOf(id)]),
    );
  });
});

describe('a file of ids', () => {
  it('is uniform whatever the length of its lines, and is read as people save it', async () => {
    const accounts = Array.from({ length: 400 }, (_, i) => `${i}${'é'.repeat(i % 2 ? 0 : 90)}`);
    const lines = accounts.map((id, i) => [id, `"${id}",note`, ` ${id}\t7\r\n\r\n# a comment`][i % 3]);
    const file = await fileOf(`\ufeffid,note\r\n${lines.join('\r\n')}`);
    const { source } = openSource({ ...NOWHERE, draws: { file, fair: true } });
    const { draws, ids } = await drawMany(source, 20);
    expect(draws[0].places).toBe(400);
    expectUniform(ids, accounts);
  });

  it.each([undefined, 'mastodon-4.2'])('loses the ids that no list would show (%s)', async (variant) => {
    const options = {
      type: 'mastodon',
      variant,
      graph,
      quirks: true,
      goneAccounts: ['1'],
      suspendedAccounts: ['2'],
    };
    const mock = await openMock(options);
    const remote = '109000000000009999';
    const file = await fileOf([...['0', '1', '2'].map((name) => mock.account(name).id), remote].join('\n'));
    const { source } = openSource({ type: 'mastodon', url: mock.url, draws: { file, fair: true } });
    const { ids, tried, counts } = await source.draw(1, caller());
    expect([new Set(ids), tried, counts.length]).toEqual([new Set([mock.account('0').id]), 40, ids.length]);
  });

  it.each([
    [undefined, /no such file/],
    ['# nothing\n', /holds no id/],
    [gzipSync('1\n2\n'), /unpacked text/],
    ['7'.repeat(20_000), /a line of over/],
  ])('is refused with the cause (%#)', async (content, cause) => {
    const file = content === undefined ? join(await temporaryDir(), 'none.txt') : await fileOf(content);
    const { source } = openSource({ ...NOWHERE, draws: { file, fair: false } });
    await expect(source.draw(1, caller())).rejects.toThrow(cause);
  });

  it("is found from the configuration's folder", async () => {
    const folder = join(await temporaryDir(), 'study');
    mkdirSync(folder);
    const lab = { ...NOWHERE, draws: { file: 'ids.txt', fair: true } };
    writeFileSync(join(folder, 'waddle.yaml'), JSON.stringify({ sources: { lab } }));
    const { sources } = await loadConfig(join(folder, 'waddle.yaml'));
    expect(sources.lab.draws.file).toBe(join(folder, 'ids.txt'));
  });
});

describe("Mastodon's directory", () => {
  it('is an unfair frame, whose pages soon cost one request each', async () => {
    const { source, settings } = await setUp({ type: 'mastodon', graph: socialGraph({ nodes: 1000 }) });
    const { draws, ids, requests } = await drawMany(source, 30);
    expect(source.paging.frame.isFair).toBe(false);
    expect(new Set(ids).size / 1000).toBeCloseTo(0.4, 1);
    expect(requests).toBeLessThan(30 + 20);
    expect(await openSource(settings).source.draw(29, caller())).toEqual(draws[29]);
  });

  it('is closed on a server that has none', async () => {
    const { source } = await setUp({ type: 'mastodon', variant: 'gotosocial', graph });
    expect(await source.draw(1, caller())).toMatchObject({ ids: [], tried: 0 });
    expect((await drawMany(source, 50)).requests).toBe(0);
  });
});

it('a frame and labels leave the graph of stored jobs as it was, and a group does not', () => {
  const labels = { bot: { field: 'bot' } };
  const keyOf = (more) => openSource({ type: 'plain', url: NOWHERE.url, ...more }).source.graphKey();
  // As the release before these settings computed it.
  expect([{}, { draws: true, labels }].map(keyOf)).toEqual(['6ff91ba8df813917', '6ff91ba8df813917']);
  expect(keyOf({ labels, only: { bot: 'no' } })).not.toBe(keyOf({}));
});

it.each([
  ['plain', { draws: true }, /^draws ok: 100 accounts came in 1 request.*\naccess ok/],
  ['mastodon', {}, /^draws ok: .* no fair sample.*\naccess ok/],
  ['plain', { draws: { file: '/none/ids.txt', fair: true } }, /^draws failed: .*no such file/],
])('a check of %s with %o needs no start', async (type, config, expected) => {
  const { url } = await openMock({ type, graph });
  const options = { lookups: 100, maxRequests: 50, contact: 'lab@example.org', logger: silent };
  const { findings } = await checkSource('lab', { type, url, rateLimit: [], ...config }, options);
  expect(findings.map(({ topic, result, message }) => `${topic} ${result}: ${message}`).join('\n')).toMatch(
    expected,
  );
});
