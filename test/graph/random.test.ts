import { expect, it } from 'vitest';
import { Random } from '../../src/graph/random.js';

const draws = (random, length) => Array.from({ length }, () => random.uint32());

it("follows xoshiro128**'s reference sequence", () => {
  expect(draws(Random.restore([1, 2, 3, 4]), 5)).toEqual([11520, 0, 5927040, 70819200, 2031721883]);
});

it('keeps the seeding that saved jobs depend on', () => {
  expect(new Random(1, 2).save()).toMatchInlineSnapshot(`
    [
      911463643,
      -1498911795,
      1673944595,
      1229092951,
    ]
  `);
});

it('goes on alike from a clone and from a saved state', () => {
  const random = new Random(5);
  draws(random, 3);
  const copies = [random.clone(), Random.restore(JSON.parse(JSON.stringify(random.save())))];
  const expected = draws(random, 8);
  for (const copy of copies) expect(draws(copy, 8)).toEqual(expected);
});

it('tells apart seeds and streams that differ in any bit', () => {
  const numbers = [0, 1, -1, 2 ** 32, 2 ** 32 + 1, Number.MAX_SAFE_INTEGER, Number.MIN_SAFE_INTEGER];
  const firsts = numbers.flatMap((seed) => numbers.map((stream) => new Random(seed, stream).uint32()));
  expect(new Set(firsts).size).toBe(numbers.length ** 2);
  expect(() => new Random(0.5)).toThrow(RangeError);
});

it('makes the first draws of neighbouring streams even and independent', () => {
  const cells = new Array(100).fill(0);
  for (let seed = 0; seed < 20_000; seed++) {
    cells[10 * new Random(seed, 0).below(10) + new Random(seed, 1).below(10)]++;
  }
  const chiSquare = cells.reduce((sum, seen) => sum + (seen - 200) ** 2 / 200, 0);
  // The 99.9th percentile for 99 degrees of freedom.
  expect(chiSquare).toBeLessThan(148.2);
});
