import { expect, test } from 'vitest';
import { Crawl } from '../../src/estimation/crawl.js';
import { makePlan } from '../../src/estimation/make-plan.js';
import { heavyTailedGraph } from '../../src/graph/generate.js';
import { networkOf } from './network.js';

const network = networkOf(heavyTailedGraph({ nodes: 50_000, seed: 1 }));
const TICKS_OF_LATENCY = 5;

/** In simulated time: one request may start a tick, as at 50 a second with 100 ms of latency. */
function shareOfAllowanceUsed(k: number, lookups: number, pagesOf: (id: string) => number) {
  const crawl = Crawl.start(makePlan({ start: '40000', k, method: 'wrw', seed: 1 }));
  const fetches = new Map<string, { pagesLeft: number; freeAt: number }>();
  let requests = 0;
  for (let tick = 0; ; tick++) {
    for (const [id, { pagesLeft, freeAt }] of fetches) {
      if (pagesLeft > 0 || freeAt > tick) continue;
      crawl.supply(id, network(id));
      fetches.delete(id);
    }
    if (crawl.advance({ lookups }, Infinity).kind === 'ended') return requests / tick;
    for (const id of crawl.wanted({ lookups }, 100)) {
      if (!fetches.has(id)) fetches.set(id, { pagesLeft: pagesOf(id), freeAt: tick });
    }
    const [next] = [...fetches.values()]
      .filter(({ freeAt }) => freeAt <= tick)
      .sort((a, b) => a.freeAt - b.freeAt);
    if (!next) continue;
    next.pagesLeft--;
    next.freeAt = tick + TICKS_OF_LATENCY;
    requests++;
  }
}

test.each([4, 5, 7])('at k %i, lists of 25 pages leave under a twentieth of the allowance idle', (k) => {
  expect(shareOfAllowanceUsed(k, 8000, (id) => (Number(id) % 100 === 7 ? 25 : 1))).toBeGreaterThan(0.95);
});
