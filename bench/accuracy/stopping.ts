import { catalogue } from '../../src/motifs/catalogue.js';
import type { Experiment } from './compare.js';
import { holds, mean, median } from './score.js';
import { markdownTable, percent } from './tables.js';

const SIZE = 4;
/** One motif at a time is the hard case: with several, the slowest keeps the rest from stopping by luck. */
const TARGETS = [
  { name: 'path', relativeError: 0.1 },
  { name: 'paw', relativeError: 0.25 },
];

interface Verdict {
  readonly lookups: number;
  readonly isWithin: boolean;
  readonly held: readonly boolean[];
}

/** Judges the estimates with which `stop.relativeError` ends a run, on the rows of four nodes. */
export async function measureStopping(experiment: Experiment): Promise<string> {
  const { pool, rows, methods, seed, runs } = experiment;
  const tables: string[] = [];
  for (const method of methods) {
    const lines: [label: string, verdicts: Verdict[]][] = [];
    for (const { graph, file, k, concentrations } of rows.filter((row) => row.k === SIZE)) {
      for (const { name, relativeError } of TARGETS) {
        const index = catalogue(k).findIndex((motif) => motif.name === name);
        const truth = concentrations[index];
        const motifs = [catalogue(k)[index].id];
        const results = await pool.repeat({ file, method, k, seed, motifs, budget: { relativeError } }, runs);
        const verdicts = results.map(({ motifs: [{ concentration, interval }], lookups }) => ({
          lookups,
          isWithin: Math.abs(concentration - truth) <= relativeError * concentration,
          held: holds(interval, truth),
        }));
        lines.push([`${graph}, ${name} to ${relativeError}`, verdicts]);
      }
    }
    lines.push(['all', lines.flatMap(([, verdicts]) => verdicts)]);
    tables.push(
      markdownTable(
        [method, 'median lookups', 'within the target', 'intervals held'],
        lines.map(([label, verdicts]) => [
          label,
          median(verdicts.map(({ lookups }) => lookups)),
          percent(mean(verdicts.map(({ isWithin }) => isWithin))),
          percent(mean(verdicts.flatMap(({ held }) => held))),
        ]),
      ),
    );
  }
  return tables.join('\n');
}
