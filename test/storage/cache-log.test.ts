import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, rmdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { ENTRY_OVERHEAD_BYTES } from '../../src/storage/cache-store.js';
import { fromSource, lacksPrlimit } from '../support/child.js';
import { openForTest, temporaryDir } from '../support/stores.js';

const PUT_AND_DIE = fromSource(new URL('put-and-die.ts', import.meta.url));
const FILL = fromSource(new URL('fill.ts', import.meta.url));
const FOR_EVER = { cacheLifetimeMs: 1e13 };

/**
 * A log of format 1, which must always open. Its first record has a page and then the value of `whole`, and
 * the first page of `half`. Its second has the next page of `half`.
 */
const SAMPLE = Buffer.from(
  'jR9UJZAAAACT3gAEo2tleaV3aG9sZahzdG9yZWRNc8tCeij0UZAAAKhwb3NpdGlvbgCkcGFnZaRnb25l3gADo2tleaV3aG9s' +
    'ZahzdG9yZWRNc8tCeij0UZAIAKV2YWx1ZcQEbGlzdN4ABKNrZXmkaGFsZqhzdG9yZWRNc8tCeij0UZAAAKhwb3NpdGlvbgCk' +
    'cGFnZaNvbmXT961ZMgAAAJHeAASja2V5pGhhbGaoc3RvcmVkTXPLQnoo9FGQAACocG9zaXRpb24BpHBhZ2WjdHdv',
  'base64',
);

const logsIn = (dataDir: string) => readdirSync(dataDir).filter((name) => name.endsWith('.log'));

async function withLog(log: Buffer): Promise<string> {
  const dataDir = await temporaryDir();
  writeFileSync(join(dataDir, 'cache-1.log'), log);
  return dataDir;
}

test('what was stored just before a SIGKILL is there at the next start, and what was purged is not', async () => {
  const dataDir = await temporaryDir();
  const [, signal] = await once(spawn(process.execPath, [...PUT_AND_DIE, dataDir]), 'exit');
  expect([signal, logsIn(dataDir).length]).toEqual(['SIGKILL', 1]);

  const { cache } = await openForTest({ dataDir });
  expect([await cache.get('whole'), await cache.get('purged')]).toEqual([Buffer.from('list'), null]);
  expect(await cache.claim({ key: 'half', token: 'bo' })).toEqual({ kind: 'granted', hasPages: true });
  expect(await cache.pages('half')).toEqual(['one', 'two']);
});

test('a log that was merged but not yet removed changes nothing when it is read again', async () => {
  const dataDir = await temporaryDir();
  const roomForOne = { ...FOR_EVER, cacheMaxBytes: 'list'.length + ENTRY_OVERHEAD_BYTES };
  for (let start = 0; start < 2; start++) {
    writeFileSync(join(dataDir, 'cache-1.log'), SAMPLE);
    const { cache, close } = await openForTest({ dataDir }, roomForOne);
    expect([await cache.pages('whole'), await cache.pages('half')]).toEqual([[], ['one', 'two']]);
    expect(await cache.get('whole')).toEqual(Buffer.from('list'));
    await close();
  }
});

test.each([
  ['cut short', SAMPLE.subarray(0, -1)],
  ['damaged', Buffer.concat([SAMPLE.subarray(0, -1), Buffer.from('x')])],
  ['zeros, as after a power cut', Buffer.from(SAMPLE).fill(0, 8 + SAMPLE.readUInt32LE(4))],
])('a log whose last record is %s gives those before it', async (_, log) => {
  const { cache } = await openForTest({ dataDir: await withLog(log) }, FOR_EVER);
  expect([await cache.get('whole'), await cache.pages('half')]).toEqual([Buffer.from('list'), ['one']]);
});

test('the log is merged unasked, and a stop leaves all the data in the one file', async () => {
  const dataDir = await withLog(SAMPLE);
  const first = await openForTest({ dataDir }, FOR_EVER);
  await vi.waitFor(() => expect(logsIn(dataDir)).toEqual([]), { timeout: 30_000 });
  await first.cache.put('last', Buffer.from('list'));
  await first.close();
  expect(logsIn(dataDir)).toEqual([]);

  const { cache } = await openForTest({ dataDir }, FOR_EVER);
  expect(await cache.keys('')).toEqual(['last', 'whole']);
});

test('a value that cannot be logged is refused with the cause, and is not served', async () => {
  const dataDir = await temporaryDir();
  const { cache } = await openForTest({ dataDir });
  mkdirSync(join(dataDir, 'cache-1.log'));
  await expect(cache.put('key', Buffer.from('list'))).rejects.toMatchObject({
    fault: 'unavailable',
    message: expect.stringContaining('EISDIR'),
  });
  expect(await cache.get('key')).toBeNull();

  rmdirSync(join(dataDir, 'cache-1.log'));
  await cache.put('key', Buffer.from('list'));
  expect(await cache.get('key')).toEqual(Buffer.from('list'));
});

test.skipIf(lacksPrlimit())(
  'once the log cannot be merged no more is fetched, and nothing that was fetched is lost',
  async () => {
    const dataDir = await temporaryDir();
    const command = [`--fsize=${8 * 2 ** 20}`, process.execPath, ...FILL, dataDir];
    const { stored, fault } = JSON.parse(execFileSync('prlimit', command, { encoding: 'utf8' }));
    const logged = logsIn(dataDir).reduce((sum, name) => sum + statSync(join(dataDir, name)).size, 0);
    expect([fault, logged > 0, logged < stored * 500]).toEqual(['full', true, true]);

    const { cache } = await openForTest({ dataDir });
    expect(await cache.keys('')).toHaveLength(stored);
  },
);
