import { isReliable, NO_FIGURE } from '../estimation/statistics/figure.js';
import type { ComparedValue, Comparison, EstimatedJob } from './comparison.js';
import { contrast, NO_CONTRAST } from './contrast.js';
import { measuredValuesOf } from './measured.js';
import { holmAdjusted } from './significance.js';
import { comparisonWarnings, isSpoiled } from './warnings.js';

/** The chance that a comparison of crawls of one network claims any difference. */
const FAMILY_LEVEL = 0.05;

/** Compares each later job with the first. All tests, of every value and job, make one family. */
export function compare(jobs: readonly EstimatedJob[]): Comparison {
  if (jobs.length < 2) throw new RangeError(`A comparison needs two or more jobs, not ${jobs.length}.`);
  const all = jobs.map(({ estimates }) => measuredValuesOf(estimates));
  const [first, ...others] = all;
  const spoiled = jobs.map((job) => isSpoiled(jobs[0], job));
  const values = [...first]
    .filter(([key]) => others.some((measured) => measured.has(key)))
    .map(([key, { subject, scale, figure: base }]) => ({
      ...subject,
      entries: all.map((measured, place) => {
        const figure = measured.get(key)?.figure ?? NO_FIGURE;
        // With no interval a value is set beside the first, and not tested.
        const against =
          place === 0
            ? NO_CONTRAST
            : contrast(base, spoiled[place] ? { ...figure, interval: null } : figure, scale);
        return {
          job: jobs[place].id,
          value: figure.value,
          interval: figure.interval,
          reliable: isReliable(figure),
          standardError: figure.standardError,
          status: figure.status,
          reasons: figure.reasons,
          ratio: against.ratio,
          ratioInterval: against.ratioInterval,
          difference: against.difference,
          differenceInterval: against.differenceInterval,
          pValue: against.pValue,
          adjustedPValue: null as number | null,
          differs: false as boolean,
        };
      }),
    })) satisfies ComparedValue[];
  const tested = values.flatMap(({ entries }) => entries).filter(({ pValue }) => pValue !== null);
  holmAdjusted(tested.map(({ pValue }) => pValue ?? 1)).forEach((adjusted, test) => {
    tested[test].adjustedPValue = adjusted;
    tested[test].differs = adjusted <= FAMILY_LEVEL;
  });
  return {
    jobs: jobs.map(({ id, name, source, seed, edges, date }) => ({ id, name, source, seed, edges, date })),
    values,
    tests: tested.length,
    differences: tested.filter(({ differs }) => differs).length,
    warnings: comparisonWarnings(jobs, values),
  };
}
