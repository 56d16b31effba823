import type { ComparedEntry, ComparedJob, Comparison, Subject } from '../../comparison/comparison.js';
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

interface Row {
  readonly subject: Subject;
  readonly job: ComparedJob;
  readonly entry: ComparedEntry;
}

/** One row for each value of each job. With its `date` column it is also the table of a trend. */
export function comparisonTable({ jobs, values, warnings }: Comparison): Iterable<string> {
  function* rows(): Generator<Row> {
    for (const subject of values)
      for (const [place, entry] of subject.entries.entries()) yield { subject, job: jobs[place], entry };
  }
  const codes = new Map(
    jobs.map(({ id }) => [id, codesOf(warnings.filter((each) => each.jobs.includes(id)))]),
  );
  return csvLines<Row>(
    {
      kind: ({ subject }) => subject.kind,
      k: ({ subject }) => subject.k,
      id: ({ subject }) => subject.id,
      name: ({ subject }) => subject.name,
      measure: ({ subject }) => subject.measure,
      job: ({ job }) => job.id,
      job_name: ({ job }) => job.name,
      base_job: () => jobs[0].id,
      value: ({ entry }) => entry.value,
      ...ends('value', ({ entry }) => entry.interval),
      reliable: ({ entry }) => entry.reliable,
      ratio: ({ entry }) => entry.ratio,
      ...ends('ratio', ({ entry }) => entry.ratioInterval),
      difference: ({ entry }) => entry.difference,
      ...ends('difference', ({ entry }) => entry.differenceInterval),
      p_value: ({ entry }) => entry.pValue,
      p_adjusted: ({ entry }) => entry.adjustedPValue,
      differs: ({ entry }) => entry.differs,
      warnings: ({ job }) => codes.get(job.id),
      date: ({ job }) => job.date,
      standard_error: ({ entry }) => entry.standardError,
      status: ({ entry }) => entry.status,
      reasons: ({ entry }) => entry.reasons.join(' '),
    },
    rows(),
  );
}
