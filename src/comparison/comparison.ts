import Type from 'typebox';
import { type Estimates, Warning } from '../estimation/estimates.js';
import { Ends, figureParts, listOf, Value } from '../estimation/statistics/schema-parts.js';
import { COMPARISON_WARNING_CODES } from '../estimation/statistics/warning-codes.js';
import { EDGE_RULES } from '../graph/lookup.js';
import type { Provenance } from '../jobs/job.js';
import { closed, type Described, orNull, Time } from '../schema.js';

// The comparison document. Each part is a schema, and the type of the same name derives from it.

const ComparedJob = closed({
  id: Type.String(),
  name: orNull(Type.String()),
  source: Type.String(),
  seed: orNull(Type.Integer()),
  edges: orNull(Type.Enum([...EDGE_RULES]), 'The edge rule, or null for an undirected network.'),
  date: orNull(Time, 'The middle of the span over which its lists were fetched, or else of its run.'),
});
export type ComparedJob = Described<typeof ComparedJob>;

export interface EstimatedJob extends ComparedJob {
  readonly estimates: Pick<Estimates, 'motifs' | 'triads' | 'network' | 'groups' | 'draws' | 'warnings'>;
  readonly provenance?: Provenance;
}

const Contrast = closed({
  ratio: orNull(Type.Number(), "The value over the first job's. Null for a correlation."),
  ratioInterval: Ends,
  difference: orNull(Type.Number(), 'Given for a correlation, and where a value is exactly 0.'),
  differenceInterval: Ends,
  pValue: orNull(Type.Number(), 'Null when either value is unreliable, or a warning spoils the test.'),
});
/** A value against the first job's. Its intervals are 95% each, with no allowance for their number. */
export type Contrast = Described<typeof Contrast>;

const ComparedEntry = closed({
  job: Type.String(),
  value: Value,
  ...figureParts,
  ...Contrast.properties,
  adjustedPValue: orNull(Type.Number(), "By Holm's method, over all the tests of the comparison."),
  differs: Type.Boolean({ description: 'Whether the difference stands after allowing for their number.' }),
});
/** In the first job's own entry the contrast is null throughout. */
export type ComparedEntry = Described<typeof ComparedEntry>;

const Subject = closed({
  kind: Type.Enum(['motif', 'triad', 'network', 'group']),
  id: Type.String({
    description: "A motif's or triad's id, a field of `network`, or a key made from `group`.",
  }),
  measure: Type.Enum(['concentration', 'count', 'ratio', 'value'], {
    description: '`ratio` is the ratio to chance. The figures of the network and of groups have `value`.',
  }),
  k: orNull(Type.Integer()),
  name: orNull(Type.String()),
  group: Type.Optional(
    closed({
      label: Type.String(),
      figure: Type.String({ description: 'Its field in `groups`, or `mixing` for a cell of that matrix.' }),
      values: listOf(
        orNull(Type.String()),
        'None for a figure of the whole label, one for a group, and from and to for a cell.',
      ),
    }),
  ),
});
/** Which value is meant. */
export type Subject = Described<typeof Subject>;

const ComparedValue = closed({
  ...Subject.properties,
  entries: listOf(ComparedEntry, 'One for each job, in their order.'),
});
export type ComparedValue = Described<typeof ComparedValue>;

const ComparisonWarning = closed({
  ...Warning.properties,
  code: Type.Enum([...COMPARISON_WARNING_CODES], { type: 'string' }),
  jobs: listOf(Type.String(), 'The ids of the jobs that it concerns.'),
});
export type ComparisonWarning = Described<typeof ComparisonWarning>;

export const Comparison = closed(
  {
    jobs: listOf(ComparedJob, 'Every other job is compared with the first.'),
    values: listOf(ComparedValue, 'The values that the first job and at least one other report.'),
    tests: Type.Integer(),
    differences: Type.Integer({ description: 'How many of the tests found a difference.' }),
    warnings: listOf(ComparisonWarning),
  },
  { title: 'Comparison' },
);
export type Comparison = Described<typeof Comparison>;
