import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pino } from 'pino';
import { describe, expect, it } from 'vitest';
import { parse, stringify } from 'yaml';
import { exactDocument } from '../../src/cli/exact-document.js';
import { parseConfig } from '../../src/config/parse.js';
import { Crawl } from '../../src/estimation/crawl.js';
import { estimateCrawl } from '../../src/estimation/drive/in-process.js';
import { makePlan } from '../../src/estimation/make-plan.js';
import { followsFrom } from '../../src/graph/digraph.js';
import { generatedLabels, socialGraph } from '../../src/graph/generate.js';
import { neighborsOf } from '../../src/graph/graph.js';
import { Random } from '../../src/graph/random.js';
import { MOCK_TYPES } from '../../src/mock/options.js';
import { labelRulesFor, sourceConfigFor } from '../../src/mock/source-config.js';
import { Unreadable } from '../../src/sources/http/call.js';
import { Labeller } from '../../src/sources/labels/labeller.js';
import { bluesky } from '../../src/sources/platforms/bluesky/bluesky.js';
import { github } from '../../src/sources/platforms/github/github.js';
import { FIELDS } from '../../src/sources/platforms/mastodon/account.js';
import { clientOf } from '../api/client.js';
import { startTestService } from '../support/service.js';
import { temporaryDir } from '../support/stores.js';
import { caller, friends, names, openMock, openSource, pageLog, setUp } from './harness.js';

function labelsBy(rule, profiles, fields = 'any') {
  return new Labeller({ labels: { it: rule } }, fields).select(profiles, () => '').labels.columns.it;
}

describe('a rule', () => {
  it.each([
    [{}, [true, false, 1, 'false', undefined, 'perhaps'], ['yes', 'no', 'yes', 'no', null, null]],
    [
      { from: '2024-11-01', before: '2025-01-01' },
      ['2024-10-31T23:59:59Z', '2024-11-01', '2024-11-01T00:30:00+01:00', '2025-01-01T00:00:00', 'soon'],
      ['no', 'yes', 'no', 'no', null],
    ],
    [{ before: '2020-01-01' }, ['2019-05-05', '2020-01-01'], ['yes', 'no']],
    [
      { cuts: [10, 100] },
      [0, 10, '99', 100, ''],
      ['under 10', '10 to under 100', '10 to under 100', '100 or more', null],
    ],
    [
      { matches: '\\bph\\.?d\\b' },
      ['A PhD student', 'sophdom', '', { not: 'phd' }],
      ['yes', 'no', null, null],
    ],
    [
      { matches: { art: 'paint', tech: 'cod(e|ing)' } },
      ['I code and paint', 'coding', 'hi'],
      ['art', 'tech', 'other'],
    ],
    [{ values: ['de', 7], other: false }, [' DE', 7, 'fr'], ['de', '7', null]],
    [
      { script: true },
      ['Привет, my друзья', '東京大学の学生', '北京大学 https://example.org/long', 'ᚠᚢᚦ', '🙂 123'],
      ['Cyrillic', 'Japanese', 'Han', 'other', null],
    ],
  ])('%o gives its own values, and none where the field is missing', (rule, fields, expected) => {
    expect(
      labelsBy(
        { field: 'a.b', ...rule },
        fields.map((b) => ({ a: { b } })),
      ),
    ).toEqual(expected);
  });

  it("reads Mastodon's HTML as it is shown", () => {
    const notes = ['<p>R&amp;D</p><p>x</p>', '<a class="r&d">x</a>'].map((note) => ({ note }));
    expect(labelsBy({ field: 'note', matches: '(?m)^r&d$' }, notes, FIELDS)).toEqual(['yes', 'no']);
  });

  it('ends on a pattern that would backtrack for ever', () => {
    expect(labelsBy({ field: 'bio', matches: '^(a+)+$' }, [{ bio: `${'a'.repeat(500)}!` }])).toEqual(['no']);
  });

  it('that is slow all the same stops the job with the cause, and at once from then on', async () => {
    const random = new Random(1);
    const fans = names('n', 100);
    const bio = fans.map(() => Array.from({ length: 2000 }, () => 'ab'[random.below(2)]).join(''));
    const { fetch } = await setUp(
      { graph: friends({ ann: fans }), labels: { ids: fans, columns: { bio } } },
      { labels: { slow: { field: 'bio', matches: '[ab]*a[ab]{900}\\d' } } },
    );
    await expect(fetch('ann')).rejects.toThrow(/take too long/);
    await expect(fetch('n0')).rejects.toThrow(/take too long/);
  });

  const many = (count, of) => Object.fromEntries(names('v', count).map((name) => [name, of]));
  it.each([
    [{ labels: { a: { field: 'bio' } } }, /labels\.a\.field must be one of bot, /],
    [{ labels: { a: { field: 'note' } } }, /labels\.a reads a text, which takes "matches"/],
    [
      { labels: { a: { field: 'note', matches: '(?=x)' } } },
      /labels\.a\.matches must be a regular expression/,
    ],
    [{ labels: { a: { field: 'note', matches: '(abc){400}' } } }, /too large a pattern/],
    [{ labels: { a: { field: 'note', matches: many(20, 'a{500}') } } }, /too large together/],
    [{ labels: { a: { field: 'note', matches: many(32, 'x') } } }, /at most 32 values/],
    [{ labels: many(9, { field: 'bot' }) }, /labels can have at most 8/],
    [{ labels: { a: { field: 'created_at', from: '2024-02-30' } } }, /dates such as/],
    [{ labels: { a: { field: 'created_at', cuts: ['2024-02-01', '2023-01-01'] } } }, /ascending/],
    [{ only: { bot: 'no' } }, /only\.bot must be the name of one of the "labels"/],
    [{ labels: { bot: { field: 'bot' } }, only: { bot: 'maybe' } }, /values: "yes", "no"/],
  ])('that cannot work is refused with its line (%#)', (settings, cause) => {
    const text = stringify({
      sources: { lab: { type: 'mastodon', url: 'http://127.0.0.1:1', ...settings } },
    });
    expect(() => parseConfig(text, 'waddle.yaml', {})).toThrow(cause);
  });
});

const friendships = socialGraph({ nodes: 60, meanDegree: 8 });
const graph = followsFrom(friendships);
const labels = generatedLabels(graph);
labels.columns.bot[1] = null;
labels.columns.language[2] = 'R&D <en>';

describe.each(MOCK_TYPES)('%s', (type) => {
  const options = { type, graph, labels, quirks: true, token: 't' };
  const edges = type === 'plain' ? {} : { edges: 'either' };
  const rowsOf = ({ ids, columns }) => ids.map((id, row) => [id, columns.language[row], columns.bot[row]]);

  it("gives the mock's labels with lists and draws, for no further request", async () => {
    const mock = await openMock(options);
    const { sources } = parse(await (await fetch(`${mock.url}/_mock/config`)).text());
    const { source } = openSource({ ...sources.mock, ...edges, token: 't', pageSize: 10, rateLimit: [] });
    const bare = openSource({ type, url: mock.url, ...edges, token: 't', pageSize: 10 }).source;
    const truth = new Map(rowsOf(labels).map(([name, ...values]) => [mock.account(name).id, values]));
    const [context, bareContext] = [caller(), caller()];
    const { lookup } = await source.fetchList(mock.account('0').id, pageLog(), context);
    await bare.fetchList(mock.account('0').id, pageLog(), bareContext);
    expect(rowsOf(lookup.labels)).toEqual(lookup.neighbors.map((id) => [id, ...truth.get(id)]));
    expect(context.requests).toBe(bareContext.requests);
    const draw = await source.draw(1, context);
    expect(rowsOf(draw.labels).sort()).toEqual(draw.ids.map((id) => [id, ...truth.get(id)]).sort());
  });

  it('keeps to one group in lists, draws and starts, and says so', async () => {
    const config = {
      ...edges,
      token: 't',
      draws: true,
      labels: labelRulesFor(type, labels),
      only: { bot: false },
    };
    const { source, fetch, listOf, mock } = await setUp(options, config);
    const people = labels.ids.filter((_, node) => labels.columns.bot[node] === 'no');
    const neighbors = Array.from(neighborsOf(graph, +people[0]), String);
    expect(await fetch(people[0])).toMatchObject(listOf(neighbors.filter((name) => people.includes(name))));
    expect(listOf(people).neighbors).toEqual(expect.arrayContaining((await source.draw(1, caller())).ids));
    expect(await source.resolve(mock.account(people[0]).handle, caller())).toBe(mock.account(people[0]).id);
    await expect(source.resolve(mock.account('1').handle, caller())).rejects.toThrow(/whose bot is "no"/);
    expect((await source.status()).graph).toMatch(/limited to those whose bot is "no"$/);
    expect(source.paging.leavesOut).toBe(true);
  });
});

it.each(MOCK_TYPES)('a whole crawl through the mock of %s gives the groups that exact does', async (type) => {
  const { url, account } = await openMock({ type, graph, labels, quirks: true, token: 't' });
  const { source } = openSource({ ...sourceConfigFor(url, { type, labels }), token: 't', rateLimit: [] });
  const edges = type === 'plain' ? undefined : 'directed';
  const supplier = {
    concurrency: 16,
    requestsLeft: Infinity,
    lookUp: async (id) => (await source.fetchList(id, pageLog(), caller(), { edges })).lookup,
    draw: (seed) => source.draw(seed, caller()),
  };
  // Where draws are dear, they would take most of this test's time.
  const from = source.paging.frame.requests ? { start: account('0').id, draws: false } : {};
  const crawl = Crawl.start(makePlan({ k: 3, seed: 1, edges, paging: source.paging, ...from }));
  const { groups } = await estimateCrawl(crawl, supplier, { stop: { lookups: 1000 } });
  const figuresOf = (all) =>
    Object.fromEntries(
      all.flatMap(({ label, assortativity, values, mixing }) => [
        [label, assortativity.toFixed(9)],
        ...values.map(({ value, share, meanDegree }) => [
          [label, value],
          [share.toFixed(9), meanDegree.toFixed(9)],
        ]),
        ...mixing.map(({ from, to, share }) => [[label, from, to], (share ?? 0).toFixed(9)]),
      ]),
    );
  expect(figuresOf(groups)).toEqual(
    figuresOf(exactDocument(edges ? graph : friendships, [3], edges, labels).groups),
  );
});

it.each([
  [bluesky, 'did:plc:ann', 'hasAvatar'],
  [github, '7', 'isHireable'],
])(
  'a drawn account whose profile keeps failing stays in, with no labels: %o',
  async (platform, id, field) => {
    const { members } = platform({ token: 't', labels: { flag: { field } }, only: { flag: true } });
    const found = await members.among([id], () => Promise.reject(new Unreadable('broken')));
    expect(found).toMatchObject({ ids: [id], counts: [null] });
    expect(found.labels?.ids ?? []).toEqual([]);
  },
);

it('does not resume a list from pages that were labelled by other rules', async () => {
  const fans = names('n', 9);
  const options = {
    graph: friends({ ann: fans }),
    labels: { ids: fans, columns: { size: fans.map(() => '5') } },
  };
  const from = (bound) => ({ pageSize: 3, labels: { large: { field: 'size', from: bound } } });
  const { source, settings } = await setUp(options, from(1));
  const pages = pageLog();
  await source.fetchList('ann', pages, caller());
  const { lookup } = await openSource({ ...settings, ...from(9) }).source.fetchList('ann', pages, caller());
  expect(lookup.labels.columns.large).toEqual(fans.map(() => 'no'));
});

it('lets no text of a profile reach a page log, a store or a log', async () => {
  const SECRET = 'Zebracorn';
  const bios = { ids: labels.ids, columns: { bio: labels.ids.map((id) => `${SECRET} ${id}`) } };
  const fields = { plain: 'bio', bluesky: 'description', mastodon: 'note', github: 'bio' };
  const sources = {};
  const seen = [];
  for (const type of MOCK_TYPES) {
    const mock = await openMock({ type, graph, labels: bios, errorRate: 0.02, token: 't' });
    const rules = { odd: { field: fields[type], matches: { oddNumbered: '[13579]$' } } };
    sources[type] = {
      type,
      url: mock.url,
      token: 't',
      draws: true,
      pageSize: 10,
      rateLimit: [],
      retryDelayMs: 1,
      labels: rules,
    };
    const pages = pageLog();
    await openSource(sources[type]).source.fetchList(mock.account('0').id, pages, caller());
    expect(pages.entries.join()).toContain('oddNumbered');
    seen.push(...pages.entries);
  }
  const dataDir = await temporaryDir();
  const logger = pino({ level: 'trace' }, { write: (line) => void seen.push(line) });
  const service = await startTestService({ sources }, { dataDir, logger });
  const api = clientOf(service.url);
  for (const source of MOCK_TYPES) {
    const { id } = await api.create({ source, start: undefined, k: 3, stop: { lookups: 15 } });
    const { state, error } = await api.until(id, (job) => !['queued', 'running'].includes(job.state));
    expect({ source, state, error }).toEqual({ source, state: 'completed', error: null });
  }
  await service.close();
  const files = (await readdir(dataDir, { recursive: true, withFileTypes: true })).filter((it) =>
    it.isFile(),
  );
  const stored = (
    await Promise.all(files.map((it) => readFile(join(it.parentPath, it.name), 'latin1')))
  ).join();
  expect(stored).toContain('oddNumbered');
  expect([stored, ...seen].filter((text) => text.includes(SECRET))).toEqual([]);
});
