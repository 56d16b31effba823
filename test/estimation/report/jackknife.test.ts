import { expect, test } from 'vitest';
import { logError, studentPoint } from '../../../src/estimation/compute/report/jackknife.js';

test.each([
  [1, 12.706],
  [4, 2.776],
  [5, 2.571],
  [7, 2.365],
  [15, 2.131],
  [120, 1.98],
])("Student's t with %i degrees of freedom is as in the tables", (freedoms, point) => {
  expect(studentPoint(freedoms)).toBeCloseTo(point, 2);
});

test('the error of a geometric mean is the standard error of the mean of the logarithms', () => {
  const leftOut = [1, 2, 3, 6].map((log) => Math.exp((12 - log) / 3));
  expect(logError(Math.exp(3), leftOut)).toBeCloseTo(Math.sqrt(14 / 3 / 4), 10);
});

test('a value that rests on one replicate has an error of 1', () => {
  expect(logError(3, [0, 4, 4, 4])).toBeCloseTo(1, 10);
});
