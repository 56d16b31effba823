import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { writeArchive } from '../../src/bundle/archive.js';
import { isBundle } from '../../src/bundle/format.js';
import { recomputeBundle } from '../../src/bundle/recompute.js';
import { createBundles } from '../../src/bundle/service.js';
import { removeAbandonedImports, storeCopy } from '../../src/bundle/stored.js';
import { fromFrame, toFrame } from '../../src/estimation/walk/checkpoint.js';
import { newJobId } from '../../src/jobs/id.js';
import { Memory } from '../../src/jobs/memory.js';
import { openForTest, STORES, silent, temporaryDir } from '../support/stores.js';
import { forged, inText, opened, SAMPLE } from './support.js';

const WHOLE = readFileSync(SAMPLE);

const repacked = (from, to) =>
  gzipSync(Buffer.from(gunzipSync(WHOLE).toString('latin1').replace(from, to), 'latin1'));

async function* filesOf(...files) {
  yield* files;
}

async function recomputed(bundle) {
  const path = join(await temporaryDir(), 'bundle');
  writeFileSync(path, await bundle);
  return recomputeBundle(path);
}

test('a bundle that is cut or changed at any place is refused', async () => {
  // The first ten bytes are gzip's header, whose time and system mean nothing.
  for (let at = 10; at < WHOLE.length; at += at < WHOLE.length - 500 ? 1499 : 37) {
    await expect(opened(WHOLE.subarray(0, at)), `cut at ${at}`).rejects.toThrow('cut short');
    const changed = Buffer.from(WHOLE);
    changed[at] ^= 0x55;
    await expect(opened(changed), `changed at ${at}`).rejects.toMatchObject({ name: 'BundleError' });
  }
  await expect(opened(WHOLE.subarray(0, -1))).rejects.toThrow('cut short');
});

test.each([
  ['an empty file', () => '', 'not a bundle'],
  ['a graph file', () => 'ann bo\n', 'not a bundle'],
  ['a gzipped graph file', () => gzipSync('ann bo\n'.repeat(100)), 'not a bundle'],
  [
    'another archive',
    () => buffer(writeArchive(filesOf(['a.txt', Buffer.from('a')]), new Date())),
    'not a bundle',
  ],
  ['a later format', () => repacked('"format": 1', '"format": 2'), 'format 2, and this one reads up to 1'],
  [
    'an edited result',
    () => repacked('"concentration":0.', '"concentration":1.'),
    'estimates.json does not match',
  ],
  ['an edited header', () => repacked('/job.json', '/jab.json'), "a file's header"],
  ['bytes after its end', () => Buffer.concat([WHOLE, gzipSync('more')]), 'more after its end'],
  ['endless padding', () => Buffer.concat([WHOLE, gzipSync(Buffer.alloc(1e6))]), 'more after its end'],
  [
    'a file past its limit',
    () => forged(({ record }) => (record.name = 'x'.repeat(9e6))),
    'job.json is over the limit',
  ],
  ['a bomb', () => forged(({ parts }) => (parts.head = Buffer.alloc(7e7))), 'over 100 times its size'],
  [
    'a field of the wrong kind',
    () => forged(({ record }) => (record.plan.sizes = [99])),
    'plan.sizes[0] must be',
  ],
  ['a size beyond its method', () => forged(({ record }) => (record.plan.sizes = [8])), 'up to 5 nodes'],
  ['a later walk', () => forged(({ record }) => (record.plan.walkFormat = 99)), 'Upgrade Waddle'],
  ['no head', () => forged(({ parts }) => delete parts.head), 'do not belong together'],
  ['a missing segment', () => forged(({ segments }) => segments.pop()), 'segments of its job'],
  ['segments out of order', () => forged(({ segments }) => segments.reverse()), 'damaged'],
  ['a history of nonsense', () => forged(inText('history', '"lookups"', '"look"')), 'history.json'],
  [
    'a key with no id',
    () =>
      forged(({ segments }) => {
        const segment = fromFrame(segments[0]);
        Buffer.from(segment.targets.buffer, segment.targets.byteOffset).writeInt32LE(2 ** 31 - 2);
        segments[0] = toFrame(segment);
      }),
    'an account that has no id',
  ],
  [
    'a walk of nonsense',
    () => forged(({ parts }) => (parts.head = toFrame({ ...fromFrame(parts.head), sampler: 7 }))),
    'makes no sense',
  ],
])('%s is refused with the cause', async (_, make, cause) => {
  await expect(recomputed(make())).rejects.toThrow(cause);
});

test('a bundle is known by its content, even when it is cut short', async () => {
  const path = join(await temporaryDir(), 'file');
  const isOne = (content) => isBundle(writeFileSync(path, content) ?? path);
  expect([await isOne(WHOLE), await isOne(WHOLE.subarray(0, 400))]).toEqual([true, true]);
  expect([await isOne(gzipSync('ann bo\n')), await isOne(''), await isBundle('-')]).toEqual([
    false,
    false,
    false,
  ]);
});

describe.each(STORES)('on the $name store', ({ skip, locate }) => {
  test.skipIf(skip)('nothing is left of an import that is refused or abandoned', async () => {
    const { jobs: store } = await openForTest(await locate());
    const created = vi.spyOn(store, 'create');
    const leftOf = async () => {
      const [id] = created.mock.lastCall;
      return [await store.read(id), (await store.segments(id, 0, 999)).length, await store.count('all')];
    };
    const limits = { bundleMegabytes: 10, exports: 4 };
    const bundles = createBundles({ store, memory: new Memory(0.01), limits, logger: silent });
    onTestFinished(() => bundles.close());
    const importing = (bundle) => bundles.import(Readable.from(bundle), new AbortController().signal);
    await expect(importing(repacked('"concentration":0.', '"concentration":1.'))).rejects.toThrow('damaged');
    expect(await leftOf()).toEqual([null, 0, 0]);
    await expect(importing(WHOLE)).rejects.toMatchObject({ kind: 'out-of-memory' });
    expect(await leftOf()).toEqual([null, 0, 0]);

    // An import that never ends is what a killed process leaves.
    const copy = await opened();
    await new Promise((reached) => {
      storeCopy(store, { ...copy, record: { ...copy.record, id: newJobId() } }, () => new Promise(reached));
    });
    await removeAbandonedImports(store);
    expect(await leftOf()).toEqual([expect.anything(), copy.segments.length, 0]);
    const now = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 24 * 3_600_000);
    await removeAbandonedImports(store).finally(() => now.mockRestore());
    expect(await leftOf()).toEqual([null, 0, 0]);
  });
});
