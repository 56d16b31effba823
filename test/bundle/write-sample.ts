import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startTestService } from '../support/service.js';
import { download, SAMPLE, SAMPLES, startSky, upload } from './support.js';

// Writes the sample bundles. Once a release has shipped them, they must stay as they are.

const scratch = mkdtempSync(join(tmpdir(), 'waddle-sample-'));
const { mock, accounts, source } = await startSky(300, scratch);
const service = await startTestService({ sources: { sky: source } });
const post = async (path, body) =>
  (await upload(service.url, path, JSON.stringify(body), 'application/json')).json;

async function completed(id) {
  for (; ; await sleep(50)) {
    const { state, error } = JSON.parse(await download(service.url, `/v1/jobs/${id}`));
    if (error) throw new Error(error.message);
    if (state === 'completed') return;
  }
}

const request = { source: 'sky', start: accounts.at(-1).handle, k: [3, 4], edges: 'directed', seed: 7 };
const { id } = await post('/v1/jobs', { ...request, stop: { lookups: 70 } });
await completed(id);
// A second run makes sure of a second segment.
await post(`/v1/jobs/${id}/resume`, { stop: { lookups: 100 } });
await completed(id);

mkdirSync(SAMPLES, { recursive: true });
const path = `/v1/jobs/${id}/bundle`;
writeFileSync(SAMPLE, await download(service.url, path));
writeFileSync(
  SAMPLE.replace('.tar', '-pseudonymised.tar'),
  await download(service.url, `${path}?pseudonymise`),
);
await service.close();
await mock.close();
rmSync(scratch, { recursive: true });
