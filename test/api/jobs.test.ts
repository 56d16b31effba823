import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import type { Service } from '../../src/service/start.js';
import { startTestService } from '../support/service.js';
import { type Client, clientOf, SMALL_JOB } from './client.js';
import { IDLE_SOURCES } from './lab.js';

// With no worker, jobs stay as the routes leave them.
let service: Service;
let api: Client;
beforeAll(async () => {
  service = await startTestService({ sources: IDLE_SOURCES }, { worker: false });
  api = clientOf(service.url);
});
afterAll(() => service.close());

describe('posting a job', () => {
  it('answers with the request as understood, and where to find it', async () => {
    const { status, headers, json } = await api.post('/v1/jobs', {
      source: 'lab',
      start: '17',
      k: 6,
      stop: { lookups: 80 },
    });
    expect(status).toBe(201);
    expect(json).toMatchObject({
      state: 'queued',
      start: ['17'],
      k: [6],
      method: 'wrw',
      seed: expect.any(Number),
      error: null,
    });
    expect((await api.get(headers.location)).json).toEqual(json);
  });

  it('keeps every digit of an id sent as a bare number', async () => {
    const post = async (start) =>
      (await api.post('/v1/jobs', `{"source":"lab","start":${start},"k":3,"stop":{"steps":9}}`)).json;
    expect((await post('[76561197960435531, "ann", 5]')).start).toEqual(['76561197960435531', 'ann', '5']);
    expect((await post('9007199254740993')).start).toEqual(['9007199254740993']);
    expect(await post('7.656119796043553e16')).toMatchObject({ status: 400, field: 'start' });
  });

  it('makes one job for one Idempotency-Key, and refuses the key for another request', async () => {
    const key = { 'idempotency-key': 'first try' };
    const replies = await Promise.all([1, 2, 3].map(() => api.post('/v1/jobs', SMALL_JOB, key)));
    expect(replies.map(({ status }) => status)).toEqual([201, 201, 201]);
    expect(new Set(replies.map(({ json }) => json.id)).size).toBe(1);
    expect((await api.post('/v1/jobs', { ...SMALL_JOB, k: 5 }, key)).json).toMatchObject({
      status: 409,
      field: 'Idempotency-Key',
    });
  });

  it.each([
    [{ source: 'nowhere' }, 'source', 'Configured: lab'],
    [{ source: undefined }, 'source', 'is required'],
    [{ start: [] }, 'start', 'at least one account'],
    [{ start: ['a', true] }, 'start[1]', 'must be text'],
    [{ k: 9 }, 'k', 'a whole number from 3 to 8'],
    [{ k: '4' }, 'k', 'a whole number from 3 to 8'],
    [{ k: [4, 2.5] }, 'k[1]', 'a whole number from 3 to 8'],
    [{ method: 'guess' }, 'method', 'wrw or wrw-plus'],
    [{ seed: -1 }, 'seed', 'a whole number from 0'],
    [{ motifs: ['G29'] }, 'motifs', 'not the id of a motif'],
    [{ stop: undefined }, 'stop', 'is required'],
    [{ stop: {} }, 'stop', 'at least one of lookups, requests, steps, seconds or relativeError'],
    [{ stop: { lookups: '80' } }, 'stop.lookups', 'a whole number'],
    [{ stop: { lookup: 80 } }, 'stop.lookup', 'Did you mean lookups?'],
    [{ stop: { relativeError: 5 } }, 'stop.relativeError', 'above 0 and below 1'],
    [{ url: 'http://127.0.0.1/' }, 'url', 'is not known'],
    [{ constructor: 1 }, 'constructor', 'is not known'],
  ])('refuses %j, naming the field and the cause', async (changes, field, cause) => {
    const { status, headers, json } = await api.post('/v1/jobs', { ...SMALL_JOB, ...changes });
    expect(status).toBe(400);
    expect(headers['content-type']).toContain('application/problem+json');
    expect(json).toMatchObject({
      title: 'Bad Request',
      status: 400,
      field,
      detail: expect.stringContaining(cause),
    });
  });

  it('lists every field at fault', async () => {
    const { json } = await api.post('/v1/jobs', { ...SMALL_JOB, k: 1, seed: 'x' });
    expect(json.errors.map(({ field }) => field)).toEqual(['k', 'seed']);
  });

  it.each(['{"source": ', '[]', '"lab"', `{"start":[1,${'['.repeat(50_000)}${']'.repeat(50_000)}]}`])(
    'refuses a malformed body: %#',
    async (body) =>
      expect((await api.post('/v1/jobs', body)).json).toMatchObject({ status: 400, field: 'body' }),
  );

  it('says which header is missing when JSON is sent as a form', async () => {
    const { json } = await api.post('/v1/jobs', SMALL_JOB, {
      'content-type': 'application/x-www-form-urlencoded',
    });
    expect(json).toMatchObject({
      status: 415,
      detail: expect.stringContaining('Content-Type: application/json'),
    });
  });
});

describe('a job', () => {
  it('can be paused, resumed with a new stop rule, cancelled and deleted', async () => {
    const path = `/v1/jobs/${(await api.create()).id}`;
    expect((await api.post(`${path}/pause`, '')).json.state).toBe('paused');
    expect((await api.post(`${path}/resume`, { stop: { steps: 99 } })).json).toMatchObject({
      state: 'queued',
      stop: { steps: 99 },
    });
    expect((await api.post(`${path}/resume`, { lookups: 5 })).json).toMatchObject({
      status: 400,
      field: 'lookups',
    });
    expect((await api.post(`${path}/cancel`)).json.state).toBe('cancelled');
    expect((await api.post(`${path}/pause`)).json).toMatchObject({ status: 409, code: 'conflict' });
    expect((await api.call('DELETE', path)).status).toBe(204);
    for (const route of ['', '/estimates', '/history', '/edges', '/events']) {
      expect((await api.get(path + route)).json).toMatchObject({ status: 404, code: 'not-found' });
    }
  });

  it('has null estimates and no edges before it has run', async () => {
    const path = `/v1/jobs/${(await api.create({ k: 3 })).id}`;
    expect(
      (await api.get(`${path}/estimates`)).json.motifs.map(({ concentration }) => concentration),
    ).toEqual([null, null]);
    expect(await api.get(`${path}/edges`)).toMatchObject({ status: 200, text: '' });
  });
});

describe('the list of jobs', () => {
  it('pages through the jobs of one state, newest first', async () => {
    const paused = [];
    for (let made = 0; made < 3; made++) {
      const { id } = await api.create();
      await api.create();
      paused.unshift((await api.post(`/v1/jobs/${id}/pause`)).json.id);
    }
    const first = (await api.get('/v1/jobs?state=paused&limit=2')).json;
    const second = (await api.get(`/v1/jobs?state=paused&limit=2&cursor=${first.next}`)).json;
    expect([...first.jobs, ...second.jobs].map(({ id }) => id)).toEqual(paused);
    expect(second.next).toBeNull();
  });

  it.each(['state=done', 'limit=0', 'limit=1.5', 'limit=', 'cursor=nonsense', 'page=2'])(
    'refuses ?%s',
    async (query) => {
      expect((await api.get(`/v1/jobs?${query}`)).json).toMatchObject({
        status: 400,
        field: query.split('=')[0],
      });
    },
  );
});

describe('other routes', () => {
  it('list the sources without their secrets', async () => {
    const { json, text } = await api.get('/v1/sources');
    expect(json.sources).toMatchObject([
      { name: 'lab', type: 'plain', rateLimits: [{ requests: 50, perSeconds: 1 }], waiting: null },
    ]);
    expect(text).not.toContain(IDLE_SOURCES.lab.token);
  });

  it('list the motifs of a size', async () => {
    const { motifs } = (await api.get('/v1/motifs?k=4')).json;
    expect(motifs.map(({ id }) => id)).toEqual(['G3', 'G4', 'G5', 'G6', 'G7', 'G8']);
    expect((await api.get('/v1/motifs')).json.motifs).toHaveLength(29);
    expect((await api.get('/v1/motifs?k=9')).json).toMatchObject({ status: 400, field: 'k' });
  });

  it('answer a wrong path or method with a problem', async () => {
    expect((await api.get('/v2/jobs')).json.status).toBe(404);
    expect((await api.get('/assets/missing.js')).json.status).toBe(404);
    expect((await api.get('/v1/jobs/%E0%A4%A')).json.status).toBe(400);
    expect(await api.get('/v1/jobs/any/pause')).toMatchObject({ status: 405, headers: { allow: 'POST' } });
  });
});

it('takes a name wherever it takes an id, and says what a repeated one means', async () => {
  const name = 'Bluesky / "June"';
  const path = `/v1/jobs/${encodeURIComponent(name)}`;
  const first = await api.create({ name });
  expect([first.warnings, (await api.post(`${path}/pause`)).json.id]).toEqual([[], first.id]);
  expect((await api.get(`${path}/estimates?format=csv`)).headers['content-disposition']).toContain(first.id);

  const second = await api.create({ name });
  expect(second.warnings).toEqual([{ code: 'name-in-use', message: expect.stringContaining(first.id) }]);
  expect((await api.get(path)).json.id).toBe(second.id);
  for (const refused of [await api.call('DELETE', path), await api.post(`${path}/cancel`)])
    expect(refused.json).toMatchObject({ status: 409, detail: expect.stringContaining(first.id) });

  await api.call('DELETE', `/v1/jobs/${second.id}`);
  expect([(await api.call('DELETE', path)).status, (await api.get(path)).status]).toEqual([204, 404]);
});

it('ends a page of very long jobs early, and loses none of them', async () => {
  const start = Array.from({ length: 1000 }, (_, index) => String(index).padEnd(512, 'x'));
  const ids = [];
  for (let job = 0; job < 22; job++) ids.unshift((await api.create({ start })).id);
  const first = (await api.get('/v1/jobs?limit=1000')).json;
  const second = (await api.get(`/v1/jobs?limit=2&cursor=${first.next}`)).json;
  expect([first.jobs.length, [...first.jobs, ...second.jobs].map(({ id }) => id)]).toEqual([20, ids]);
});
