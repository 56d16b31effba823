import type { Interval } from '../../src/estimation/estimates.js';
import type { Row } from './rows.js';
import type { TrialResult } from './trial.js';

/** How one method did on one row. Errors are relative, and are geometric means over the motifs. */
export interface Score {
  readonly row: Row;
  readonly method: string;
  /** The root mean square error of one run's concentration. */
  readonly errorOfRun: number;
  /** The error of the mean of all runs, which is the paper's measure. */
  readonly errorOfMean: number;
  /** The error of one run, motif by motif. */
  readonly motifErrors: readonly number[];
  /** The share of motifs whose mean over the runs is within two standard errors of the true value. */
  readonly agreeingShare: number;
  /** For each interval of a motif marked reliable, whether it held the true value. */
  readonly held: readonly boolean[];
  readonly countsHeld: readonly boolean[];
  /** The median width of those intervals, over the 2 × 1.96 errors that a 95% interval needs. */
  readonly width: number;
  readonly unreliableShare: number;
  readonly lookups: number;
  readonly cpuMs: number;
}

export function score(row: Row, method: string, results: readonly TrialResult[]): Score {
  const errors = row.concentrations.map((truth, i) =>
    results.map(({ motifs }) => motifs[i].concentration / truth - 1),
  );
  const motifErrors = errors.map(rootMeanSquare);
  const isPresent = (_: unknown, i: number): boolean => row.counts[i] > 0;
  const judged = results.flatMap(({ motifs }) =>
    motifs.flatMap((motif, i) => (motif.reliable === undefined ? [] : [{ ...motif, i }])),
  );
  const reliable = judged.filter((motif) => motif.reliable);
  const widths = reliable.flatMap(({ interval, i }) =>
    interval && row.counts[i] > 0
      ? [(interval[1] - interval[0]) / (2 * 1.96 * motifErrors[i] * row.concentrations[i])]
      : [],
  );
  return {
    row,
    method,
    errorOfRun: geometricMean(motifErrors.filter(isPresent)),
    errorOfMean: geometricMean(errors.filter(isPresent).map((each) => Math.abs(mean(each)))),
    motifErrors,
    agreeingShare: mean(
      errors.filter(isPresent).map((each) => Math.abs(mean(each)) <= 2 * standardError(each)),
    ),
    held: reliable.flatMap(({ interval, i }) => holds(interval, row.concentrations[i])),
    countsHeld: reliable.flatMap(({ countInterval, i }) => holds(countInterval, row.counts[i])),
    width: median(widths),
    unreliableShare: 1 - reliable.length / judged.length,
    lookups: mean(results.map((result) => result.lookups)),
    cpuMs: mean(results.map((result) => result.cpuMs)),
  };
}

/** The margin is for rounding in an exact result, whose interval is a point. */
export function holds(interval: Interval | null | undefined, truth: number): boolean[] {
  return interval ? [interval[0] <= truth * (1 + 1e-12) && truth * (1 - 1e-12) <= interval[1]] : [];
}

export function mean(values: readonly (number | boolean)[]): number {
  return values.reduce<number>((sum, value) => sum + Number(value), 0) / values.length;
}

export function rootMeanSquare(values: readonly number[]): number {
  return Math.sqrt(mean(values.map((value) => value ** 2)));
}

export function standardError(values: readonly number[]): number {
  const center = mean(values);
  return rootMeanSquare(values.map((value) => value - center)) / Math.sqrt(values.length - 1);
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(mean(values.map(Math.log)));
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}
