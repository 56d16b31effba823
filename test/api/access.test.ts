import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { checkAccess } from '../../src/api/access.js';
import { startTestService } from '../support/service.js';
import { clientOf, follow, SMALL_JOB } from './client.js';
import { IDLE_SOURCES } from './lab.js';

async function start(options = {}, limits = {}) {
  const service = await startTestService({ sources: IDLE_SOURCES, limits }, { worker: false, ...options });
  onTestFinished(service.close);
  return { url: service.url, api: clientOf(service.url) };
}

describe('the address', () => {
  it('is loopback by default', async () => {
    expect((await start()).url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  });

  it.each(['127.0.0.1', '127.8.0.1', '::1', 'localhost'])('%s needs no key', (host) => {
    expect(() => checkAccess({ host })).not.toThrow();
  });

  it.each(['0.0.0.0', '::', '192.0.2.1', '127.example.org'])('%s needs a key or an opt-out', (host) => {
    expect(() => checkAccess({ host })).toThrow('WADDLE_API_KEY');
    expect(() => checkAccess({ host, apiKey: '' })).toThrow('API key must be');
    expect(() => checkAccess({ host, apiKey: 'k' })).not.toThrow();
    expect(() => checkAccess({ host, allowNoApiKey: true })).not.toThrow();
  });
});

describe('with a key', () => {
  const apiKey = 'correct-horse';

  it('every described route but the probes asks for it', async () => {
    const { api } = await start({ apiKey });
    const open = [];
    for (const [path, methods] of Object.entries((await api.get('/openapi.json')).json.paths)) {
      for (const method of Object.keys(methods)) {
        const { status } = await api.call(method.toUpperCase(), path.replace(/\{\w+\}/g, 'x'));
        if (status !== 401) open.push(path);
      }
    }
    expect(open).toEqual(['/healthz', '/readyz']);
    expect((await api.get('/%761/jobs')).status).toBe(401);
  });

  it('only that key opens it, in either header', async () => {
    const { api } = await start({ apiKey });
    expect((await api.get('/v1/jobs', { authorization: `Bearer ${apiKey}` })).status).toBe(200);
    expect((await api.get('/v1/jobs', { 'x-api-key': apiKey, host: 'waddle.example.org' })).status).toBe(200);
    expect(await api.get('/v1/jobs', { authorization: 'Bearer correct' })).toMatchObject({
      json: { status: 401, code: 'key-wrong' },
      headers: { 'www-authenticate': expect.stringContaining('Bearer') },
    });
  });
});

describe('with no key', () => {
  it.each([
    { origin: 'https://elsewhere.example' },
    { origin: 'http://127.0.0.1:1' },
    { origin: 'null' },
    { 'sec-fetch-site': 'cross-site' },
    { 'sec-fetch-site': 'same-site' },
    { host: 'rebound.example', origin: 'http://rebound.example' },
    { host: 'localhost.rebound.example:8080' },
  ])('a foreign page can neither create nor read jobs: %j', async (headers) => {
    const { api } = await start();
    const [created, read] = [
      await api.post('/v1/jobs', SMALL_JOB, headers),
      await api.get('/v1/jobs', headers),
    ];
    expect([created.status, read.status]).toEqual([403, 403]);
    expect(read.headers).not.toHaveProperty('access-control-allow-origin');
    expect((await api.get('/v1/jobs')).json.jobs).toEqual([]);
  });

  it('its own page may, by any of its names', async () => {
    const { api } = await start({ allowedHosts: ['Waddle.lab.example'] });
    for (const host of ['localhost:9999', '[::1]:8080', '127.0.0.1:8080', 'waddle.lab.example']) {
      const headers = { host, origin: `http://${host}`, 'sec-fetch-site': 'same-origin' };
      expect((await api.post('/v1/jobs', SMALL_JOB, headers)).status, host).toBe(201);
    }
  });

  it('a link from elsewhere still opens the dashboard', async () => {
    expect((await (await start()).api.get('/', { 'sec-fetch-site': 'cross-site' })).status).toBe(200);
  });
});

describe('limits', () => {
  it('refuse a request past them, and say which', async () => {
    const { api } = await start({}, { bodyKilobytes: 1, startAccounts: 2, lookups: 400, queuedJobs: 1 });
    const refusal = async (changes) => (await api.post('/v1/jobs', { ...SMALL_JOB, ...changes })).json;
    expect(await refusal({ start: 'x'.repeat(2000) })).toMatchObject({
      status: 413,
      code: 'over-limit',
      field: 'body',
    });
    expect(await refusal({ start: ['1', '2', '3'] })).toMatchObject({
      status: 400,
      code: 'over-limit',
      field: 'start',
    });
    expect(await refusal({ stop: { lookups: 401 } })).toMatchObject({
      status: 400,
      code: 'over-limit',
      field: 'stop.lookups',
    });
    await api.create({ start: ['1', '2'] });
    expect(await api.post('/v1/jobs', SMALL_JOB)).toMatchObject({
      status: 429,
      headers: { 'retry-after': '5' },
    });
  });

  it('count only the event streams that are open', async () => {
    const { url, api } = await start({}, { eventStreams: 1 });
    const { id } = await api.create();
    expect((await follow(url, 'no-such-job')).status).toBe(404);
    const opened = async () => {
      const stream = await follow(url, id);
      return stream.status === 200 && stream;
    };
    const stream = await vi.waitUntil(opened, 10_000);
    expect((await follow(url, id)).status).toBe(429);
    stream.close();
    await vi.waitUntil(opened, 10_000);
  });
});
