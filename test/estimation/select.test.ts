import { expect, test } from 'vitest';
import type { Estimates } from '../../src/estimation/estimates.js';
import { type Selection, selectMotifs } from '../../src/estimation/select.js';

const motifs = [
  { k: 3, id: 'G1', concentration: 0.1, count: null },
  { k: 3, id: 'G2', concentration: 0.9, count: null },
  { k: 5, id: 'G9', concentration: null, count: null },
  { k: 5, id: 'G10', concentration: null, count: 7 },
  { k: 5, id: 'G12', concentration: null, count: 80 },
];

test.each<[Selection, string]>([
  [{}, 'G1 G2 G9 G10 G12'],
  [{ sort: 'count' }, 'G2 G1 G12 G10 G9'],
  [{ top: 1 }, 'G2 G12'],
  [{ top: 1, sort: 'id' }, 'G1 G9'],
  [{ k: 5, top: 2 }, 'G12 G10'],
])('%j keeps %s', (selection, ids) => {
  const selected = selectMotifs({ motifs } as unknown as Estimates, selection);
  expect(selected.motifs.map((motif) => motif.id).join(' ')).toBe(ids);
});
