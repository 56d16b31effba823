import { describe, expect, test } from 'vitest';
import { mhrw } from '../../bench/rivals/mhrw.js';
import { noWaddle, shortestTours } from '../../bench/rivals/no-waddle.js';
import { psrw } from '../../bench/rivals/psrw.js';
import { runRival } from '../../bench/rivals/rival.js';
import { socialGraph } from '../../src/graph/generate.js';
import { catalogue } from '../../src/motifs/catalogue.js';
import { countExactly } from '../../src/motifs/exact/count.js';

const small = socialGraph({ nodes: 20, meanDegree: 8, seed: 2 });

describe.each(Object.entries({ psrw, mhrw, noWaddle }))('%s', (_, rival) => {
  test.each([3, 4, 5])('converges to the exact concentrations at k %i', (k) => {
    const counts = countExactly(small, k);
    const total = counts.reduce((sum, count) => sum + count);
    const { concentrations } = runRival(rival, small, k, 1, { steps: 300_000 });
    counts.forEach((count, i) => {
      expect(Math.abs(concentrations[i] - count / total)).toBeLessThan(0.06 * (count / total) + 0.0005);
    });
  });

  test('spends exactly its lookups', () => {
    expect(runRival(rival, socialGraph({ nodes: 2000 }), 5, 1, { lookups: 300 }).lookups).toBe(300);
  });
});

test('the shortest tours are those that the paper names', () => {
  const [path, star, , , , clique] = catalogue(4).map(shortestTours);
  expect([star, path, clique]).toEqual([
    { length: 5, count: 6 },
    { length: 4, count: 2 },
    { length: 4, count: 24 },
  ]);
});
