import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { catalogue } from '../../src/motifs/catalogue.js';
import { classifier } from '../../src/motifs/classify.js';
import { maskOf, pairCount, toGraph6 } from '../../src/motifs/edge-mask.js';

describe('the catalogue', () => {
  test('holds as many motifs as there are connected graphs (OEIS A001349)', () => {
    const ids = [3, 4, 5, 6, 7, 8].map((k) => new Set(catalogue(k).map((motif) => motif.id)).size);
    expect(ids).toEqual([2, 6, 21, 112, 853, 11117]);
  });

  test('refuses other sizes', () => {
    for (const k of [2, 9, 4.5]) expect(() => catalogue(k)).toThrow(/3 to 8 nodes/);
  });

  test('keeps its ids', () => {
    const named = (k) =>
      Object.fromEntries(catalogue(k).flatMap(({ name, id }) => (name ? [[name, id]] : [])));
    expect(named(4)).toEqual({ path: 'G3', star: 'G4', cycle: 'G5', paw: 'G6', diamond: 'G7', clique: 'G8' });
    expect(named(6)).toEqual({ path: 'EqGO', star: 'Esa?', cycle: 'EqGW', clique: 'E~~w' });
  });

  test('writes the example in the definition of graph6', () => {
    const edges: [number, number][] = [
      [0, 2],
      [0, 4],
      [1, 3],
      [3, 4],
    ];
    expect(toGraph6(5, maskOf(edges))).toBe('DQc');
  });
});

describe('the classifier', () => {
  test.each([
    [3, 4],
    [4, 38],
    [5, 728],
    [6, 26704],
  ])('finds the connected labelled graphs on %i nodes (OEIS A001187)', (k, connected) => {
    const indices = Array.from({ length: 1 << pairCount(k) }, (_, mask) => classifier(k)(mask));
    expect(indices.filter((index) => index >= 0)).toHaveLength(connected);
  });

  test.each([3, 4, 5, 6, 7, 8])('knows a motif of %i nodes under any numbering', (k) => {
    const numberings = fc.shuffledSubarray([...Array(k).keys()], { minLength: k });
    fc.assert(
      fc.property(fc.nat(catalogue(k).length - 1), numberings, (index, to) => {
        const mask = maskOf(catalogue(k)[index].edges.map(([i, j]) => [to[i], to[j]]));
        expect(classifier(k)(mask)).toBe(index);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});
