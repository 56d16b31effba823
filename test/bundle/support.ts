import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { request } from 'undici';
import { readBundle, writeBundle } from '../../src/bundle/format.js';
import { followsFrom } from '../../src/graph/digraph.js';
import { socialGraph } from '../../src/graph/generate.js';
import { startMock } from '../../src/mock/server.js';

export const PASSWORD = 'open-sesame-4711';

/** Bluesky with celebrities, random accounts, accounts that have opted out, labels and a login. */
export async function startSky(nodes: number, folder: string) {
  const login = { identifier: 'reader.test', password: PASSWORD };
  const graph = followsFrom(socialGraph({ nodes, seed: 1 }), 1);
  const goneAccounts = Array.from({ length: nodes / 20 }, (_, i) => String(20 * i + 10));
  const mock = await startMock({ type: 'bluesky', graph, privateRate: 0.05, goneAccounts, login });
  const accounts = Array.from({ length: nodes }, (_, node) => mock.account(String(node)));
  const file = join(folder, 'ids.txt');
  writeFileSync(file, accounts.map(({ id }) => id).join('\n'));
  const source = {
    type: 'bluesky',
    url: mock.url,
    login,
    pageSize: 20,
    maxPages: 3,
    rateLimit: { requests: 100_000, perSeconds: 1 },
    draws: { file, fair: true },
    labels: { parity: { field: 'displayName', matches: { even: '[02468]$', odd: '[13579]$' } } },
  };
  return { mock, accounts, source };
}

export async function download(url: string, path: string): Promise<Buffer> {
  const { statusCode, body } = await request(url + path);
  const bytes = Buffer.from(await body.arrayBuffer());
  if (statusCode !== 200) throw new Error(`${statusCode}: ${bytes}`);
  return bytes;
}

export async function upload(url: string, path: string, body: Buffer | string, type = 'application/gzip') {
  const reply = await request(url + path, { method: 'POST', headers: { 'content-type': type }, body });
  return { status: reply.statusCode, json: await reply.body.json() };
}

/** Unpacks a bundle as a referee would, with `tar`. Gives its folder, and its files by name. */
export function unpacked(bundle: Buffer, place: string) {
  mkdirSync(place);
  execFileSync('tar', ['xzf', '-', '-C', place], { input: bundle });
  const folder = join(place, readdirSync(place)[0]);
  const names = readdirSync(folder, { recursive: true }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  return { folder, files: Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name))])) };
}

/** An estimates document without what names its job or its accounts. */
export function measured({ job, name, seed, start, source, pseudonymised, warnings, ...rest }) {
  return JSON.parse(JSON.stringify({ ...rest, warnings: warnings.map(({ code }) => code) }));
}

/** A bundle of each format, as it was written at the time. `test/bundle/write-sample.ts` writes the present one. */
export const SAMPLES = fileURLToPath(new URL('fixtures', import.meta.url));
export const SAMPLE = join(SAMPLES, 'format-1.tar.gz');

export const LIMIT = { megabytes: 1000, origin: 'the limit' };

export const opened = (bundle = readFileSync(SAMPLE)) =>
  readBundle(Readable.from(bundle), LIMIT, async (copy) => ({
    ...copy,
    segments: await Readable.from(copy.segments).toArray(),
  }));

/** The sample with a change to its job, and checksums that are right. */
export async function forged(change) {
  const copy = await opened();
  change(copy);
  return buffer(writeBundle(copy));
}

export const inText = (part, from, to) => (copy) => {
  copy.parts[part] = Buffer.from(copy.parts[part].toString().replace(from, to));
};
