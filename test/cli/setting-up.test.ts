import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { loadConfig } from '../../src/config/load.js';
import { socialGraph } from '../../src/graph/generate.js';
import { startMock } from '../../src/mock/server.js';
import { follows, friends, openMock, until } from '../sources/harness.js';
import { hintIn, inEmptyFolders, waddleHere as waddle } from './here.js';

inEmptyFolders();

const graph = socialGraph({ nodes: 300 });

async function configure(type, mockOptions = {}, settings = {}) {
  const mock = await openMock({ graph, type, ...mockOptions });
  const lab = { type, url: mock.url, rateLimit: [], retryDelayMs: 1, ...settings };
  writeFileSync('waddle.yaml', JSON.stringify({ sources: { lab } }));
  return mock;
}

describe('waddle init', () => {
  it.each(['bluesky', 'mastodon', 'github', 'plain', 'custom'])(
    'writes a %s source that loads',
    async (type) => {
      const { status } = await waddle(['init', type, '--url', 'http://127.0.0.1:1', '--contact', 'Ann: #1']);
      expect(status).toBe(0);
      expect(await loadConfig('waddle.yaml', {})).toMatchObject({
        contact: 'Ann: #1',
        sources: { [type]: { type, url: 'http://127.0.0.1:1' } },
      });
    },
  );

  it('gives a next step that works', async () => {
    const mock = await openMock({ graph, type: 'bluesky' });
    const { stderr } = await waddle(`init bluesky --url ${mock.url} --rate-limit 5000`);
    const checked = await waddle(hintIn(stderr).replace('ACCOUNT', mock.account('0').handle));
    expect(checked).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('keeps to 5,000 requests in 1 s'),
    });
  });

  it('replaces no file unasked, and writes none that would not load', async () => {
    writeFileSync('waddle.yaml', 'mine');
    expect(await waddle('init github')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('--force'),
    });
    for (const line of ['init mastodon --force', 'init mastodon --force --url example'])
      expect(await waddle(line)).toMatchObject({ status: 2, stderr: expect.stringContaining('url') });
    expect(readFileSync('waddle.yaml', 'utf8')).toBe('mine');
  });
});

describe('waddle check', () => {
  it('takes --source and a budget of requests, and says what it is doing', async () => {
    await configure('plain');
    const { status, stdout, stderr } = await waddle('check --source lab --start 0 --requests 5,000 --json');
    expect([status, JSON.parse(stdout).forecast.requests]).toEqual([0, 5000]);
    expect(stderr).toMatch(/^Finding "0".*\nWalking/);
  });

  it('spends one login for several runs, keeps no secret in the clear, and still tries a new password', async () => {
    const login = { identifier: 'lab.test', password: 'app-pass-word' };
    const mock = await configure('bluesky', { login }, { login });
    const line = `check --start ${mock.account('0').handle}`;
    expect([(await waddle(line)).status, (await waddle(line)).status]).toEqual([0, 0]);
    expect(mock.seen.filter(({ path }) => path.endsWith('createSession'))).toHaveLength(1);
    const [saved] = readdirSync('waddle-data').map((name) => readFileSync(`waddle-data/${name}`));
    for (const secret of [login.password, mock.seen.at(-1).headers.authorization.split(' ')[1]])
      expect(saved.includes(secret)).toBe(false);

    writeFileSync('waddle.yaml', readFileSync('waddle.yaml', 'utf8').replace(login.password, 'mistyped'));
    expect(await waddle(line)).toMatchObject({ status: 1, stdout: expect.stringContaining('login failed') });
  });

  it('fails a start in a tiny component', async () => {
    await configure('plain', { graph: friends({ ann: ['bob'], cy: ['di'] }) });
    const { status, stdout } = await waddle('check --start ann');
    expect([status, stdout]).toEqual([1, expect.stringContaining('"ann" leads to only 1 other account.')]);
  });

  it('names the start as typed, and calls no forecast from a few lookups a bound', async () => {
    const { handle } = (await configure('bluesky')).account('0');
    const { stdout } = await waddle(`check --start ${handle} --requests 4000 --max-requests 12`);
    expect(stdout).toContain(`Account "${handle}" was read`);
    expect(stdout.replaceAll('\n', ' ')).toMatch(/would buy about .* so it is rough/);
  });

  it('says that it takes one start, when given the list that crawl takes', async () => {
    await configure('plain');
    expect(await waddle('check --start 0,1')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('one start at a time'),
    });
  });

  it('says how to get a configuration when there is none', async () => {
    expect(await waddle('check lab --start 0')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/no waddle.yaml.*waddle init/),
    });
  });
});

describe('a start that fails', () => {
  const oneWay = follows({ ann: ['bob', 'cy'], bob: ['cy'], cy: ['bob'] });
  it.each([
    ['bluesky', { graph: oneWay }, {}, 'ann', /has no mutual follows.*--edges either/],
    ['plain', {}, { pageSize: 5, maxPages: 1 }, '0', /more pages.*maxPages/],
    ['mastodon', { privateAccounts: ['0'] }, {}, '0', /keeps its lists private/],
    ['mastodon', {}, {}, '@ann@elsewhere.example', /not a local account.*own server/],
  ])(
    'on %s is named as typed, in a job as in a check: %#',
    async (type, mockOptions, settings, label, cause) => {
      const mock = await configure(type, mockOptions, settings);
      const typed = label.startsWith('@') ? label : mock.account(label).handle;
      const crawled = await waddle(`crawl --source lab --start ${typed} --lookups 50 --config waddle.yaml`);
      const checked = await waddle(`check --start ${typed}`);
      for (const text of [crawled.stderr, checked.stdout]) {
        expect(text).toContain(`"${typed}"`);
        expect(text).toMatch(cause);
      }
      expect([crawled.status, checked.status]).toEqual([1, 1]);
    },
  );
});

describe('waddle.yaml in the working folder', () => {
  const CRAWL = 'crawl --start 0 --k 3 --lookups 5 --json --name first --source';

  it('is read, and leaves the demo source on offer', async () => {
    await configure('plain');
    for (const source of ['lab', 'demo'])
      expect(JSON.parse((await waddle(`${CRAWL} ${source}`)).stdout).source.name).toBe(source);
  });

  it('deletes no job for its retention unless it is named', async () => {
    const mock = await configure('plain', { latencyMs: 20 });
    await waddle(`${CRAWL} lab`);
    const sources = { lab: { type: 'plain', url: mock.url } };
    writeFileSync('waddle.yaml', JSON.stringify({ sources, retention: { finishedJobDays: 1e-9 } }));
    const other = 'crawl --source lab --start 0 --k 3 --lookups';
    expect((await waddle(`${other} 10`)).stderr).toContain('applies only with --config waddle.yaml');
    expect((await waddle('results first')).status).toBe(0);
    await waddle(`${other} 20 --config waddle.yaml`);
    expect((await waddle('results first')).stderr).toContain('There is no job');
  });

  it('is used with a warning when a variable has no braces', async () => {
    await configure('plain', { token: '$ABC' }, { token: '$ABC' });
    for (const line of ['check --start 0', `${CRAWL} lab`])
      expect(await waddle(line)).toMatchObject({
        status: 0,
        stderr: expect.stringContaining('without braces'),
      });
  });

  it('stops only the commands that need it when it is broken', async () => {
    writeFileSync('waddle.yaml', 'sources: {lab: {type: myspace}}');
    expect((await waddle(`${CRAWL} lab`)).stderr).toContain('waddle.yaml, line 1: sources.lab.type');
    expect(await waddle('list')).toMatchObject({ status: 0, stderr: 'There are no jobs.\n' });
  });

  it('is mentioned when a source is missing, with a command that then works', async () => {
    expect((await waddle(`${CRAWL} lab`)).stderr).toMatch(/no source "lab".*no waddle.yaml.*waddle init/);
    await configure('plain');
    await waddle(`${CRAWL} lab --config waddle.yaml`);
    renameSync('waddle.yaml', 'lab.yaml');
    const hint = hintIn((await waddle('resume first --lookups 10')).stderr);
    expect(hint).toMatch(/^resume \w+ --config FILE$/);
    expect((await waddle(hint.replace('FILE', 'lab.yaml'))).stdout).toContain('10 lookups');
  });
});

it('--detach with no service gives the command that starts one', async () => {
  const { status, stderr } = await waddle('crawl --source lab --start 0 --detach --config lab.yaml');
  expect([status, hintIn(stderr)]).toEqual([1, 'serve --config lab.yaml']);
});

it('purges an account by a handle that no job started from, and fails if it cannot tell whose that is', async () => {
  const mock = await startMock({ graph: friends({ ann: ['bob', 'cy'], bob: ['cy'] }), type: 'bluesky' });
  onTestFinished(mock.close);
  await waddle(`init bluesky --url ${mock.url} --rate-limit 5000`);
  vi.stubEnv('WADDLE_CONFIG', 'waddle.yaml');
  await waddle(`crawl --source bluesky --start ${mock.account('ann').handle} --k 3`);
  const { id, handle } = mock.account('bob');
  expect((await waddle(`purge bluesky --account @${handle}`)).stdout).toContain(
    `1 cached list of account ${id}`,
  );
  expect(JSON.parse((await waddle(`purge bluesky --account ${id} --json`)).stdout).purged).toBe(0);
  expect(await waddle('purge bluesky --account @nobody.test')).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/Nothing was dropped.*"@nobody.test".*give the account's id/),
  });
});

it.each(['github', 'mastodon'])('purges an id that %s no longer knows, with no complaint', async (type) => {
  await configure(type);
  await waddle('crawl --source lab --start nobody');
  expect(await waddle('purge lab --account 987654321')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Dropped 0 cached lists.'),
  });
});

it('pauses a job of its own when the terminal closes', async () => {
  const mock = await configure('plain', {}, { rateLimit: { requests: 5, perSeconds: 1 } });
  const crawl = waddle('crawl --source lab --start 0 --config waddle.yaml');
  await until(() => mock.stats().requests > 0);
  process.emit('SIGHUP', 'SIGHUP');
  expect((await crawl).status).toBe(129);
  expect(JSON.parse((await waddle('list --json --config waddle.yaml')).stdout).state).toBe('paused');
});
