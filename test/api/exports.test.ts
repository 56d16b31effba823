import { PassThrough } from 'node:stream';
import { request } from 'undici';
import { expect, it, onTestFinished, vi } from 'vitest';
import { startTestService } from '../support/service.js';
import { clientOf } from './client.js';
import { IDLE_SOURCES } from './lab.js';

it('refuses exports past the limit, and frees the place of a client that leaves', async () => {
  const service = await startTestService(
    { sources: IDLE_SOURCES, limits: { exports: 1 } },
    { worker: false },
  );
  onTestFinished(() => service.close());
  const api = clientOf(service.url);
  const { id } = await api.create();
  const nodes = async () => (await api.get(`/v1/jobs/${id}/nodes`)).json;

  // An upload that never ends holds its place. Another is sent if it finds the place taken by a poll.
  const leaving = new AbortController();
  const holdPlace = () => {
    const body = new PassThrough();
    body.write(Buffer.from([0x1f, 0x8b]));
    const upload = {
      method: 'POST',
      headers: { 'content-type': 'application/gzip' },
      body,
      signal: leaving.signal,
    };
    request(`${service.url}/v1/bundles`, upload).then(holdPlace, () => {});
  };
  holdPlace();
  const refusal = { status: 429, detail: expect.stringContaining('limits.exports') };
  await vi.waitFor(async () => expect(await nodes()).toMatchObject(refusal), 10_000);
  leaving.abort();
  await vi.waitFor(async () => expect(await nodes()).toEqual({ nodes: [] }), 10_000);
});
