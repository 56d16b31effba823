import Type, { type TInteger, type TNumber, type TOptional } from 'typebox';
import { Estimates } from '../estimation/estimates.js';
import { Ends, Value } from '../estimation/statistics/schema-parts.js';
import { EDGE_RULES } from '../graph/lookup.js';
import { MAX_SIZE, MIN_SIZE } from '../motifs/catalogue.js';
import { closed, orNull, Time } from '../schema.js';
import { JOB_STATES, JOB_WAITS } from './states.js';
import { STOP_RULE_NAMES, STOP_RULES, type StopRuleName } from './stop-rule.js';

// These schemas check requests and describe the API, and the types in job.ts are derived from them.

function optionalCount(description: string): TOptional<TInteger> {
  return Type.Optional(Type.Integer({ minimum: 1, maximum: Number.MAX_SAFE_INTEGER, description }));
}

export const Size = Type.Integer({ minimum: MIN_SIZE, maximum: MAX_SIZE, examples: [4] });
export const Method = Type.Enum(['wrw', 'wrw-plus'], {
  type: 'string',
  description: 'By default the best one for k.',
});
export const JobState = Type.Enum([...JOB_STATES], {
  type: 'string',
});
export const Account = Type.String({ minLength: 1, maxLength: 512 });

export const KnownSize = closed(
  { nodes: optionalCount('The number of accounts.'), edges: optionalCount('The number of edges.') },
  { description: 'A size of the network that you know, used for counts instead of its estimate.' },
);

function limitOf(name: StopRuleName): TOptional<TInteger | TNumber> {
  const { schema, description } = STOP_RULES[name];
  const { type, ...range } = schema;
  return Type.Optional((type === 'integer' ? Type.Integer : Type.Number)({ ...range, description }));
}

export const StopRule = closed(
  Object.fromEntries(STOP_RULE_NAMES.map((name) => [name, limitOf(name)])) as Record<
    StopRuleName,
    TOptional<TNumber>
  >,
  { minProperties: 1, title: 'StopRule', description: 'The job ends at the first of these that it reaches.' },
);

const requestOptions = {
  name: Type.Optional(
    Type.String({ maxLength: 200, description: 'What to call the job in lists and reports.' }),
  ),
  edges: Type.Optional(
    Type.Enum([...EDGE_RULES], {
      type: 'string',
      description:
        "Which follows make an edge. `directed` adds triads to `either`. By default the source's rule.",
    }),
  ),
  motifs: Type.Optional(
    Type.Array(Type.String({ minLength: 1, maxLength: 64 }), {
      minItems: 1,
      description: 'Ids of the motifs to count. All motifs of each size when absent.',
    }),
  ),
  known: Type.Optional(KnownSize),
  draws: Type.Optional(
    Type.Boolean({
      description: 'Whether to draw random accounts. By default they are drawn if they can be.',
    }),
  ),
  maxCacheAgeSeconds: Type.Optional(
    Type.Number({
      minimum: 0,
      description: 'Use no list that was fetched longer than this before the job began. 0 is a fresh crawl.',
    }),
  ),
};

export const JobRequest = closed(
  {
    source: Type.String({ minLength: 1, maxLength: 200, description: 'The name of a configured source.' }),
    start: Type.Optional(
      Type.Union([Account, Type.Integer(), Type.Array(Type.Union([Account, Type.Integer()]))], {
        description:
          'The id or handle of the account to start from, or a list of them. Optional on a source that can draw.',
      }),
    ),
    k: Type.Union([Size, Type.Array(Size, { minItems: 1, maxItems: 64 })], {
      description: 'A motif size, or a list of sizes. One crawl serves them all.',
    }),
    stop: StopRule,
    method: Type.Optional(Method),
    seed: Type.Optional(
      Type.Integer({
        minimum: 0,
        maximum: Number.MAX_SAFE_INTEGER,
        description: 'Drawn and reported when absent.',
      }),
    ),
    ...requestOptions,
  },
  { title: 'JobRequest', examples: [{ source: 'demo', start: ['0'], k: [3, 4], stop: { lookups: 2000 } }] },
);

export const Progress = closed(
  {
    steps: Type.Integer(),
    lookups: Type.Integer(),
    requests: Type.Integer(),
    cacheHits: Type.Integer(),
    unreadable: Type.Integer({ description: 'Lookups that found no readable list.' }),
  },
  { title: 'Progress' },
);

export const Notice = closed({ code: Type.String(), message: Type.String() });

export const Wait = closed({
  reason: Type.Enum([...JOB_WAITS]),
  message: Type.String(),
  until: orNull(Time),
});

export const Fetched = closed(
  {
    from: Time,
    to: Time,
    reused: Type.Array(
      closed({
        job: orNull(Type.String(), 'Null for the jobs that are not known, or too many to name.'),
        lists: Type.Integer(),
      }),
      { description: 'The lists that came from the cache, by the job that had fetched them.' },
    ),
  },
  {
    title: 'Fetched',
    description: "The span of time over which a job's lists were fetched from the source.",
  },
);

export const Job = closed(
  {
    id: Type.String(),
    state: JobState,
    source: Type.String(),
    start: Type.Array(Type.String(), { description: 'Empty when the job draws its starts.' }),
    k: Type.Array(Size),
    method: Method,
    seed: Type.Integer(),
    ...requestOptions,
    stop: StopRule,
    progress: Progress,
    fractionDone: orNull(Type.Number()),
    runningSeconds: Type.Number({ description: 'The time spent running, which `stop.seconds` counts.' }),
    etaSeconds: orNull(Type.Number()),
    requestsPerSecond: orNull(Type.Number()),
    waitingFor: orNull(Wait),
    stoppedBy: orNull(
      Type.Enum([...STOP_RULE_NAMES, 'exhausted'] as (StopRuleName | 'exhausted')[]),
      'The stop rule that ended the job, or `exhausted` if nothing was left to look up.',
    ),
    error: orNull(Notice, 'Why the job failed, or paused itself.'),
    warnings: Type.Array(Notice, { description: 'What the request gives up, known before the job starts.' }),
    fetched: Type.Optional(Fetched),
    imported: Type.Optional(
      closed(
        {
          job: Type.String({ description: 'Its id in the bundle.' }),
          at: Time,
          isConfirmed: Type.Boolean({
            description: 'Whether its evidence then gave the estimates that came with it.',
          }),
        },
        { description: 'Present if the job came from a bundle.' },
      ),
    ),
    pseudonymised: Type.Optional(
      Type.Literal(true, { description: 'Its ids have been replaced by numbers, so it cannot be resumed.' }),
    ),
    createdAt: Time,
    startedAt: orNull(Time),
    finishedAt: orNull(Time),
    estimatedAt: orNull(Time, 'When the estimates last changed.'),
  },
  { title: 'Job' },
);

/** The estimates document of a job, with what is needed to repeat it. */
export const JobEstimates = closed(
  {
    ...Estimates.properties,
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

export const ChartedValue = closed({ id: Type.String(), concentration: Value, interval: Ends });

export const HistoryPoint = closed({
  lookups: Type.Integer(),
  requests: Type.Integer(),
  steps: Type.Integer(),
  at: Time,
  motifs: Type.Array(ChartedValue),
  triads: Type.Optional(
    Type.Array(ChartedValue, { description: 'The 13 connected types, under `directed`.' }),
  ),
  unreliable: Type.Optional(
    Type.Array(Type.String(), {
      description: 'The ids of those that were not reliable. The oldest points lack it.',
    }),
  ),
});
