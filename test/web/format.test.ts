import { expect, it } from 'vitest';
import { duration } from '../../src/text/numbers.js';
import { estimated, range } from '../../src/web/figures/format.js';

it.each([
  [0.68612, [0.66, 0.71], 'reliable', '0.686', '0.660 to 0.710'],
  [0.68612, [0.68587, 0.68641], 'reliable', '0.6861', '0.6859 to 0.6864'],
  [9.19e-5, [2e-5, 3.2e-4], 'unreliable', '9.19×10⁻⁵', '2.00×10⁻⁵ to 3.20×10⁻⁴'],
  [71_633, [60_403, 82_820], 'reliable', '71,600', '60,400 to 82,800'],
  [999_999, [8e5, 1.2e6], 'reliable', '1.00×10⁶', '800,000 to 1.20×10⁶'],
  [-0.04123, [-0.0502, -0.0321], 'reliable', '−0.0412', '−0.0502 to −0.0321'],
  [-0.002, [-0.02, 0.016], 'reliable', '−0.00200', '−0.0200 to 0.0160'],
  [77_361, [77_361, 77_361], 'exact', '77,361', 'exact'],
  [-0.25, [-0.25, -0.25], 'exact', '−0.250', 'exact'],
  [null, null, 'unreliable', '–', ''],
])('%s in %j shows the digits that it has earned', (value, interval, status, ...shown) => {
  const figure = { value, interval, status };
  expect([estimated(figure), range(figure)]).toEqual(shown);
});

it('only a counted value is called exact, however narrow the interval of another', () => {
  expect(range({ interval: [271, 271], status: 'unreliable' })).not.toContain('exact');
  expect(range({ interval: null, status: 'unreliable', reasons: ['given'] })).toBe('given');
});

it('a duration is told in its two largest units', () => {
  expect([0, 59.2, 3725, 90_000].map(duration)).toEqual(['0s', '59s', '1h 02m', '1d 01h']);
});
