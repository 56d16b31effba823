import { crc32 } from 'node:zlib';
import { expect, test } from 'vitest';
import { Crawl } from '../../src/estimation/crawl.js';
import { makePlan } from '../../src/estimation/make-plan.js';
import { heavyTailedGraph } from '../../src/graph/generate.js';
import { finish, networkOf } from './network.js';

const network = networkOf(heavyTailedGraph({ nodes: 20_000, seed: 1 }));
const plan = makePlan({ start: '0', k: 4, method: 'wrw', seed: 1 });

function checkpointsAt(lookupCounts: number[], crawl = Crawl.start(plan)) {
  return lookupCounts.map((lookups) => {
    finish(crawl, network, { lookups });
    return crawl.checkpoint();
  });
}

const checkpoints = checkpointsAt([100, 200, 300]);
const { head } = checkpoints[2];
const [first, second, third] = checkpoints.map(({ segment }) => segment);
const flipped = (bytes: Uint8Array) => Uint8Array.from(bytes, (byte, i) => (i === 40 ? byte ^ 1 : byte));

test.each([
  ['a changed head', flipped(head), [first, second, third]],
  ['an empty head', new Uint8Array(), [first, second, third]],
  ['a changed segment', head, [first, flipped(second), third]],
  ['a segment cut short', head, [first, second, third.subarray(0, 100)]],
  ['a missing segment', head, [first, third]],
  ['a missing last segment', head, [first, second]],
  ['segments out of order', head, [second, first, third]],
])('%s is reported as damage', (_, head, segments) => {
  expect(() => Crawl.restore(plan, head, segments)).toThrow(
    expect.objectContaining({ code: 'checkpoint-damaged' }),
  );
});

test('a newer format is reported as such', () => {
  const newer = Buffer.from(head);
  newer.writeUInt32LE(99, 4);
  newer.writeUInt32LE(crc32(newer.subarray(4)));
  expect(() => Crawl.restore(plan, newer, [])).toThrow(/has format 99.*Upgrade/);
});

test('a checkpoint holds what changed, however long the crawl', () => {
  const [, early, , late, idle] = checkpointsAt([500, 600, 5000, 5100, 5100]);
  expect(late.segment.length).toBeLessThan(1.5 * early.segment.length);
  expect(idle.segment).toHaveLength(0);
});

test('the head stays small at k 8', () => {
  const [{ head }] = checkpointsAt([1000], Crawl.start(makePlan({ start: '0', k: 8, seed: 1 })));
  expect(head.length).toBeLessThan(2000);
});
