import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { computeEstimates } from '../../src/estimation/compute/compute.js';
import { Crawl } from '../../src/estimation/crawl.js';
import { estimateGraph, randomStart } from '../../src/estimation/local.js';
import { makePlan } from '../../src/estimation/make-plan.js';
import { METHODS } from '../../src/estimation/methods.js';
import type { Budget, CrawlPlan } from '../../src/estimation/plan.js';
import { socialGraph } from '../../src/graph/generate.js';
import { Random } from '../../src/graph/random.js';
import { crawlNetwork, FAIR, finish, networkFrom, networkOf, withFrame } from './network.js';

const graph = socialGraph({ nodes: 2000, seed: 1 });
const network = withFrame(
  networkOf(graph, (node) => node % 11 === 5),
  2000,
  3000,
);

/** Lists arrive in any order, with their entries shuffled and repeated, and the crawl is often restored. */
function crawlInDisorder(plan: CrawlPlan, budget: Budget, random: Random) {
  let crawl = Crawl.start(plan);
  const segments: Uint8Array[] = [];
  const fetched: string[] = [];
  for (;;) {
    const outcome = crawl.advance(budget, 1 + random.below(40));
    if (outcome.kind === 'ended') return { crawl, fetched };
    if (random.below(25) === 0) {
      const { head, segment } = crawl.checkpoint();
      segments.push(segment);
      if (random.below(2) === 0) {
        crawl = Crawl.restore(plan, head, segments);
        continue;
      }
    }
    const wanted = crawl.wanted(budget, 100);
    const draws = crawl.wantedDraws();
    if (outcome.kind === 'waiting') expect([...wanted, ...draws]).not.toEqual([]);
    for (const seed of draws.filter(() => random.below(3) === 0)) crawl.supplyDraw(seed, network.draw(seed));
    // The most urgent list is held back most of the time, so that the scouts run far ahead.
    for (const id of wanted.filter((_, i) => random.below(i === 0 ? 6 : 2) === 0).reverse()) {
      const lookup = network(id);
      const neighbors = lookup.kind === 'listed' ? [...lookup.neighbors, id, lookup.neighbors[0]] : [];
      const cut = random.below(neighbors.length);
      const shuffled = [...neighbors.slice(cut), ...neighbors.slice(0, cut).reverse()];
      crawl.supply(id, lookup.kind === 'listed' ? { kind: 'listed', neighbors: shuffled } : lookup);
      fetched.push(id);
    }
  }
}

describe.each(METHODS)('a crawl by $name', ({ name: method, maxSize }) => {
  test('gives the same estimates under any order of arrival and any restores, and wastes no list', () => {
    const budgets = fc.oneof(
      fc.record({ lookups: fc.integer({ min: 1, max: 700 }) }),
      fc.record({ steps: fc.integer({ min: 1, max: 700 }), lookups: fc.constant(1000) }),
    );
    const sizes = fc.subarray(
      [3, 4, 5, 6].filter((k) => k <= maxSize),
      { minLength: 1 },
    );
    const origins = fc.constantFrom(
      { start: ['0', '1', '2'] },
      { start: ['0'], frame: FAIR },
      { start: [], frame: FAIR },
      { start: [], frame: { ...FAIR, isFair: false } },
    );
    fc.assert(
      fc.property(fc.nat(), sizes, budgets, origins, (seed, k, budget, origin) => {
        const request = { ...origin, k, method, seed };
        const { crawl, fetched } = crawlInDisorder(makePlan(request), budget, new Random(seed));
        expect(computeEstimates(structuredClone(crawl.evidence()))).toEqual(
          crawlNetwork(network, request, budget).estimates,
        );
        expect(fetched).toHaveLength(crawl.progress.lookups);
        expect(crawl.progress.lookups).toBeLessThanOrEqual(budget.lookups);
      }),
      { seed: 1, numRuns: 24, endOnFailure: true },
    );
  });

  test('goes on under a larger budget as if it had had it from the start', () => {
    const request = { k: 5, method };
    const { crawl, outcome } = crawlNetwork(network, request, { lookups: 400 });
    expect([outcome, crawl.progress.lookups]).toEqual([{ kind: 'ended', reason: 'lookups' }, 400]);
    const steps = crawl.progress.steps + 50;
    expect([finish(crawl, network, { steps }), crawl.progress.steps]).toEqual([
      { kind: 'ended', reason: 'steps' },
      steps,
    ]);
    finish(crawl, network, { lookups: 700 });
    expect(computeEstimates(crawl.evidence())).toEqual(
      crawlNetwork(network, request, { lookups: 700 }).estimates,
    );
  });

  test('leaves earlier evidence as it was', () => {
    const { crawl, estimates } = crawlNetwork(network, { method }, { lookups: 400 });
    const evidence = crawl.evidence();
    finish(crawl, network, { lookups: 900 });
    expect(computeEstimates(evidence)).toEqual(estimates);
  });

  test('gives what the same graph in memory gives', () => {
    const stop = { lookups: 500 };
    const { estimates } = crawlNetwork(
      networkOf(graph),
      { start: String(randomStart(graph, 1)), method },
      stop,
    );
    expect(estimateGraph(graph, { k: 4, method, seed: 1, stop, draws: false })).toEqual(estimates);
  });
});

describe('the start', () => {
  const small = networkFrom({ ann: ['bob'], bob: ['ann'], shy: 'private', loner: ['loner'] });

  test.each([
    ['nobody', 'start-unknown', /"nobody" does not exist/],
    ['shy', 'start-private', /"shy" is private/],
    ['loner', 'start-no-neighbors', /"loner" has no neighbours/],
  ])('fails the crawl when it is %s', (start, code, message) => {
    const { outcome, crawl } = crawlNetwork(small, { start: ['ann', start] }, { lookups: 10 });
    expect(outcome).toEqual({ kind: 'failed', code, message: expect.stringMatching(message) });
    expect(crawl.wanted({ lookups: 10 }, 10)).toEqual([]);
  });

  test('ends the crawl at once in a component smaller than k', () => {
    const { outcome, warnings, estimates } = crawlNetwork(small, { start: 'ann' }, { steps: 1e12 });
    expect(outcome).toEqual({ kind: 'ended', reason: 'exhausted' });
    expect(warnings[0]).toBe('component-too-small');
    expect(estimates.motifs.map((motif) => motif.concentration)).toEqual(Array(6).fill(null));
  });
});

describe('a graph smaller than the budget', () => {
  const paw = { a: ['b', 'c', 'd'], b: ['a', 'c'], c: ['a', 'b'], d: ['a'] };

  test('is walked long enough to be measured, and then said to be exhausted', () => {
    const { outcome, warnings, estimates } = crawlNetwork(
      networkFrom(paw),
      { start: 'a', k: 3 },
      { lookups: 100 },
    );
    expect(outcome).toEqual({ kind: 'ended', reason: 'exhausted' });
    expect(warnings).toEqual(['component-exhausted']);
    expect(estimates.motifs.map((motif) => motif.count)).toEqual([
      expect.closeTo(2, 1),
      expect.closeTo(1, 1),
    ]);
  });

  test('ends though some accounts can never be reached', () => {
    const lists = { ...paw, d: ['a', 'aloof'], aloof: ['beyond'] };
    const { outcome, estimates } = crawlNetwork(networkFrom(lists), { start: 'a' }, {});
    expect(outcome).toEqual({ kind: 'ended', reason: 'exhausted' });
    expect(estimates.warnings[0].message).toMatch(/after 5, though their lists name 1 more/);
  });

  test('ends when every neighbour of the start is private', () => {
    const lists = networkFrom({ a: ['b', 'c', 'd'], b: 'private', c: 'private', d: 'private' });
    const { outcome, crawl, warnings } = crawlNetwork(lists, { start: 'a' }, { lookups: 100 });
    expect([outcome.kind, crawl.progress.unreadable]).toEqual(['ended', 3]);
    expect(warnings).toContain('unreadable-accounts');
  });

  test('is given every step of a budget of steps alone', () => {
    expect(crawlNetwork(networkFrom(paw), { start: 'a' }, { steps: 250_000 }).crawl.progress.steps).toBe(
      250_000,
    );
  });

  test('gives each of its edges once', () => {
    const { crawl } = crawlNetwork(networkFrom(paw), { start: 'a' }, { steps: 100 });
    expect(Array.from(crawl.edges(), ([from, to]) => [from, to].sort().join('')).sort()).toEqual([
      'ab',
      'ac',
      'ad',
      'bc',
    ]);
  });
});
