import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { encodeEntry } from '../../src/jobs/cache/entry.js';
import { keyOf } from '../../src/jobs/cache/keys.js';
import { NeighborCache } from '../../src/jobs/cache/neighbor-cache.js';
import { purgeCache } from '../../src/jobs/cache/purge.js';
import { SharedFetches } from '../../src/jobs/cache/shared-fetches.js';
import { openForTest, STORES, silent } from '../support/stores.js';
import { eventually } from './rig.js';

const ANY_AGE = { job: 'first', oldestMs: -Infinity };
const LINKS = { kind: 'links', id: 'ann', others: ['bo'] };

/** A job that takes only what is fetched from now on. */
async function fresh(job = 'second') {
  await sleep(2);
  return { job, oldestMs: Date.now() };
}

/** Every reply is new, so a value shows which call it came from. A list has two pages. */
function countingSource() {
  let calls = 0;
  const source = {
    name: 'lab',
    paging: { pageSize: 10, maxPages: 100 },
    graphKey: () => 'graph',
    afterFirstPage: async () => {},
    isFailing: false,
    async fetchList(id, log) {
      const [first = `page ${++calls}`] = await log.read();
      await log.append(first);
      await source.afterFirstPage();
      const labels = source.labelsKey && { labels: { ids: [id], columns: { rule: [source.labelsKey] } } };
      if (id !== 'star') return { lookup: { kind: 'listed', neighbors: [first], ...labels }, pagesNeeded: 2 };
      const outline = { counts: null, neighbors: [first] };
      return { lookup: { kind: 'unreadable', reason: 'too-large', outline }, pagesNeeded: Infinity };
    },
    resolve: async () => `id ${++calls}`,
    answer: async () => ({
      kind: 'links',
      directions: [++calls],
      ...(source.isFailing && { isFailed: true }),
    }),
    draw: async () => ({ ids: [`drawn ${++calls}`], tried: 1, places: null }),
  };
  return source;
}

for (const { name, skip, locate } of STORES) {
  describe.skipIf(skip)(`the cache on the ${name} store`, () => {
    async function setUp() {
      const { cache: store } = await openForTest(await locate());
      const source = countingSource();
      const { signal } = new AbortController();
      function worker() {
        const cache = new NeighborCache(new SharedFetches(store, signal, silent));
        const settled = (obtaining) => obtaining.finally(() => cache.settled());
        const context = ({ job }) => ({ signal, owner: job });
        return {
          list: (reader, id = 'ann') =>
            settled(cache.lookUp(source, id, { maxPages: 5 }, reader, context(reader))),
          handle: (reader) => settled(cache.resolve(source, '@ann', reader, context(reader))),
          answer: (reader) => settled(cache.answer(source, LINKS, reader, context(reader))),
          draw: (reader, seed = 1) => settled(cache.draw(source, seed, reader, context(reader))),
        };
      }
      return { store, source, worker, ...worker() };
    }

    test('serves no list, outline, handle or answer that is too old, and keeps the one that replaces it', async () => {
      const { list, handle, answer } = await setUp();
      const all = async (reader) => [
        (await list(reader)).value.neighbors[0],
        (await list(reader, 'star')).value.outline.neighbors[0],
        await handle(reader),
        (await answer(reader)).value.directions[0],
      ];
      expect(await all(ANY_AGE)).toEqual(['page 1', 'page 2', 'id 3', 4]);
      expect(await all({ job: 'recent', oldestMs: Date.now() - 60_000 })).toEqual([
        'page 1',
        'page 2',
        'id 3',
        4,
      ]);
      const second = await fresh();
      for (const reader of [second, second, ANY_AGE])
        expect(await all(reader)).toEqual(['page 5', 'page 6', 'id 7', 8]);
      expect((await list(ANY_AGE)).origin.job).toBe('second');
    });

    test('dates a list by its first page, whether that was left unfinished or is still being fetched', async () => {
      const { list, source, worker } = await setUp();
      const breakOff = async (id) => {
        source.afterFirstPage = () => Promise.reject(new Error('cut'));
        await expect(list(ANY_AGE, id)).rejects.toThrow('cut');
        source.afterFirstPage = async () => {};
      };
      await breakOff('ann');
      await breakOff('bo');
      const second = await fresh();
      expect((await list(ANY_AGE)).value.neighbors).toEqual(['page 1']);
      expect((await list(second)).value.neighbors).toEqual(['page 3']);
      expect((await list(second, 'bo')).value.neighbors).toEqual(['page 4']);

      let finish: (() => void) | undefined;
      source.afterFirstPage = () =>
        finish ? Promise.resolve() : new Promise((resolve) => (finish = resolve));
      const underWay = list(ANY_AGE, 'cy');
      await eventually(() => expect(finish).toBeDefined());
      const third = await fresh('third');
      const waiting = [list(third, 'cy'), worker().list(third, 'cy')];
      finish?.();
      const lists = await Promise.all([underWay, ...waiting]);
      expect(lists.map(({ value }) => value.neighbors[0])).toEqual(['page 5', 'page 6', 'page 6']);
    });

    test('dates the entries and pages of earlier versions by their storing, and doubts their blank pair tests', async () => {
      const { list, answer, store, source } = await setUp();
      const beforeMs = Date.now();
      await store.put(keyOf(source, 'list', 'ann'), encodeEntry({ kind: 'listed', neighbors: ['old'] }));
      const blank = { query: LINKS, answer: { kind: 'links', directions: [0] } };
      await store.put(keyOf(source, 'query', JSON.stringify(LINKS)), encodeEntry(blank));
      await store.setPage({ key: keyOf(source, 'list', 'bo'), token: 'gone' }, 0, 'old page');

      const { value, origin } = await list({ job: 'recent', oldestMs: beforeMs - 1000 });
      expect([value.neighbors, origin.job, origin.fromMs >= beforeMs]).toEqual([['old'], null, true]);
      expect((await list(ANY_AGE, 'bo')).value.neighbors).toEqual(['old page']);
      expect((await list(await fresh())).value.neighbors).toEqual(['page 1']);
      expect((await answer(ANY_AGE)).isHit).toBe(false);
    });

    test('keeps labels, serves none that other rules made, and keeps no failed answer', async () => {
      const { list, answer, source } = await setUp();
      const labelled = async (labelsKey) => {
        const { value, isHit } = await list({ ...ANY_AGE, labelsKey });
        return [value.labels?.columns.rule[0], isHit];
      };
      await list(ANY_AGE);
      for (const rules of ['bots', 'languages']) {
        source.labelsKey = rules;
        expect([await labelled(rules), await labelled(rules)]).toEqual([
          [rules, false],
          [rules, true],
        ]);
      }
      expect(await labelled(undefined)).toEqual([undefined, true]);

      source.isFailing = true;
      expect([(await answer(ANY_AGE)).isHit, (await answer(ANY_AGE)).isHit]).toEqual([false, false]);
    });

    test('keeps a draw for its own job alone, until one of its accounts is purged', async () => {
      const { draw, store, worker } = await setUp();
      const draws = [await draw(ANY_AGE), await worker().draw(ANY_AGE), await draw(ANY_AGE, 2)];
      draws.push(await draw({ ...ANY_AGE, job: 'second' }));
      await purgeCache(store, 'lab', 'drawn 1');
      draws.push(await draw(ANY_AGE), await draw(ANY_AGE, 2));
      expect(draws.map(({ ids }) => ids[0])).toEqual([1, 1, 2, 3, 4, 2].map((call) => `drawn ${call}`));
    });
  });
}
