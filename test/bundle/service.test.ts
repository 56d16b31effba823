import { createHash, randomBytes } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { recomputeBundle } from '../../src/bundle/recompute.js';
import { restore } from '../../src/bundle/restore.js';
import { accountWeights } from '../../src/estimation/compute/groups/weights.js';
import { renderReport } from '../../src/web/render-report.js';
import { clientOf } from '../api/client.js';
import { waddleHere } from '../cli/here.js';
import { skipRedis } from '../support/redis.js';
import { startTestService } from '../support/service.js';
import { temporaryRedis } from '../support/stores.js';
import {
  download,
  forged,
  inText,
  measured,
  opened,
  PASSWORD,
  startSky,
  unpacked,
  upload,
} from './support.js';

const SIZE = 600;
const SEED = 1_234_567_891;
const METHODS = ['wrw-plus', 'wrw'];

const scratch = mkdtempSync(join(tmpdir(), 'waddle-bundles-'));
let made = 0;
const newPath = () => join(scratch, String(made++));
function saved(content) {
  const path = newPath();
  writeFileSync(path, content);
  return path;
}

const { mock, accounts, source: sky } = await startSky(SIZE, scratch);
const config = {
  limits: { bundleMegabytes: 2 },
  sources: { sky, slow: { ...sky, rateLimit: { requests: 6, perSeconds: 0.1 } } },
};
const service = await startTestService(config);
const api = clientOf(service.url);
const start = accounts[SIZE - 1].handle;
const asked = {
  source: 'sky',
  name: `Around ${start}`,
  start,
  edges: 'directed',
  seed: SEED,
  stop: { lookups: 150 },
};
/** For each method: a finished job, its estimates, and its bundle with and without ids. */
const done = {};

beforeAll(async () => {
  for (const method of METHODS) {
    const { id } = await api.complete({ ...asked, method });
    const path = `/v1/jobs/${id}`;
    done[method] = {
      id,
      path,
      estimates: (await api.get(`${path}/estimates`)).json,
      bundle: await download(service.url, `${path}/bundle`),
      masked: await download(service.url, `${path}/bundle?pseudonymise=true`),
    };
  }
});

afterAll(async () => {
  await service.close();
  await mock.close();
  rmSync(scratch, { recursive: true });
});

const csv = async (path) => parse((await api.get(path)).text, { columns: true });
const namesIn = (text) =>
  accounts.flatMap(({ id, handle }) => [id, handle]).filter((name) => text.includes(name));

describe.each(METHODS)('a bundle of a %s job', (method) => {
  test('gives the estimates and the report of its job', async () => {
    const { path, estimates, bundle } = done[method];
    expect(estimates.unreadable['too-large']).toBeGreaterThan(0);
    expect(estimates.progress.unreadable).toBeGreaterThan(estimates.unreadable['too-large']);
    expect(estimates.triads).toHaveLength(16);
    if (method === 'wrw-plus') expect(estimates.draws.accounts).toBeGreaterThan(0);

    const recomputed = await recomputeBundle(saved(bundle));
    expect(recomputed.estimates).toEqual(estimates);
    expect(recomputed.notes).toEqual([expect.stringContaining('the same estimates')]);
    expect(await renderReport(recomputed)).toBe((await api.get(`${path}/report`)).text);
  });

  test('gives the same estimates when it is pseudonymised', async () => {
    const { estimates, masked } = done[method];
    const recomputed = await recomputeBundle(saved(masked));
    expect(measured(recomputed.estimates)).toEqual(measured(estimates));
    expect(recomputed.notes).toEqual([expect.stringContaining('the same estimates')]);
  });

  test('holds no secret and no profile text, and pseudonymised no id, handle, seed or address', () => {
    const textOf = (bundle) =>
      Buffer.concat(Object.values(unpacked(bundle, newPath()).files)).toString('latin1');
    const [whole, masked] = [done[method].bundle, done[method].masked].map(textOf);
    expect(whole.includes('parity')).toBe(true);
    expect(whole.match(`${PASSWORD}|reader\\.test|Account \\d|Bearer`)?.[0]).toBeUndefined();

    const seedBytes = Buffer.alloc(4);
    seedBytes.writeUInt32BE(SEED);
    const { graphKey } = JSON.parse(unpacked(done[method].bundle, newPath()).files['job.json']);
    expect(namesIn(whole).length).toBeGreaterThan(300);
    expect(namesIn(masked)).toEqual([]);
    for (const trace of [String(SEED), seedBytes.toString('latin1'), graphKey, '127.0.0.1', 'did:', 'Around'])
      expect(masked.includes(trace), trace).toBe(false);
  });
});

test('a bundle unpacks with tar, and its checksums are those of its files', () => {
  const { SHA256SUMS, ...files } = unpacked(done.wrw.bundle, newPath()).files;
  const lines = Object.entries(files).map(
    ([name, content]) => `${createHash('sha256').update(content).digest('hex')}  ${name}`,
  );
  expect(SHA256SUMS.toString().trim().split('\n').sort()).toEqual(lines.sort());
  expect(JSON.parse(files['bundle.json'])).toMatchObject({ format: 1, version: done.wrw.estimates.version });
  expect(JSON.parse(files['estimates.json']).value.estimates.motifs).toEqual(done.wrw.estimates.motifs);
});

describe('a new question', () => {
  test('at another size is answered as a job of that size would have', async () => {
    const { motifs } = done['wrw-plus'].estimates;
    const { id } = await api.complete({ ...asked, method: 'wrw-plus', k: 3 });
    const larger = (await api.get(`/v1/jobs/${id}/estimates?k=4`)).json.motifs;
    expect(larger).toEqual(motifs.filter(({ k }) => k === 4));
    const { job, estimates } = await recomputeBundle(saved(done['wrw-plus'].bundle), { k: [5] });
    expect([job.k, estimates.motifs.length]).toEqual([[5], 21]);
    expect(estimates.motifs.reduce((sum, { concentration }) => sum + concentration, 0)).toBeCloseTo(1);
  });

  test('is refused at a size that the crawl cannot give', async () => {
    const refusal = async (method, k) => (await api.post(`${done[method].path}/recompute?k=${k}`)).json;
    expect(await refusal('wrw', 5)).toMatchObject({
      status: 400,
      field: 'k',
      detail: expect.stringContaining('only k 3, 4'),
    });
    expect(await refusal('wrw-plus', 6)).toMatchObject({
      status: 400,
      field: 'k',
      detail: expect.stringContaining('3 to 5'),
    });
  });

  test('with a table of labels adds its groups, and reports the ids that match nothing', async () => {
    const { path, estimates } = done['wrw-plus'];
    const rows = accounts.map(({ id }, node) => `${id},${node % 2 ? 'odd' : 'even'}`);
    const ask = (table) => upload(service.url, `${path}/recompute`, table, 'text/csv');
    const { json } = await ask(['id,mine', ...rows, 'nobody,odd'].toSpliced(1, 0, 'stranger,odd').join('\n'));
    expect(json.notes.join(' ')).toMatch(/150 of 150 accounts.* No account matches .*stranger/);
    expect(json.estimates.motifs).toEqual(estimates.motifs);
    const shares = (name) => json.estimates.groups.find(({ label }) => label === name).values;
    expect(shares('mine').map(({ value }) => value)).toEqual(['even', 'odd']);
    expect((await ask('id,mine\nnobody,odd\n')).json).toMatchObject({ status: 400, field: 'labels' });
  });
});

test("the nodes export has each account's labels, and each lookup's weight", async () => {
  const { path, bundle } = done['wrw-plus'];
  const nodes = await csv(`${path}/nodes?format=csv`);
  const parityOf = new Map(accounts.map(({ id }, node) => [id, node % 2 ? 'odd' : 'even']));
  const labelled = nodes.filter((node) => node.label_parity);
  expect(labelled.length).toBeGreaterThan(300);
  expect(labelled.filter(({ id, label_parity }) => label_parity !== parityOf.get(id))).toEqual([]);
  expect(nodes.filter(({ weight }) => weight !== '')).toEqual(nodes.slice(0, 150));
  const shareOf = (rows) => rows.reduce((sum, { weight }) => sum + Number(weight), 0);
  expect(shareOf(nodes)).toBeCloseTo(1, 9);
  const weights = accountWeights((await restore(await opened(bundle))).evidence());
  for (const [row, weight] of weights.entries()) expect(Number(nodes[row].weight)).toBeCloseTo(weight, 6);
});

describe('pseudonymised exports', () => {
  test('hold the same graph under the same numbers, and no id', async () => {
    const { path, masked } = done['wrw-plus'];
    const [nodes, numbered] = [
      await csv(`${path}/nodes?format=csv`),
      await csv(`${path}/nodes?format=csv&pseudonymise`),
    ];
    const lookups = nodes.filter((node) => node.looked_up === 'TRUE');
    expect(numbered.slice(0, 150)).toEqual(lookups.map((node, row) => ({ ...node, id: String(row + 1) })));
    expect(new Set(numbered.map(({ id }) => id)).size).toBe(nodes.length);

    const numberOf = new Map(lookups.map(({ id }, row) => [id, String(row + 1)]));
    const follows = async (query, rename) =>
      (await api.get(`${path}/edges?format=json${query}`)).json.edges
        .map((ends) => ends.map(rename).join())
        .sort();
    expect(await follows('&pseudonymise', (id) => (Number(id) > 150 ? 'seen' : id))).toEqual(
      await follows('', (id) => numberOf.get(id) ?? 'seen'),
    );

    const imported = `/v1/jobs/${(await upload(service.url, '/v1/bundles', masked)).json.id}`;
    expect((await api.get(`${imported}/edges`)).text).toBe(
      (await api.get(`${path}/edges?pseudonymise`)).text,
    );
    for (const part of ['edges?format=graphml', 'unreadable?', 'estimates?', 'history?format=csv']) {
      expect(namesIn((await api.get(`${path}/${part}`)).text), part).not.toEqual([]);
      expect(namesIn((await api.get(`${path}/${part}&pseudonymise`)).text), part).toEqual([]);
    }
  });

  test('do not keep the order of the ids', async () => {
    const { path } = done['wrw-plus'];
    // A list is stored in the order of its ids, so the order of its entries' degrees would give that away.
    const degreesAlong = async (query) => {
      const { edges } = (await api.get(`${path}/edges?format=json${query}`)).json;
      const { nodes } = (await api.get(`${path}/nodes?${query}`)).json;
      const mentions = new Map(nodes.filter(({ isLookedUp }) => !isLookedUp).map(({ id }) => [id, 0]));
      const seen = edges.flat().filter((id) => mentions.has(id));
      for (const id of seen) mentions.set(id, mentions.get(id) + 1);
      return seen.map((id) => mentions.get(id));
    };
    const [before, after] = [await degreesAlong(''), await degreesAlong('&pseudonymise')];
    expect(after.toSorted()).toEqual(before.toSorted());
    expect(after.filter((degree, i) => degree !== before[i]).length).toBeGreaterThan(before.length / 3);
  });
});

describe('an imported job', () => {
  test('has its estimates, history and dates, and can be compared', async () => {
    const { id, path, bundle, estimates } = done['wrw-plus'];
    const { status, json: job } = await upload(service.url, '/v1/bundles', bundle);
    const imported = { job: id, at: expect.any(String), isConfirmed: true };
    expect([status, job]).toEqual([201, { ...(await api.get(path)).json, id: job.id, imported }]);
    expect(job.id).not.toBe(id);
    expect((await api.get(`/v1/jobs/${job.id}/estimates`)).json).toEqual({ ...estimates, job: job.id });
    expect((await api.get(`/v1/jobs/${job.id}/history`)).text).toBe((await api.get(`${path}/history`)).text);
    expect((await api.get(`/v1/comparison?jobs=${job.id},${done.wrw.id}`)).status).toBe(200);
  });

  test('cannot be resumed if it is pseudonymised', async () => {
    const { json: job } = await upload(service.url, '/v1/bundles', done.wrw.masked);
    expect(job).toMatchObject({ pseudonymised: true, start: ['1'], imported: { isConfirmed: true } });
    const { json } = await api.post(`/v1/jobs/${job.id}/resume`, { stop: { lookups: 200 } });
    expect(json).toMatchObject({ status: 409, detail: expect.stringContaining('pseudonymised') });
  });

  test.skipIf(skipRedis)('moved to Redis and back while it runs ends as if it had stayed', async () => {
    const far = await startTestService(config, { redisUrl: (await temporaryRedis()).url });
    onTestFinished(() => far.close());
    const request = { ...asked, method: 'wrw-plus', k: 3, seed: 2 };
    let { id } = await api.create({ ...request, source: 'slow', stop: { lookups: SIZE } });
    let lookups = 0;
    for (const [from, to] of [
      [service, far],
      [far, service],
    ]) {
      await clientOf(from.url).until(
        id,
        (job) => job.state === 'running' && job.progress.lookups > lookups + 20,
      );
      const bundle = await download(from.url, `/v1/jobs/${id}/bundle`);
      await clientOf(from.url).call('DELETE', `/v1/jobs/${id}`);
      const { json: job } = await upload(to.url, '/v1/bundles', bundle);
      expect(job.state).toBe('paused');
      ({
        id,
        progress: { lookups },
      } = job);
      await clientOf(to.url).post(
        `/v1/jobs/${id}/resume`,
        to === far ? {} : { stop: { lookups: lookups + 20 } },
      );
    }
    await api.until(id, (job) => job.state === 'completed');
    const stayed = await api.complete({ ...request, stop: { lookups: lookups + 20 } });
    const [moved, expected] = await Promise.all(
      [id, stayed.id].map(async (each) => {
        const { motifs, triads, network, degrees, groups, draws } = (
          await api.get(`/v1/jobs/${each}/estimates`)
        ).json;
        return { motifs, triads, network, degrees, groups, draws };
      }),
    );
    expect(moved).toEqual(expected);
  });
});

test('an import is refused with a status for each cause, and altered estimates are not confirmed', async () => {
  const jobCount = async () => (await api.get('/v1/jobs')).json.jobs.length;
  const before = await jobCount();
  const answer = async (...sent) => (await upload(service.url, '/v1/bundles', ...sent)).json;
  expect(await answer(done.wrw.bundle, 'text/plain')).toMatchObject({ status: 415 });
  expect(await answer(done.wrw.bundle.subarray(0, -20))).toMatchObject({
    status: 422,
    code: 'bundle-damaged',
  });
  expect(await answer(await forged(({ parts }) => (parts.head = randomBytes(3e6))))).toMatchObject({
    status: 413,
    detail: expect.stringContaining('limits.bundleMegabytes'),
  });
  expect(await answer(await forged(inText('estimates', /"count":[\d.e+]+/, '"count":"<b>"')))).toMatchObject({
    status: 422,
    detail: expect.stringContaining('motifs[0].count must be'),
  });
  expect(await jobCount()).toBe(before);

  const altered = await forged((copy) => {
    inText('estimates', /"count":[\d.e+]+/, '"count":7')(copy);
    copy.record.state = 'running';
  });
  expect(await answer(altered)).toMatchObject({ state: 'paused', imported: { isConfirmed: false } });
});

describe('the commands', () => {
  const waddle = (...words) => waddleHere([...words, '--server', service.url]);

  test('export a bundle, recompute it and import it', async () => {
    const { id, estimates } = done['wrw-plus'];
    const file = newPath();
    expect(await waddle('export', id, 'bundle', '-o', file)).toMatchObject({ status: 0, stdout: '' });
    expect(JSON.parse((await waddleHere(['estimate', file, '--json'])).stdout)).toEqual(estimates);
    const { stdout } = await waddle('import', file);
    expect((await api.get(`/v1/jobs/${stdout.trim()}`)).json.imported.job).toBe(id);
    const cut = saved(readFileSync(file).subarray(0, 5000));
    expect(await waddle('import', cut)).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('cut short'),
    });
  });

  test('pseudonymise a table of estimates', async () => {
    const table = async (...flags) => (await waddle('export', done.wrw.id, 'warnings', ...flags)).stdout;
    expect(namesIn(await table()).length).toBeGreaterThan(1);
    expect(namesIn(await table('--pseudonymise'))).toEqual([]);
  });

  test.each(['txt', 'csv', 'graphml', 'json'])(
    'caution that edges in a .%s file are a sample',
    async (extension) => {
      const file = `${newPath()}.${extension}`;
      expect((await waddle('export', done.wrw.id, 'edges', '-o', file)).stderr).toContain('a sample');
      expect(readFileSync(file, 'utf8')[0]).toBe({ txt: 'd', csv: 'S', graphml: '<', json: '{' }[extension]);
      expect((await waddleHere(['exact', file, '--k', '3'])).stderr).toContain('sample');
    },
  );
});
