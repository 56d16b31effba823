import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { ENTRY_OVERHEAD_BYTES } from '../../src/storage/cache-store.js';
import type { StorageOptions } from '../../src/storage/storage.js';
import { openForTest, STORES } from '../support/stores.js';

const NO_CAP = { cap: { label: 'queued', max: 1000 } };
const QUEUED = { record: 'first', labels: ['all', 'queued'] };
const bytes = (text: string) => Buffer.from(text);
const eventually = <T>(check: () => T) => vi.waitFor(check, { timeout: 30_000, interval: 20 });

for (const { name, skip, locate } of STORES) {
  const open = async (options?: Partial<StorageOptions>) => openForTest(await locate(), options);

  describe.skipIf(skip)(`${name} job store`, () => {
    test('a write at the current revision changes record, parts, segments and labels together', async () => {
      const { jobs } = await open();
      await jobs.create('a', QUEUED, NO_CAP);
      const binary = Buffer.from([0, 255, 128, 10]);
      const parts = { head: binary, history: bytes('h') };
      await jobs.write('a', 1, { record: 'second', labels: ['all'], parts, segments: [binary, bytes('1')] });
      await jobs.write('a', 2, { record: 'thïrd', labels: ['all', 'running'], segments: [bytes('2')] });

      expect(await jobs.read('a')).toEqual({ revision: 3, record: 'thïrd', requests: 0 });
      expect(await jobs.part('a', 'head')).toEqual(binary);
      expect(await jobs.part('a', 'estimates')).toBeNull();
      expect(await jobs.segments('a', 0, 2)).toEqual([binary, bytes('1')]);
      expect(await jobs.segments('a', 2, 5)).toEqual([bytes('2')]);
      expect([await jobs.count('queued'), await jobs.count('running')]).toEqual([0, 1]);
    });

    test('of many writes at one revision exactly one is made, and the others leave no trace', async () => {
      const { jobs } = await open();
      await jobs.create('a', QUEUED, NO_CAP);
      const writers = ['p', 'q', 'r', 's'];
      const write = (who: string) => ({
        record: who,
        labels: [who],
        parts: { head: bytes(who) },
        segments: [bytes(who)],
      });
      const made = await Promise.all(writers.map((who) => jobs.write('a', 1, write(who))));

      const winners = writers.filter((_, index) => made[index]);
      expect(winners).toHaveLength(1);
      expect(await jobs.part('a', 'head')).toEqual(bytes(winners[0]));
      expect(await jobs.segments('a', 0, 9)).toEqual([bytes(winners[0])]);
      expect(await Promise.all(writers.map((who) => jobs.count(who)))).toEqual(made.map(Number));
    });

    test('simultaneous creations keep to the cap and to their idempotency key', async () => {
      const { jobs } = await open();
      const cap = { label: 'queued', max: 2 };
      const keyed = await Promise.all(
        ['a', 'b'].map((id) => jobs.create(id, QUEUED, { cap, idempotencyKey: 'k' })),
      );
      const plain = await Promise.all(['c', 'd'].map((id) => jobs.create(id, QUEUED, { cap })));

      expect([keyed, plain]).toEqual([
        ['a', 'a'],
        ['c', null],
      ]);
      expect(await jobs.create('e', QUEUED, { cap, idempotencyKey: 'k' })).toBe('a');
      expect(await jobs.list('all', 10)).toEqual(['c', 'a']);
    });

    test('lists descend, and go on below a cursor', async () => {
      const { jobs } = await open();
      for (const id of ['b', 'd', 'a', 'c']) await jobs.create(id, QUEUED, NO_CAP);
      expect(await jobs.list('queued', 2)).toEqual(['d', 'c']);
      expect(await jobs.list('queued', 9, 'c')).toEqual(['b', 'a']);
      expect(await jobs.list('queued', 9, 'bb')).toEqual(['b', 'a']);
      expect(await jobs.list('paused', 9)).toEqual([]);
    });

    test('a removed job leaves nothing, and no late write brings it back', async () => {
      const { jobs } = await open();
      await jobs.create('a', QUEUED, { ...NO_CAP, idempotencyKey: 'k' });
      const segments = Array(6000).fill(bytes('s'));
      await jobs.write('a', 1, { ...QUEUED, parts: { head: bytes('h') }, segments });
      expect(await jobs.remove('a', 1)).toBe(false);
      expect(await jobs.remove('a', 2)).toBe(true);
      await jobs.noteRequests('a', 5);

      expect(await jobs.write('a', 2, QUEUED)).toBe(false);
      expect([await jobs.read('a'), await jobs.part('a', 'head')]).toEqual([null, null]);
      expect([await jobs.segments('a', 0, 6000), await jobs.list('all', 9)]).toEqual([[], []]);
      expect(await jobs.create('b', QUEUED, { ...NO_CAP, idempotencyKey: 'k' })).toBe('b');
    });

    test('counts of requests and limit values only rise, and outlive the process', async () => {
      const location = await locate();
      const first = await openForTest(location);
      await first.jobs.create('a', QUEUED, NO_CAP);
      for (const value of [9, 10, 2]) {
        await first.jobs.noteRequests('a', value);
        await first.limitStore('lab').raise('until', value * 1e14 + 1);
      }
      await first.close();

      const second = await openForTest(location);
      expect(await second.jobs.read('a')).toMatchObject({ revision: 1, requests: 10 });
      expect(await second.limitStore('lab').read()).toEqual({ until: 1e15 + 1 });
      expect(await second.limitStore('other').read()).toEqual({});
    });
  });

  describe.skipIf(skip)(`${name} cache`, () => {
    const ann = { key: 's.l.k', token: 'ann' };
    const bo = { key: 's.l.k', token: 'bo' };

    test('a claim has one holder, whose pages pass to the next, and a value ends both', async () => {
      const { cache } = await open();
      expect([await cache.claim(ann), await cache.claim(bo)]).toEqual([
        { kind: 'granted', hasPages: false },
        { kind: 'taken' },
      ]);
      await cache.setPage(ann, 0, 'one');
      await cache.release(bo);
      expect(await cache.claim(bo)).toEqual({ kind: 'taken' });
      await cache.release(ann);

      expect(await cache.claim(bo)).toEqual({ kind: 'granted', hasPages: true });
      expect(await cache.setPage(ann, 1, 'late')).toBe(false);
      expect(await cache.pages(bo.key)).toEqual(['one']);
      await cache.put(bo.key, bytes('list'));
      expect(await cache.claim(ann)).toEqual({ kind: 'cached', value: bytes('list') });
      expect(await cache.pages(bo.key)).toEqual([]);
    });

    test('claims that are made together each get their own answer', async () => {
      const { cache } = await open();
      const keys = Array.from({ length: 1200 }, (_, n) => `s.l.${n}`);
      const prepare = [
        (key: string) => cache.put(key, bytes(key)),
        (key: string) => cache.claim({ key, token: 'bo' }),
        (key: string) => cache.claim({ key, token: 'ann' }),
        (key: string) => cache.setPage({ key, token: 'bo' }, 0, 'one'),
      ];
      await Promise.all(keys.map((key, n) => prepare[n % 4](key)));

      expect(await Promise.all(keys.map((key) => cache.claim({ key, token: 'ann' })))).toEqual(
        keys.map(
          (key, n) =>
            [
              { kind: 'cached', value: bytes(key) },
              { kind: 'taken' },
              { kind: 'granted', hasPages: false },
              { kind: 'granted', hasPages: true },
            ][n % 4],
        ),
      );
    });

    test('a page written twice stands once, and none is written after a gap', async () => {
      const { cache } = await open();
      await cache.claim(ann);
      for (const position of [0, 1, 1]) expect(await cache.setPage(ann, position, `p${position}`)).toBe(true);
      expect(await cache.setPage(ann, 3, 'p3')).toBe(false);
      expect(await cache.pages(ann.key)).toEqual(['p0', 'p1']);
      await cache.setPage(ann, 0, null);
      expect(await cache.pages(ann.key)).toEqual([]);
    });

    test('values and pages expire, and a sweep frees them', async () => {
      const { cache } = await open({ cacheLifetimeMs: 300 });
      await cache.put('old', bytes('v'));
      await cache.setPage(ann, 0, 'one');
      await eventually(async () =>
        expect([await cache.get('old'), await cache.pages(ann.key)]).toEqual([null, []]),
      );
      expect(await cache.keys('')).toEqual(['old']);
      await cache.sweep();
      expect(await cache.keys('')).toEqual([]);
      expect(await cache.setPage(ann, 1, 'two')).toBe(false);
    });

    test('the pages of a list outlast the lifetime for as long as it is being fetched', async () => {
      const { cache } = await open({ cacheLifetimeMs: 1500, lockMs: 400 });
      await cache.claim(ann);
      await cache.setPage(ann, 0, 'one');
      await cache.put('clock', bytes('v'));
      await eventually(async () => expect(await cache.get('clock')).toBeNull());
      await cache.sweep();
      expect(await cache.setPage(ann, 1, 'two')).toBe(true);
      await cache.release(ann);
      expect(await cache.pages(ann.key)).toEqual(['one', 'two']);
    });

    test('a lifetime that stands for ever keeps pages too', async () => {
      const { cache } = await open({ cacheLifetimeMs: 1e24 });
      expect(await cache.setPage(ann, 0, 'one')).toBe(true);
      expect(await cache.pages(ann.key)).toEqual(['one']);
    });

    test('the oldest values go when the size bound is passed, and a replaced value counts once', async () => {
      const { cache } = await open({ cacheMaxBytes: 3 * (100 + ENTRY_OVERHEAD_BYTES) });
      for (const key of ['e', 'd', 'c', 'b', 'b', 'b', 'a']) await cache.put(key, Buffer.alloc(100));
      expect((await cache.keys('')).sort()).toEqual(['a', 'b', 'c']);
    });

    test('values that are put together go in the order of their calls, and the last for a key stands', async () => {
      const { cache } = await open({ cacheMaxBytes: 3 * (1 + ENTRY_OVERHEAD_BYTES) });
      await cache.put('b', bytes('0'));
      await cache.sweep();
      await Promise.all([...'ebdcab'].map((key, n) => cache.put(key, bytes(String(n)))));
      expect([(await cache.keys('')).sort(), await cache.get('b')]).toEqual([['a', 'b', 'c'], bytes('5')]);
    });

    test('dropping a prefix takes all its values and pages, and nothing else', async () => {
      const { cache } = await open();
      await Promise.all(Array.from({ length: 2500 }, (_, n) => cache.put(`s.l.${n}`, bytes('v'))));
      await cache.put('t.l.1', bytes('kept'));
      await cache.setPage(ann, 0, 'one');
      expect(await cache.drop('s.')).toBe(2500);
      expect([await cache.keys(''), await cache.pages(ann.key)]).toEqual([['t.l.1'], []]);
    });
  });

  describe.skipIf(skip)(`${name} queue`, () => {
    test('ids take turns in order, once each, and can be added again when done', async () => {
      const { queue } = await open();
      await queue.add(['a', 'b', 'c']);
      await queue.add(['b']);
      expect(await queue.waiting()).toBe(3);
      const turns: string[] = [];
      const consumer = queue.consume(async (id) => (turns.push(id) === 1 ? { delayMs: 0 } : null), 1);
      onTestFinished(() => consumer.close());

      await eventually(() => expect(turns).toEqual(['a', 'b', 'c', 'a']));
      await queue.add(['b']);
      await eventually(() => expect(turns).toEqual(['a', 'b', 'c', 'a', 'b']));
    });

    test('consumers are counted until they close', async () => {
      const { queue } = await open();
      expect(await queue.workers()).toBe(0);
      const consumers = [0, 1].map(() => queue.consume(async () => null, 1));
      await eventually(async () => expect(await queue.workers()).toBe(2));
      for (const [closed, consumer] of consumers.entries()) {
        await consumer.close();
        expect(await queue.workers()).toBe(1 - closed);
      }
    });

    test('no more turns run than there are slots, and closing waits for them', async () => {
      const { queue } = await open();
      const endings: (() => void)[] = [];
      const consumer = queue.consume(() => new Promise((resolve) => endings.push(() => resolve(null))), 2);
      await queue.add(['a', 'b', 'c']);
      await eventually(() => expect(endings).toHaveLength(2));
      const onClosed = vi.fn();
      const closed = consumer.close().then(onClosed);

      expect(await queue.waiting()).toBe(1);
      expect(onClosed).not.toHaveBeenCalled();
      for (const end of endings) end();
      await closed;
      expect(endings).toHaveLength(2);
    });
  });
}
