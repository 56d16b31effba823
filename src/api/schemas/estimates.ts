import Type from 'typebox';
import { Estimates as CrawlEstimates } from '../../estimation/estimates.js';
import { Ends, Value } from '../../estimation/statistics/schema-parts.js';
import { Fetched, KnownSize, Progress, StopRule } from '../../jobs/schema.js';
import { closed, orNull, Time } from '../../schema.js';

export { Motif } from '../../estimation/estimates.js';

export const Estimates = closed(
  {
    ...CrawlEstimates.properties,
    job: Type.String(),
    name: Type.Optional(Type.String()),
    version: Type.String({ description: 'The version of Waddle.' }),
    source: closed({
      name: Type.String(),
      type: Type.String(),
      edges: Type.String({ description: 'The edge rule: mutual, either, directed or undirected.' }),
      graph: Type.String({ description: 'In words, which graph was measured.' }),
    }),
    start: Type.Array(Type.String()),
    stop: StopRule,
    known: Type.Optional(KnownSize),
    startedAt: orNull(Time),
    estimatedAt: orNull(Time),
    progress: Progress,
    maxCacheAgeSeconds: Type.Optional(Type.Number()),
    fetched: Type.Optional(Fetched),
    pseudonymised: Type.Optional(
      Type.Literal(true, { description: 'Ids are replaced by numbers, and the seed is withheld as 0.' }),
    ),
  },
  { title: 'Estimates', description: 'A value that cannot be estimated yet is null.' },
);

const ChartedValues = Type.Array(closed({ id: Type.String(), concentration: Value, interval: Ends }));

export const HistoryPoint = closed({
  lookups: Type.Integer(),
  requests: Type.Integer(),
  steps: Type.Integer(),
  at: Time,
  motifs: ChartedValues,
  triads: Type.Optional(ChartedValues),
  unreliable: Type.Optional(
    Type.Array(Type.String(), { description: 'The ids of those that were not reliable.' }),
  ),
});
