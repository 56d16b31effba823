import type { Comparison } from '../../comparison/comparison.js';
import { csvLines, ends } from './csv.js';
import { codesOf } from './tables.js';

const BATCH_VALUES = 200;

/** The same text as `JSON.stringify` would give in one long piece, but for the order of the fields. */
export function* comparisonJson({ values, ...rest }: Comparison): Generator<string> {
  yield `${JSON.stringify(rest).slice(0, -1)},"values":[`;
  for (let at = 0; at < values.length; at += BATCH_VALUES)
    yield `${at > 0 ? ',' : ''}${JSON.stringify(values.slice(at, at + BATCH_VALUES)).slice(1, -1)}`;
  yield ']}';
}

/** One row for each value of each job. With its `date` column it is also the table of a trend. */
export function comparisonTable({ jobs, values, warnings }: Comparison): Iterable<string> {
  const rows = values.flatMap(({ entries, ...subject }) =>
    entries.map((entry, place) => ({
      ...subject,
      ...entry,
      jobName: jobs[place].name,
      date: jobs[place].date,
    })),
  );
  return csvLines<(typeof rows)[number]>(
    {
      kind: ({ kind }) => kind,
      k: ({ k }) => k,
      id: ({ id }) => id,
      name: ({ name }) => name,
      measure: ({ measure }) => measure,
      job: ({ job }) => job,
      job_name: ({ jobName }) => jobName,
      base_job: () => jobs[0].id,
      value: ({ value }) => value,
      ...ends('value', ({ interval }) => interval),
      reliable: ({ reliable }) => reliable,
      ratio: ({ ratio }) => ratio,
      ...ends('ratio', ({ ratioInterval }) => ratioInterval),
      difference: ({ difference }) => difference,
      ...ends('difference', ({ differenceInterval }) => differenceInterval),
      p_value: ({ pValue }) => pValue,
      p_adjusted: ({ adjustedPValue }) => adjustedPValue,
      differs: ({ differs }) => differs,
      warnings: ({ job }) => codesOf(warnings.filter((warning) => warning.jobs.includes(job))),
      date: ({ date }) => date,
      standard_error: ({ standardError }) => standardError,
      status: ({ status }) => status,
      reasons: ({ reasons }) => reasons.join(' '),
    },
    rows,
  );
}
