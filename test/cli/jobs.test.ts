import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { socialGraph } from '../../src/graph/generate.js';
import { type Mock, startMock } from '../../src/mock/server.js';
import { type Spawned, spawnService } from '../support/service.js';
import { startWaddle, waddle } from './waddle.js';

const cwd = mkdtempSync(join(tmpdir(), 'waddle-cli-'));
const CRAWL = 'crawl --source lab --start 0 --seed 1';
/** It outlasts any test. */
const LONG_CRAWL = 'crawl --source slow --start 0 --seed 1 --lookups 2500';
const until = (check) => vi.waitFor(check, { timeout: 50_000, interval: 20 });
const started = [];
let mock: Mock;

function start(line, env, terminal) {
  started.push(startWaddle(line, { cwd, env, terminal }));
  return started.at(-1);
}

async function jobOf({ child, output }) {
  await until(() => expect(child.exitCode !== null || output.stderr.includes('dashboard')).toBe(true));
  expect(output.stderr).toContain('Started job');
  return output.stderr.match(/Started job (\w+)/)[1];
}

beforeAll(async () => {
  mock = await startMock({ graph: socialGraph({ nodes: 3000 }) });
  const source = (requests) => ({ type: 'plain', url: mock.url, rateLimit: { requests, perSeconds: 1 } });
  writeFileSync(join(cwd, 'lab.yaml'), JSON.stringify({ sources: { lab: source(100), slow: source(10) } }));
});

afterEach(() => {
  for (const { child } of started.splice(0)) child.kill('SIGKILL');
});

afterAll(async () => {
  await mock.close();
  rmSync(cwd, { recursive: true });
});

describe('with no service running', () => {
  it('saves a crawl on Ctrl-C, and the hinted command finishes it with no page asked for twice', async () => {
    const crawl = start(`${CRAWL} --lookups 300 --config lab.yaml`);
    const id = await jobOf(crawl);
    await until(() => expect(mock.stats().requests).toBeGreaterThan(20));
    crawl.child.kill('SIGINT');
    const { status, stdout, stderr } = await crawl.ended;
    expect([status, stdout]).toEqual([130, '']);
    expect(stderr).toMatch(/dashboard is at \S+ while the crawl runs/);
    const hint = stderr.match(/^ {2}waddle (.*)$/m)[1];
    expect(hint).toBe(`resume ${id} --config lab.yaml`);

    const listed = await waddle('list --data-dir waddle-data', { cwd });
    expect(listed.stdout).toMatch(new RegExp(`^${id} +paused +lab`, 'm'));

    const resumed = await waddle(hint, { cwd });
    expect(resumed).toMatchObject({ status: 0, stdout: expect.stringContaining('300 lookups') });
    expect(resumed.stdout).toMatch(/^G4 +star +0\.\d+/m);
    expect(resumed.stdout + resumed.stderr).not.toContain('\x1b');
    expect(resumed.stderr).toContain('To open it again:\n  waddle serve --config lab.yaml');
    expect(mock.stats().repeats).toBe(0);
  });

  it("shares another crawl's service, and goes on alone when that one leaves", async () => {
    const flags = '--config lab.yaml --data-dir shared';
    const first = start(`${LONG_CRAWL} ${flags}`);
    await jobOf(first);
    const second = start(`crawl --source lab --start 2999 --seed 2 --lookups 300 --json ${flags}`);
    await jobOf(second);
    first.child.kill('SIGINT');
    const { status, stdout } = await second.ended;
    expect([status, JSON.parse(stdout).progress.lookups]).toEqual([0, 300]);
  });

  it('makes no data directory just to list it', async () => {
    const { status, stderr } = await waddle('list --data-dir absent', { cwd });
    expect([status, stderr]).toEqual([1, expect.stringContaining('no data directory absent')]);
  });
});

describe('with a running service', () => {
  const KEY = 'a-key-that-is-long-enough';
  let service: Spawned;
  let env: NodeJS.ProcessEnv;
  const run = (line) => waddle(line, { cwd, env });

  beforeAll(async () => {
    const flags = ['--config', join(cwd, 'lab.yaml'), '--data-dir', join(cwd, 'served')];
    service = await spawnService(flags, { WADDLE_API_KEY: KEY });
    env = { WADDLE_SERVER: service.url, WADDLE_API_KEY: KEY };
  });
  afterAll(() => service.stop());

  it('finds it on the usual port, and asks for its key', async () => {
    const { status, stderr } = await waddle('list', { cwd, env: { WADDLE_PORT: new URL(service.url).port } });
    expect([status, stderr]).toEqual([1, `error: ${service.url} needs an API key. Set WADDLE_API_KEY.\n`]);
  });

  it('leaves the job running on Ctrl-C, to be paused, resumed and cancelled', async () => {
    const crawl = start(LONG_CRAWL, env);
    const id = await jobOf(crawl);
    crawl.child.kill('SIGINT');
    expect((await crawl.ended).stderr).toContain(`waddle watch ${id} --server ${service.url}`);
    expect((await run(`pause ${id}`)).stdout).toBe(`Job ${id} is paused.\n`);
    expect(JSON.parse((await run(`resume ${id} --steps 1e9 --json`)).stdout).stop).toEqual({ steps: 1e9 });
    const watch = start(`watch ${id}`, env);
    expect((await run(`cancel ${id}`)).stdout).toBe(`Job ${id} is cancelled.\n`);
    expect(await watch.ended).toMatchObject({ status: 1, stderr: expect.stringContaining('was cancelled') });
  });

  it.runIf(process.platform === 'linux')(
    'draws a bar with an ETA on a terminal, and clears it on Ctrl-C',
    async () => {
      const { child, output, ended } = start(LONG_CRAWL, env, true);
      await until(() => expect(output.stdout).toMatch(/░ \d+% {2}[\d,]+ lookups {2}ETA \d/));
      child.stdin.write('\x03');
      const { status, stdout } = await ended;
      expect(status).toBe(130);
      // Going back to a saved cursor would print the rest over any notices.
      expect(stdout).not.toContain('\x1b8');
      const afterClearing = stdout.split('\x1b[2K')[1];
      expect(afterClearing).not.toContain('░');
      expect((await run(`cancel ${afterClearing.match(/waddle watch (\w+)/)[1]}`)).status).toBe(0);
    },
  );

  it("gives a job's results and edges, and then removes them", async () => {
    const id = (await run(`${CRAWL} --lookups 40 --detach`)).stdout.trim();
    expect(JSON.parse((await run(`watch ${id} --json`)).stdout)).toMatchObject({
      job: id,
      progress: { lookups: 40 },
    });
    expect((await run(`results ${id} --csv --top 2`)).stdout).toMatch(/^k,id,name,.*\n4,.*\n4,.*\n$/);
    expect((await run(`export ${id}`)).stdout).toMatch(/^0 1$/m);
    expect((await run('purge lab --account 0')).stdout).toContain('Dropped 1 cached list.');
    expect((await run(`delete ${id}`)).status).toBe(0);
    expect(await run(`results ${id}`)).toMatchObject({ status: 1, stderr: expect.stringContaining(id) });
  });

  it.each([
    ['crawl --source nowhere --start 0', 2, 'nowhere'],
    ['crawl --source lab --start nobody', 1, '"nobody"'],
    ['purge lab', 2, '--all'],
  ])('waddle %s exits with %i and names the cause', async (line, status, cause) => {
    expect(await run(line)).toEqual({ status, stdout: '', stderr: expect.stringContaining(cause) });
  });
});
