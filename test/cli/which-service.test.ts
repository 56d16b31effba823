import { existsSync, writeFileSync } from 'node:fs';
import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { socialGraph } from '../../src/graph/generate.js';
import { startMock } from '../../src/mock/server.js';
import type { Service } from '../../src/service/start.js';
import { startTestService } from '../support/service.js';
import { inEmptyFolders, waddleHere as waddle } from './here.js';

const usual = vi.hoisted(() => ({ port: 0 }));
vi.mock('../../src/service/defaults.js', async (original) => ({
  ...(await original()),
  get DEFAULT_PORT() {
    return usual.port;
  },
}));

const NODES = { mine: 12, theirs: 20 };
const CRAWL = 'crawl lab --start 0 --k 3 --lookups 100 --json';
const mocks = {};
let service: Service;

const sourcesAt = (whose) => ({ sources: { lab: { type: 'plain', url: mocks[whose].url } } });
const configure = (whose) => writeFileSync('waddle.yaml', JSON.stringify(sourcesAt(whose)));
const nodesOf = async (line) => Math.round(JSON.parse((await waddle(line)).stdout).network.nodes);
const stopped = (...words) => ({ status: 2, stdout: '', stderr: expect.stringMatching(words.join('.*')) });

inEmptyFolders();
beforeAll(async () => {
  for (const [whose, nodes] of Object.entries(NODES))
    mocks[whose] = await startMock({ graph: socialGraph({ nodes, meanDegree: 4 }) });
  service = await startTestService(sourcesAt('theirs'));
  usual.port = Number(new URL(service.url).port);
});
beforeEach(() => void vi.stubEnv('WADDLE_PORT', undefined));
afterAll(() => Promise.all([service, mocks.mine, mocks.theirs].map((server) => server.close())));

describe('with a service on the default port', () => {
  it('a folder with nothing of its own uses it', async () => {
    expect(await nodesOf(CRAWL)).toBe(NODES.theirs);
    expect(existsSync('waddle-data')).toBe(false);
  });

  it("a folder's source wins over its namesake, and then the folder's jobs do", async () => {
    configure('mine');
    expect(await nodesOf(`${CRAWL} --name own`)).toBe(NODES.mine);
    expect(await waddle('list')).toEqual({
      status: 0,
      stdout: expect.stringMatching(/^job .*\n\w+ +own .*\n$/),
      stderr: expect.stringContaining(`--server ${service.url}`),
    });
  });

  it('a flag or a variable still chooses the service', async () => {
    configure('mine');
    expect(await nodesOf(`${CRAWL} --server ${service.url}`)).toBe(NODES.theirs);
    vi.stubEnv('WADDLE_PORT', String(usual.port));
    expect(await nodesOf(CRAWL)).toBe(NODES.theirs);
  });

  it("a command that only that service could obey stops, if it has other sources than the folder's", async () => {
    configure('mine');
    for (const line of ['purge lab --all', `${CRAWL} --detach`])
      expect(await waddle(line), line).toEqual(stopped('waddle.yaml', `--server ${service.url}`));
  });

  it('one with the very same sources is used, until the folder has jobs of its own', async () => {
    configure('theirs');
    expect(await nodesOf(CRAWL)).toBe(NODES.theirs);
    expect(existsSync('waddle-data')).toBe(false);
    await waddle(`${CRAWL} --data-dir waddle-data`);
    expect(await waddle(CRAWL)).toEqual(stopped(`--server ${service.url}`, '--data-dir waddle-data'));
  });
});

it("the folder's own service is not asked to crawl a source that waddle.yaml now puts elsewhere", async () => {
  const holder = await startTestService(sourcesAt('theirs'), { dataDir: 'waddle-data' });
  onTestFinished(holder.close);
  configure('mine');
  const { status, stderr } = await waddle(CRAWL);
  expect(status).toBe(2);
  for (const word of [mocks.mine.url, mocks.theirs.url, `--server ${holder.url}`])
    expect(stderr).toContain(word);
  configure('theirs');
  expect(await nodesOf(CRAWL)).toBe(NODES.theirs);
});
