import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { onTestFinished } from 'vitest';
import { followsFrom } from '../../src/graph/digraph.js';
import { generatedLabels } from '../../src/graph/generate.js';
import { startMock } from '../../src/mock/server.js';
import { labelRulesFor } from '../../src/mock/source-config.js';
import { clientOf } from '../api/client.js';
import { IDLE_SOURCES, LAB_GRAPH } from '../api/lab.js';
import { SAMPLES, sampleName } from '../jobs/samples/files.js';
import { startTestService } from '../support/service.js';
import { temporaryDir } from '../support/stores.js';

export const TOKEN = 'not-for-print';

/** A service with one completed job on a directed source, some of whose accounts cannot be read. */
export async function startDirected(changes = {}, settings = {}) {
  const labels = generatedLabels(LAB_GRAPH);
  const mock = await startMock({
    graph: followsFrom(LAB_GRAPH),
    labels,
    type: 'bluesky',
    goneAccounts: Array.from({ length: 20 }, (_, at) => String(100 + at)),
    token: TOKEN,
  });
  const source = {
    type: 'bluesky',
    url: mock.url,
    labels: labelRulesFor('bluesky', labels),
    draws: true,
    token: TOKEN,
    rateLimit: { requests: 10_000, perSeconds: 1 },
  } as const;
  const service = await startTestService({ sources: { lab: { ...source, ...settings } } });
  const api = clientOf(service.url);
  const job = await api.complete({
    start: '50.test',
    edges: 'directed',
    method: 'wrw-plus',
    stop: { lookups: 400 },
    ...changes,
  });
  const estimates = (await api.get(`/v1/jobs/${job.id}/estimates`)).json;
  return { url: service.url, api, job, estimates, close: () => service.close().then(() => mock.close()) };
}

/** A service on the data directory of an earlier release, and its completed job. Format 1 has no ratios or degrees. */
export async function startOnOldData(format = 'format-1', method = 'wrw') {
  const dataDir = await temporaryDir();
  const sample = readFileSync(join(SAMPLES, format, sampleName(method, 'embedded')));
  writeFileSync(join(dataDir, 'waddle.mdb'), gunzipSync(sample));
  const service = await startTestService({ sources: IDLE_SOURCES }, { dataDir, worker: false });
  onTestFinished(service.close);
  const api = clientOf(service.url);
  const [job] = (await api.get('/v1/jobs?state=completed')).json.jobs;
  return { url: service.url, api, job, estimates: (await api.get(`/v1/jobs/${job.id}/estimates`)).json };
}
