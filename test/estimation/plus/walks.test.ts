import { describe, expect, test } from 'vitest';
import { countCrossings } from '../../../src/estimation/compute/plus/crossings.js';
import { findKnowers, knownTo } from '../../../src/estimation/compute/plus/known.js';
import { inverseFrequency, Walks } from '../../../src/estimation/compute/plus/windows.js';
import { Walker } from '../../../src/estimation/walk/plus/walker.js';
import { Random } from '../../../src/graph/random.js';
import { countExactly } from '../../../src/motifs/exact/count.js';
import { listsOf, rankedOf, small, storeOf } from './small.js';

function walk(lists: (number[] | 'private')[]) {
  const store = storeOf(lists);
  const walker = Walker.startingAt(0, new Random(1));
  const path = new Int32Array(200_000);
  for (let step = 1; step < path.length; step++) {
    walker.step(store, { open: () => true });
    path[step] = walker.here;
  }
  const walks = new Walks({ paths: [path], minBurnIn: 0, sure: new Uint8Array() }, rankedOf(lists));
  const crossings = new Map<string, number>();
  walks.eachWindow(0, ([to, from]) =>
    crossings.set(`${from} ${to}`, (crossings.get(`${from} ${to}`) ?? 0) + 1),
  );
  const frequency = [...crossings.values()].reduce((sum, count) => sum + count) / crossings.size;
  return { walks, crossings, frequency };
}

const lists = listsOf(small);
// Node 9 is private, and node 2 omits its first neighbour but one.
const withDeadEnds = lists.map((list, node) =>
  node === 9 ? 'private' : node === 2 ? list.toSpliced(1, 1) : list,
);

describe.each([
  ['a plain graph', lists],
  ['a graph with dead ends', withDeadEnds],
])('on %s', (_, someLists) => {
  const { walks, crossings, frequency } = walk(someLists);

  test('a walker crosses every edge equally often', () => {
    expect(crossings.size).toBeGreaterThan(1.9 * small.edgeCount);
    for (const count of crossings.values()) expect(Math.abs(count / frequency - 1)).toBeLessThan(0.1);
  });

  test.each([1, 6, 19, 20])('the border of %i known nodes gives that frequency', (count) => {
    const blocks = countCrossings(walks, 0, new Uint8Array(20).fill(1, 0, count));
    const measured = blocks.reduce((sum, block) => sum + block.frequency, 0);
    expect(Math.abs(measured / frequency - 1)).toBeLessThan(0.02);
  });
});

test('windows weighted by their inverse frequency count the paths of three nodes', () => {
  const { walks, frequency } = walk(lists);
  let sum = 0;
  walks.eachWindow(0, (window) => {
    if (window[0] !== window[2]) sum += inverseFrequency(window.subarray(0, 3), walks.graph);
  });
  const [wedges, triangles] = countExactly(small, 3);
  expect(sum / frequency / (2 * (wedges + 3 * triangles))).toBeCloseTo(1, 2);
});

describe('known nodes', () => {
  const ring = rankedOf(Array.from({ length: 12 }, (_, node) => [(node + 1) % 12, (node + 11) % 12]));
  const knownOf = (walker: number, trail: number[]) => {
    const paths = Array.from({ length: 8 }, (_, own) =>
      Int32Array.of(0, ...trail.filter((_, step) => step % 8 === own)),
    );
    const sure = Uint8Array.of(255, ...Array(10).fill(0), 255);
    const knowers = findKnowers({ paths, minBurnIn: 0, sure }, ring);
    return [...knownTo(walker, knowers).entries()].flatMap(([node, flag]) => (flag ? [node] : []));
  };

  test('are the starts, the hubs and the nodes of other walkers', () => {
    expect(knownOf(0, [1, 2, 3, 3, 3, 3, 3, 3, 2, 4])).toEqual([0, 2, 3, 4, 11]);
    expect(knownOf(1, [1, 2, 3, 3, 3, 3, 3, 3, 2, 4])).toEqual([0, 1, 2, 3, 11]);
  });

  test("include a walker's own once the walk is so long that someone was sure to find them", () => {
    expect(knownOf(0, [1, ...Array(50).fill(3)])).toContain(1);
  });

  test("include a hub that nobody met sooner than a walker's own, which makes up for the walks that miss it", () => {
    // Each of the twelve nodes is due three visits.
    const known = knownOf(0, [1, ...Array(36).fill(3)]);
    expect([known.includes(7), known.includes(1)]).toEqual([true, false]);
  });
});
