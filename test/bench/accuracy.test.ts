import { expect, test } from 'vitest';
import type { Row } from '../../bench/accuracy/rows.js';
import { score } from '../../bench/accuracy/score.js';

test('a score tells the error of one run from that of the mean, and judges only reliable intervals', () => {
  const row = { counts: [80, 20], concentrations: [0.8, 0.2] } as unknown as Row;
  const run = (first: number, reliable: boolean) => ({
    motifs: [
      { concentration: first, interval: [first - 0.05, first + 0.05] as const, reliable: true },
      { concentration: 1 - first, interval: [0, 0.1] as const, reliable },
    ],
    lookups: 10,
    cpuMs: 1,
  });
  expect(score(row, 'wrw', [run(0.82, true), run(0.66, false)])).toMatchObject({
    motifErrors: [expect.closeTo(0.125), expect.closeTo(0.5)],
    errorOfRun: expect.closeTo(0.25),
    errorOfMean: expect.closeTo(0.15),
    held: [true, false, false],
    unreliableShare: 0.25,
    width: expect.closeTo(1 / 3.92),
  });
});
