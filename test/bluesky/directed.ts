import assert from 'node:assert/strict';
import { call, measured, post, waitFor } from '../../bench/service/client.js';
import type { TriadEstimate } from '../../src/estimation/estimates.js';
import { TRIADS, triadOf } from '../../src/motifs/triads.js';
import { startTestService } from '../support/service.js';
import type { LocalBluesky } from './network.js';
import { directionOf, expectedGraph, FAN, HUB, POPULATION, seededCounts } from './population.js';
import { type Config, context, withSource } from './source.js';

const VISIBLE = [...expectedGraph('either', true).keys()];

function batchesOf(names: readonly string[], size: number): string[][] {
  return Array.from({ length: Math.ceil(names.length / size) }, (_, i) =>
    names.slice(i * size, (i + 1) * size),
  );
}

export function checkQueries({ dids }: LocalBluesky, config: Config): Promise<void> {
  return withSource(config, async (source) => {
    for (const names of batchesOf(POPULATION.accounts, source.paging.countsPerRequest)) {
      const counts = names.map((name) => (VISIBLE.includes(name) ? seededCounts(name) : null));
      const answer = await source.answer({ kind: 'counts', ids: names.map((name) => dids[name]) }, context);
      assert.deepEqual(answer, { kind: 'counts', counts });
    }
    for (const account of [HUB, FAN]) {
      for (const names of batchesOf(
        VISIBLE.filter((name) => name !== account),
        source.paging.pairsPerRequest,
      )) {
        const query = { kind: 'links', id: dids[account], others: names.map((name) => dids[name]) } as const;
        const directions = names.map((name) => directionOf(account, name));
        assert.deepEqual(await source.answer(query, context), { kind: 'links', directions });
      }
    }
    console.log(`ok  all counts, and two accounts' links to all others, in ${context.requests} requests`);
  });
}

/** Over every triple of accounts. */
function seededCensus(): number[] {
  const directions = VISIBLE.map((a) => VISIBLE.map((b) => directionOf(a, b)));
  const census = TRIADS.map(() => 0);
  for (let a = 0; a < VISIBLE.length; a++) {
    for (let b = 0; b < a; b++) {
      for (let c = 0; c < b; c++) census[triadOf(directions[a][b], directions[a][c], directions[b][c])]++;
    }
  }
  return census;
}

async function crawl(config: Config): Promise<{ triads: readonly TriadEstimate[]; unreadable: unknown[] }> {
  const service = await startTestService({ sources: { lab: config } });
  try {
    const id = await post(service, {
      start: 'user20.test',
      edges: 'directed',
      k: 3,
      stop: { lookups: 1000 },
    });
    await waitFor(service, id);
    const { triads = [] } = await measured(service, id);
    return { triads, ...(await call<{ unreadable: unknown[] }>(service, `/${id}/unreadable`)) };
  } finally {
    await service.close();
  }
}

export async function checkTriads(config: Config): Promise<void> {
  const { triads } = await crawl(config);
  assert.deepEqual(
    triads.map(({ count }) => Math.round(count ?? -1)),
    seededCensus(),
  );
  console.log("ok  a directed job's 16 triad counts are exactly those seeded");
}

/** The hub's followers and the fan's follows are over a cap of 80. */
export async function checkCelebrities({ dids }: LocalBluesky, config: Config): Promise<void> {
  const { triads, unreadable } = await crawl({ ...config, pageSize: 10, maxPages: 8 });
  const expected = [HUB, FAN].map((name) => ({
    id: dids[name],
    reason: 'too-large',
    counts: seededCounts(name),
  }));
  assert.deepEqual(new Set(unreadable), new Set(expected));
  console.log('ok  the two accounts above the cap have the counts that were seeded');

  const census = seededCensus();
  const reliable = triads.filter((triad) => triad.reliable);
  const missed = reliable.filter(({ id, countInterval }) => {
    const count = census[TRIADS.findIndex((triad) => triad.id === id)];
    return countInterval && (count < countInterval[0] - 0.5 || count > countInterval[1] + 0.5);
  });
  assert.ok(reliable.length > 0, 'No triad is reliable.');
  assert.deepEqual(missed, [], 'Reliable triads miss their counts.');
  console.log(`ok  with them unlisted, ${reliable.length} triads are reliable, and all hold their counts`);
}
