import Type from 'typebox';
import { KnownSize, Method, Notice, Progress, Size, StopRule } from './job.js';
import { closed, orNull, Time } from './parts.js';

const Value = orNull(Type.Number());
const Interval = orNull(
  Type.Array(Type.Number(), { minItems: 2, maxItems: 2 }),
  'A 95% interval, lower end first.',
);

const motifFields = {
  k: Size,
  id: Type.String({ description: 'G1 to G29 up to five nodes, and a graph6 string above that.' }),
  name: orNull(Type.String()),
  edges: Type.Array(Type.Array(Type.Integer(), { minItems: 2, maxItems: 2 })),
};

export const Motif = closed(motifFields, { title: 'Motif' });

const MotifEstimate = closed({
  ...motifFields,
  concentration: orNull(Type.Number(), 'The share of this motif among the connected subgraphs of its size.'),
  interval: Interval,
  reliable: Type.Boolean({
    description: 'False when the motif was seen too rarely for its intervals to be trusted.',
  }),
  count: Value,
  countInterval: Interval,
});

const Network = closed({
  nodes: Value,
  nodesInterval: Interval,
  edges: Value,
  edgesInterval: Interval,
  meanDegree: Value,
  meanDegreeInterval: Interval,
  globalClustering: Value,
  globalClusteringInterval: Interval,
  averageClustering: Value,
  averageClusteringInterval: Interval,
});

export const Estimates = closed(
  {
    job: Type.String(),
    version: Type.String({ description: 'The version of Waddle.' }),
    method: Method,
    seed: Type.Integer(),
    source: closed({
      name: Type.String(),
      type: Type.String(),
      edges: Type.String({ description: 'The edge rule: mutual, either or undirected.' }),
      graph: Type.String({ description: 'In words, which graph was measured.' }),
    }),
    start: Type.Array(Type.String()),
    stop: StopRule,
    known: Type.Optional(KnownSize),
    startedAt: orNull(Time),
    estimatedAt: orNull(Time),
    progress: Progress,
    motifs: Type.Array(MotifEstimate),
    network: Network,
    warnings: Type.Array(Notice),
  },
  { title: 'Estimates', description: 'A value that cannot be estimated yet is null.' },
);

export const HistoryPoint = closed({
  lookups: Type.Integer(),
  requests: Type.Integer(),
  steps: Type.Integer(),
  at: Time,
  motifs: Type.Array(closed({ id: Type.String(), concentration: Value, interval: Interval })),
});
