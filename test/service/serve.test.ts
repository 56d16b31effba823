import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { plainLine } from '../../src/service/logger.js';
import { clientOf, follow, SMALL_JOB } from '../api/client.js';
import { startLab } from '../api/lab.js';
import { skipRedis, startRedis } from '../support/redis.js';
import { spawnService, spawnWorker, startTestService } from '../support/service.js';

async function scratch() {
  const folder = await mkdtemp(join(tmpdir(), 'waddle-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  return folder;
}

async function killedAtTheEnd(starting) {
  const spawned = await starting;
  onTestFinished(() => spawned.stop('SIGKILL'));
  return spawned;
}

describe('waddle serve', () => {
  it('offers a demo whose jobs and cache outlive a SIGTERM', async () => {
    const dataDir = await scratch();
    const first = await killedAtTheEnd(
      spawnService([], { WADDLE_DATA_DIR: dataDir, WADDLE_NO_WORKER: 'false', WADDLE_CONFIG: '' }),
    );
    let api = clientOf(first.url);
    const [{ name: source, suggestedStart: start }] = (await api.get('/v1/sources')).json.sources;
    const demo = { source, start, stop: { lookups: 300 } };
    const { id } = await api.create(demo);
    await api.until(id, ({ progress }) => progress.lookups > 0);
    await follow(first.url, id);
    expect(await first.stop()).toBe(0);
    expect(first.output()).toContain(`"job":"${id}"`);

    const second = await startTestService({}, { dataDir });
    onTestFinished(second.close);
    api = clientOf(second.url);
    await api.until(id, ({ state }) => state === 'completed');
    const again = await api.complete(demo);
    expect(again.progress.requests).toBe(0);
    const [resumed, undisturbed] = await Promise.all(
      [id, again.id].map(async (job) => (await api.get(`/v1/jobs/${job}/estimates`)).json),
    );
    expect(resumed).toMatchObject({ motifs: undisturbed.motifs, warnings: undisturbed.warnings });
  });

  it('takes its key from the environment, and logs neither that nor a token', async () => {
    const lab = await startLab({ token: 'token-of-the-lab' });
    onTestFinished(lab.close);
    const dataDir = await scratch();
    const file = join(dataDir, 'waddle.json');
    await writeFile(file, JSON.stringify({ sources: { lab: { ...lab.source, token: `\${LAB_TOKEN}` } } }));
    const service = await killedAtTheEnd(
      spawnService(['--config', file, '--data-dir', dataDir, '--log-level', 'debug'], {
        WADDLE_API_KEY: 'key-of-the-service',
        LAB_TOKEN: 'token-of-the-lab',
      }),
    );
    expect((await clientOf(service.url).get('/v1/jobs?key=key-of-the-service')).status).toBe(401);
    const api = clientOf(service.url, { authorization: 'Bearer key-of-the-service' });
    const { id } = await api.complete({ stop: { lookups: 20 } });
    await service.stop();
    expect(service.output()).not.toContain('-of-the-');
    const lines = service.output().match(/^.*"msg":"Job .*$/gm);
    expect(lines.length).toBeGreaterThan(2);
    expect(lines.map((line) => JSON.parse(line).job)).toEqual(lines.map(() => id));
  });

  it('stops at a bad configuration, and names the key', async () => {
    const file = join(await scratch(), 'waddle.yaml');
    await writeFile(file, 'sources:\n  lab:\n    type: plain\n');
    await expect(spawnService(['--config', file])).rejects.toThrow(
      /status 1:\n.*line 2: sources.lab.url is required/,
    );
  });

  it.each([
    [{ WADDLE_PORT: 'eighty' }, 'WADDLE_PORT'],
    [{ WADDLE_ALLOW_NO_API_KEY: 'perhaps' }, 'WADDLE_ALLOW_NO_API_KEY must be true or false'],
    [{ WADDLE_REDIS: 'user:hunter2@db' }, '--redis must be a URL'],
  ])('takes %j for wrong usage', async (env, complaint) => {
    const { message } = await spawnService([], env).catch((error) => error);
    expect(message).toContain('status 2');
    expect(message).toContain(complaint);
    expect(message).not.toContain('hunter2');
  });
});

describe('a start that fails', () => {
  it('says why, and leaves the data directory free', async () => {
    const dataDir = await scratch();
    const other = await startTestService({}, { worker: false });
    onTestFinished(other.close);
    await expect(startTestService({}, { dataDir, port: Number(new URL(other.url).port) })).rejects.toThrow(
      'the port is in use',
    );
    await expect(startTestService({}, { dataDir, host: '0.0.0.0' })).rejects.toThrow(
      'an API key is required',
    );
    await (await startTestService({}, { dataDir, worker: false })).close();
  });
});

it('a finished job is removed at the end of its retention, and an unfinished one is not', async () => {
  const [lab, dataDir] = [await startLab(), await scratch()];
  onTestFinished(lab.close);
  const config = { sources: { lab: lab.source }, retention: { finishedJobDays: 1e-6 } };
  const first = await startTestService(config, { dataDir, worker: false });
  let api = clientOf(first.url);
  const [paused, cancelled] = [await api.create(), await api.create()];
  await api.post(`/v1/jobs/${paused.id}/pause`);
  await api.post(`/v1/jobs/${cancelled.id}/cancel`);
  await first.close();

  const second = await startTestService(config, { dataDir });
  onTestFinished(second.close);
  api = clientOf(second.url);
  await api.until(cancelled.id, ({ status }) => status === 404);
  expect((await api.get(`/v1/jobs/${paused.id}`)).json.state).toBe('paused');
});

it('a log line for a terminal holds no control character', () => {
  const line = plainLine(
    JSON.stringify({ time: new Date(), level: 'warn', msg: 'Job failed', job: 'a\u001b[2J' }),
  );
  expect(line).toMatch(/^\d\d:\d\d:\d\d warn {2}Job failed {2}job=a\P{Cc}+$/u);
});

describe.skipIf(skipRedis)('with Redis', () => {
  const NO_WORKER = expect.stringContaining('No worker is running');

  it('waddle worker runs the jobs of a service that has none, and serves only probes and metrics', async () => {
    const [redis, lab] = [await startRedis(), await startLab()];
    onTestFinished(() => Promise.all([redis.stop(), lab.close()]));
    const config = { sources: { lab: lab.source } };
    const file = join(await scratch(), 'waddle.json');
    await writeFile(file, JSON.stringify(config));
    const service = await startTestService(config, { redisUrl: redis.url, worker: false });
    onTestFinished(service.close);
    const api = clientOf(service.url);
    const { id } = await api.create();
    expect((await api.get('/metrics')).text).toContain('waddle_queue_depth 1\n');

    const worker = await killedAtTheEnd(
      spawnWorker(['--config', file, '--port', '0'], { WADDLE_REDIS: redis.url }),
    );
    const { progress } = await api.until(id, ({ state }) => state === 'completed');
    const probes = clientOf(worker.url);
    expect((await probes.get('/metrics')).text).toContain(
      `waddle_steps_total{source="lab"} ${progress.steps}\n`,
    );
    expect([(await probes.get('/readyz')).status, (await probes.get('/v1/jobs')).status]).toEqual([200, 404]);
    expect(await worker.stop()).toBe(0);
  });

  it('/readyz, the metrics and a waiting job tell when no worker is alive', async () => {
    const redis = await startRedis();
    onTestFinished(redis.stop);
    const service = await startTestService({}, { redisUrl: redis.url, worker: false });
    onTestFinished(service.close);
    const api = clientOf(service.url);
    const readiness = (status) =>
      vi.waitFor(async () => expect((await api.get('/readyz')).status).toBe(status), 30_000);
    // A deployment may wait for this before it starts the workers.
    expect((await api.get('/readyz')).status).toBe(200);
    const now = performance.now.bind(performance);
    const aMinuteOn = vi.spyOn(performance, 'now').mockImplementation(() => now() + 60_000);
    expect((await api.get('/readyz')).json).toMatchObject({ status: 503, detail: NO_WORKER });
    expect((await api.get('/readyz?exclude=worker&nonce=1')).status).toBe(200);
    aMinuteOn.mockRestore();

    const file = join(await scratch(), 'waddle.json');
    await writeFile(file, JSON.stringify({ limits: { lockSeconds: 2 } }));
    const worker = await killedAtTheEnd(spawnWorker(['--config', file], { WADDLE_REDIS: redis.url }));
    await vi.waitFor(
      async () => expect((await api.get('/metrics')).text).toContain('waddle_workers 1\n'),
      30_000,
    );
    await readiness(200);

    await worker.stop('SIGKILL');
    await readiness(503);
    expect((await api.get('/metrics')).text).toContain('waddle_workers 0\n');
    const { id } = await api.create({ source: 'demo' });
    expect((await api.get(`/v1/jobs/${id}`)).json.waitingFor).toMatchObject({ message: NO_WORKER });
  });

  it('the API answers 503 while it is away, and goes on when it is back', async () => {
    const redis = await startRedis({ appendOnly: true });
    onTestFinished(redis.stop);
    const service = await startTestService({}, { redisUrl: redis.url, worker: false });
    onTestFinished(service.close);
    const api = clientOf(service.url);
    const { id } = await api.create({ source: 'demo' });
    const stream = await follow(service.url, id);
    const lastEvent = (name) => vi.waitUntil(() => stream.events().at(-1)?.name === name, 30_000);

    await redis.kill('SIGTERM');
    for (const path of ['/readyz', '/v1/jobs', '/v1/sources', `/v1/jobs/${id}`, `/v1/jobs/${id}/estimates`]) {
      expect(await api.get(path), path).toMatchObject({
        json: { status: 503, code: 'unavailable' },
        headers: { 'retry-after': '5' },
      });
    }
    expect((await api.post('/v1/jobs', { ...SMALL_JOB, source: 'demo' })).status).toBe(503);
    expect((await api.get('/readyz')).text).not.toContain(new URL(redis.url).host);
    expect((await api.get('/healthz')).status).toBe(200);
    const { text } = await api.get('/metrics');
    expect(text).toContain('waddle_storage_up 0\n');
    expect(text).not.toMatch(/^waddle_queue_depth/m);
    await lastEvent('problem');

    await redis.restart();
    await lastEvent('job');
    expect((await api.get(`/v1/jobs/${id}`)).status).toBe(200);
  });
});
