import { describe, expect, it } from 'vitest';
import { socialGraph } from '../../src/graph/generate.js';
import { clientOf } from '../api/client.js';
import { startTestService } from '../support/service.js';
import {
  caller,
  closeLater,
  friends,
  names,
  openMock,
  openSource,
  pageLog,
  setUp,
  unreadable,
} from './harness.js';

const APIS = {
  "GitHub's GraphQL": { type: 'github', token: 'a-token' },
  "GitHub's REST": { type: 'github' },
  Bluesky: { type: 'bluesky', draws: true },
};

const PEOPLE = names('n', 30);
const ringOf = (people) => friends(Object.fromEntries(people.map((it, i) => [it, [people.at(i - 1)]])));
const labels = {
  ids: PEOPLE.slice(1),
  columns: { team: PEOPLE.slice(1).map((_, i) => (i < 9 ? 'red' : 'blue')) },
};
const teamOf = (name) => labels.columns.team[labels.ids.indexOf(name)] ?? null;
const tableOf = ({ ids, columns }) => Object.fromEntries(ids.map((id, i) => [id, columns.team[i]]));

describe.each(Object.entries(APIS))('%s', (name, config) => {
  const { type } = config;
  const rules = {
    team: { field: type === 'github' ? 'bio' : 'description', matches: { red: 'red', blue: 'blue' } },
  };

  it('draws every account equally often, also those after a gap, at the cost that it states', async () => {
    const goneAccounts = [...PEOPLE.slice(3, 15), 'n20', 'n22'];
    const { source, idOf, mock } = await setUp({ type, graph: ringOf(PEOPLE), goneAccounts }, config);
    const times = new Map(PEOPLE.filter((it) => !goneAccounts.includes(it)).map((it) => [idOf(it), 0]));
    const { places } = await source.draw(0, caller());
    mock.resetStats();
    let [seed, tried, found] = [0, 0, 0];
    while (found < 200) {
      const draw = await source.draw(++seed, caller());
      for (const id of draw.ids) times.set(id, times.get(id) + 1);
      expect(draw.counts).toEqual(draw.ids.map(() => ({ following: 2, followers: 2 })));
      [tried, found] = [tried + draw.tried, found + draw.ids.length];
    }
    // Chi-squared with 15 degrees of freedom passes 38 once in 1,000. An id that is no account's makes it NaN.
    const each = found / times.size;
    expect([...times.values()].reduce((sum, count) => sum + (count - each) ** 2 / each, 0)).toBeLessThan(38);
    expect(Math.abs(Math.log((places * found) / tried / times.size))).toBeLessThan(0.15);
    expect(mock.stats().requests / seed / source.paging.frame.requests).toBeCloseTo(1, 1);
  });

  it('draws no organisation or inactive account, and the same accounts in a later process', async () => {
    const drawFrom = async (count) => {
      const people = names('n', count);
      const { source, idOf } = await setUp({ type, graph: ringOf(people), quirks: true }, config);
      const draws = await Promise.all([1, 2, 3].map((seed) => source.draw(seed, caller())));
      const ids = draws.flatMap((draw) => draw.ids);
      expect(ids.length).toBeGreaterThan(2);
      expect(people.map((it) => idOf(it))).toEqual(expect.arrayContaining(ids));
      return draws;
    };
    // Two accounts have signed up in between.
    expect(await drawFrom(304)).toEqual(await drawFrom(302));
  });

  it('labels the accounts of lists and draws, and keeps no text of theirs', async () => {
    const settings = { ...config, labels: rules, pageSize: 1 };
    const { source, idOf } = await setUp({ type, graph: ringOf(PEOPLE), labels }, settings);
    const pages = pageLog();
    const { lookup } = await source.fetchList(idOf('n1'), pages, caller());
    const told = name === "GitHub's REST" ? ['n1'] : ['n0', 'n2'];
    expect(tableOf(lookup.labels)).toMatchObject(
      Object.fromEntries(told.map((it) => [idOf(it), teamOf(it)])),
    );
    const draw = await source.draw(1, caller());
    const drawn = PEOPLE.filter((it) => draw.ids.includes(idOf(it)));
    expect(tableOf(draw.labels)).toEqual(Object.fromEntries(drawn.map((it) => [idOf(it), teamOf(it)])));
    expect(JSON.stringify([pages.entries, lookup, draw])).not.toMatch(/team: |Account/);
  });

  it("keeps to one group's own network, or says that it cannot", async () => {
    const opening = setUp(
      { type, graph: ringOf(PEOPLE), labels },
      { ...config, labels: rules, only: { team: 'red' } },
    );
    if (name === "GitHub's REST") return expect(opening).rejects.toThrow(/needs GraphQL/);
    const { source, idOf, fetch, listOf } = await opening;
    expect(await fetch('n9')).toMatchObject(listOf(['n8']));
    expect(await fetch('n10')).toEqual(unreadable('gone'));
    const { ids } = await source.draw(1, caller());
    expect(ids).not.toEqual([]);
    expect(PEOPLE.slice(1, 10).map(idOf)).toEqual(expect.arrayContaining(ids));
  });
});

it('runs a job with no start through the service, on GitHub and on Bluesky', async () => {
  const graph = socialGraph({ nodes: 400, meanDegree: 6 });
  const sources = {};
  for (const config of [APIS["GitHub's GraphQL"], APIS.Bluesky]) {
    const { url } = await openMock({ type: config.type, graph, quirks: true });
    sources[config.type] = { ...config, url, rateLimit: [] };
  }
  const service = await startTestService({ sources });
  closeLater(service.close);
  const api = clientOf(service.url);
  for (const source of Object.keys(sources)) {
    const { id } = await api.create({
      source,
      start: undefined,
      method: undefined,
      k: 3,
      stop: { lookups: 150 },
    });
    const job = await api.until(id, ({ state }) => !['queued', 'running'].includes(state));
    expect([job.state, job.error]).toEqual(['completed', null]);
    const { draws, network } = await (await fetch(`${service.url}/v1/jobs/${id}/estimates`)).json();
    expect(draws.accounts).toBeGreaterThan(0);
    expect(Math.abs(Math.log(network.nodes / 400))).toBeLessThan(0.3);
  }
});

describe("Bluesky's directory", () => {
  const type = 'bluesky';
  const graph = ringOf(PEOPLE);

  it.each([
    [{}, 'plc.directory'],
    [{ url: 'https://bsky.social/' }, 'plc.directory'],
    [{ url: 'https://appview.invalid' }, undefined],
    [{ url: 'https://appview.invalid', draws: true }, 'appview.invalid'],
    [{ draws: false }, undefined],
  ])('under %j is %s', async (config, host) => {
    const { frame } = await openSource({ type, ...config }).source.status();
    expect(frame?.description.split(' ').at(-1)).toBe(host);
  });

  it('gets no credentials, and has limits of its own', async () => {
    const login = { identifier: 'lab.test', password: 'app-pass-word' };
    const directory = await openMock({ type, graph });
    const directoryRateLimit = [
      { requests: 500, perSeconds: 1 },
      { requests: 25, perSeconds: 3600 },
    ];
    const settings = { login, directory: directory.url, directoryRateLimit };
    const { source, mock, fetch, listOf } = await setUp({ type, graph, login }, settings);
    expect((await source.draw(1, caller())).ids).not.toEqual([]);
    const context = caller();
    source.draw(2, context).catch(() => {});
    expect((await context.waitFor('rate-limit')).detail).toBe('at its directory');
    expect(await fetch('n1')).toEqual(listOf(['n0', 'n2']));
    expect(directory.seen.map(({ path, headers }) => `${path} ${headers.authorization}`)).toEqual(
      Array(25).fill('/export undefined'),
    );
    expect(mock.seen.map(({ path }) => path)).not.toContain('/export');
  });

  it('that is none pauses the job with the way out', async () => {
    const directory = (await openMock({ graph })).url;
    const { source } = await setUp({ type, graph }, { directory });
    await expect(source.draw(1, caller())).rejects.toThrow(/is no PLC directory.*draws: false/);
  });
});
