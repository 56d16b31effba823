import { expect, test } from 'vitest';
import { noCrossings } from '../../../src/estimation/plus/crossings.js';
import { Meter } from '../../../src/estimation/plus/meter.js';
import { applyMix, chooseMixes } from '../../../src/estimation/plus/mix.js';
import { Random } from '../../../src/graph/random.js';
import { countExactly } from '../../../src/motifs/exact/count.js';
import { exactTotals, small } from './small.js';

const meter = new Meter([4, 5]);
const exact = new Float64Array(meter.slotCount);
for (const [i, total] of exactTotals(meter, small).entries()) exact[meter.totals[i].slot] = total;

function noisyFolds(noiseOf: (slot: number) => number, random = new Random(1)) {
  const block = () => ({
    ...noCrossings(),
    frequency: 1,
    reading: exact.map((total, slot) => total * (1 + noiseOf(slot) * (random.next() - 0.5))),
  });
  return Array.from({ length: 8 }, () => Array.from({ length: 8 }, block));
}

test.each([4, 5])('whatever mix is chosen at k %i, it turns exact totals into exact counts', (k) => {
  const counts = countExactly(small, k).map((count) => expect.closeTo(count, 6));
  for (const mix of chooseMixes(
    k,
    meter,
    noisyFolds(() => 0.2),
  ))
    expect([...applyMix(mix, exact)]).toEqual(counts);
});

test('the steadier measurement gets nearly all the weight', () => {
  const [direct, ...views] = meter.totals.filter(({ k, motif }) => k === 4 && motif === 0);
  const weightOfDirect = (noisy: number[]) =>
    chooseMixes(
      4,
      meter,
      noisyFolds((slot) => (noisy.includes(slot) ? 1 : 0.01)),
    )[0][0][direct.slot];
  expect(weightOfDirect([direct.slot])).toBeLessThan(0.1);
  expect(weightOfDirect(views.map(({ slot }) => slot))).toBeGreaterThan(0.9);
});
