import { request } from 'undici';
import { expect, vi } from 'vitest';

export const SMALL_JOB = {
  source: 'lab',
  start: '0',
  k: [3, 4],
  method: 'wrw',
  seed: 1,
  stop: { lookups: 400 },
};

/** Talks to a service as a program would. An object body is sent as JSON, and a string as it is. */
export function clientOf(url: string, commonHeaders = {}) {
  async function call(method: string, path: string, body?: unknown, headers = {}) {
    const reply = await request(url + path, {
      method,
      headers: {
        ...(body !== undefined && { 'content-type': 'application/json' }),
        ...commonHeaders,
        ...headers,
      },
      body: typeof body === 'string' || body === undefined ? body : JSON.stringify(body),
    });
    const text = await reply.body.text();
    const json = reply.headers['content-type']?.includes('json') ? JSON.parse(text) : undefined;
    return { status: reply.statusCode, headers: reply.headers, text, json };
  }
  const get = (path: string, headers = {}) => call('GET', path, undefined, headers);
  const post = (path: string, body?: unknown, headers = {}) => call('POST', path, body, headers);

  async function create(changes = {}) {
    const { status, json } = await post('/v1/jobs', { ...SMALL_JOB, ...changes });
    expect(status, json.detail).toBe(201);
    return json;
  }

  function until(id: string, holds: (job) => boolean) {
    const read = async () => {
      const { json } = await get(`/v1/jobs/${id}`);
      return holds(json) && json;
    };
    return vi.waitUntil(read, { timeout: 50_000, interval: 50 });
  }

  const complete = async (changes = {}) =>
    until((await create(changes)).id, (job) => job.state === 'completed');

  return { call, get, post, create, until, complete };
}

export type Client = ReturnType<typeof clientOf>;

function eventsIn(text: string) {
  return [...text.matchAll(/^event: (\w+)\ndata: (.*)\n\n/gm)].map(([, name, data]) => ({
    name,
    data: JSON.parse(data),
  }));
}

/** Opens a job's event stream, and gathers its events as they come. */
export async function follow(url: string, id: string) {
  const { statusCode: status, body } = await request(`${url}/v1/jobs/${id}/events`);
  let text = '';
  body.setEncoding('utf8');
  body.on('data', (chunk) => (text += chunk)).on('error', () => {});
  const ended = new Promise((resolve) => body.once('close', resolve));
  return { status, ended, events: () => eventsIn(text), close: () => body.destroy() };
}
