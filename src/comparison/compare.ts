import { type Figure, isReliable, NO_FIGURE } from '../estimation/statistics/figure.js';
import type { ComparedEntry, Comparison, Contrast, EstimatedJob } from './comparison.js';
import { contrast, NO_CONTRAST } from './contrast.js';
import { measuredValuesOf } from './measured.js';
import { holmAdjusted } from './significance.js';
import { comparisonWarnings, isSpoiled } from './warnings.js';

/** The chance that a comparison of crawls of one network claims any difference. */
const FAMILY_LEVEL = 0.05;

type Entry = { -readonly [Field in keyof ComparedEntry]: ComparedEntry[Field] };

/** Compares each later job with the first. All tests, of every value and job, make one family. */
export function compare(jobs: readonly EstimatedJob[]): Comparison {
  const steps = compareInSteps(jobs);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** The same, with a pause after each job, so that a service can answer other requests. */
export function* compareInSteps(jobs: readonly EstimatedJob[]): Generator<void, Comparison> {
  if (jobs.length < 2) throw new RangeError(`A comparison needs two or more jobs, not ${jobs.length}.`);
  const [first, ...others] = jobs;
  const rows = Array.from(measuredValuesOf(first.estimates), ([key, base]) => ({
    key,
    base,
    isShared: false,
    entries: [entryOf(first.id, base.figure, NO_CONTRAST)],
  }));
  for (const job of others) {
    yield;
    const measured = measuredValuesOf(job.estimates);
    const isTested = !isSpoiled(first, job);
    for (const row of rows) {
      const figure = measured.get(row.key)?.figure ?? NO_FIGURE;
      // With no interval a value is set beside the first, and not tested.
      const against = contrast(
        row.base.figure,
        isTested ? figure : { ...figure, interval: null },
        row.base.scale,
      );
      row.isShared ||= measured.has(row.key);
      row.entries.push(entryOf(job.id, figure, against));
    }
  }
  yield;
  const values = rows
    .filter(({ isShared }) => isShared)
    .map(({ base, entries }) => ({ ...base.subject, entries }));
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

/** Field by field, which is several times as fast as spreading when there are 100,000 entries. */
function entryOf(job: string, figure: Figure, against: Contrast): Entry {
  return {
    job,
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
    adjustedPValue: null,
    differs: false,
  };
}
