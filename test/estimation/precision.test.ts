import { expect, test } from 'vitest';
import type { Estimates } from '../../src/estimation/estimates.js';
import { relativeErrorOf } from '../../src/estimation/precision.js';

const common = { id: 'G2', concentration: 0.5, interval: [0.48, 0.53], reliable: true };
const reached = (changes: object, plan = {}) =>
  relativeErrorOf(
    {
      motifs: [common],
      progress: { steps: 5000 },
      warnings: [],
      ...changes,
    } as unknown as Estimates,
    plan,
  );

test('the precision reached is a fifth more than the farthest end of any interval', () => {
  expect(reached({})).toBeCloseTo(0.072, 5);
  const counted = { concentration: null, count: 100, countInterval: [80, 110], reliable: true };
  expect(reached({ motifs: [common, counted] })).toBeCloseTo(0.24, 5);
  expect(reached({ warnings: [{ code: 'too-few-collisions' }] })).toBeCloseTo(0.072, 5);
});

test('the connected triads are judged too, unless the job names its motifs', () => {
  const unconnected = { concentration: null, count: null, reliable: false };
  const triads = [unconnected, unconnected, unconnected, { ...common, id: '021D', interval: [0.4, 0.6] }];
  expect(reached({ triads })).toBeCloseTo(0.24, 5);
  expect(reached({ triads }, { motifs: ['G2'] })).toBeCloseTo(0.072, 5);
});

test.each([
  ['a motif is unreliable', { motifs: [common, { ...common, reliable: false }] }],
  ['the walk is short', { progress: { steps: 999 } }],
  ['the walkers disagree', { warnings: [{ code: 'poor-mixing' }] }],
  ['walkers are apart', { warnings: [{ code: 'separate-components' }] }],
  ['the start still tells', { warnings: [{ code: 'start-not-forgotten' }] }],
  ['walkers are trapped', { warnings: [{ code: 'trapped' }] }],
])('no precision is reached while %s', (_, changes) => {
  expect(reached(changes)).toBeNull();
});
