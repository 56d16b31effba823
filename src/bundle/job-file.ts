import Type from 'typebox';
import { findFaults, sentence } from '../config/faults.js';
import { EDGE_RULES } from '../graph/lookup.js';
import { Job, KnownSize, Method, Size } from '../jobs/schema.js';
import { isActive, type JobRecord } from '../jobs/stored/record.js';
import { MAX_SIZE } from '../motifs/catalogue.js';
import { orNull, Time } from '../schema.js';
import { damaged } from './error.js';

const Count = Type.Integer({ minimum: 0, maximum: Number.MAX_SAFE_INTEGER });
const Positive = Type.Integer({ minimum: 1, maximum: Number.MAX_SAFE_INTEGER });
const Text = Type.String({ maxLength: 2000 });
const Accounts = Type.Array(Type.String({ minLength: 1, maxLength: 10_000 }));
const Frame = Type.Object({ perRequest: Type.Number({ exclusiveMinimum: 0 }), isFair: Type.Boolean() });

const Plan = Type.Object({
  start: Accounts,
  sizes: Type.Array(Size, { minItems: 1, maxItems: MAX_SIZE }),
  method: Method,
  seed: Count,
  walkFormat: Type.Optional(Positive),
  motifs: Job.properties.motifs,
  known: Type.Optional(KnownSize),
  edges: Type.Optional(Type.Enum([...EDGE_RULES])),
  paging: Type.Optional(
    Type.Object({
      pageSize: Positive,
      maxPages: Positive,
      isDirected: Type.Boolean(),
      countsPerRequest: Count,
      pairsPerRequest: Count,
      frame: Type.Optional(Frame),
    }),
  ),
  listPages: Type.Optional(Positive),
  frame: Type.Optional(Frame),
});

const { name, state, stop, maxCacheAgeSeconds, progress, runningSeconds, ...shown } = Job.properties;
const { stoppedBy, error, fetched, imported, pseudonymised } = shown;
const { createdAt, startedAt, finishedAt, estimatedAt } = shown;

/** The fields of a job's record that a bundle carries. No other leaves a store, or enters one. */
const JobFile = Type.Object({
  id: Type.String({ pattern: '^[0-9a-z]{17}$', description: "a job's id" }),
  name,
  state,
  source: Type.Object({ name: Text, type: Text, edges: Text, graph: Text }),
  plan: Plan,
  accounts: orNull(Accounts),
  stop,
  maxCacheAgeSeconds,
  progress,
  runningSeconds,
  relativeError: orNull(Type.Number()),
  stoppedBy,
  error,
  fetched,
  createdAt,
  startedAt,
  finishedAt,
  estimatedAt,
  checkpointedAt: orNull(Time),
  graphKey: Text,
  labelsKey: Type.Optional(Text),
  hasSourceChanged: Type.Boolean(),
  segments: Count,
  imported,
  pseudonymised,
});

/** The rest of a record, for a job that no worker has. The type demands a choice for every new field. */
const AT_REST = {
  fingerprint: '',
  offeredGraphKey: null,
  runner: null,
  isEstimateDue: false,
  etaSeconds: null,
  requestsPerSecond: null,
  waitingFor: null,
  deaths: undefined,
  movedAt: undefined,
  heldUpAt: undefined,
  notices: undefined,
} satisfies Record<Exclude<keyof JobRecord, keyof typeof JobFile.properties>, unknown>;

export function toJobFile(record: object): object {
  return Object.fromEntries(
    Object.keys(JobFile.properties).map((field) => [field, Reflect.get(record, field)]),
  );
}

/** Nothing in a bundle runs, so a job that was queued or running is paused. */
export function fromJobFile(content: unknown): JobRecord {
  checkFile('job.json', JobFile, content);
  const record = { ...toJobFile(content as object), ...AT_REST } as JobRecord;
  return isActive(record) ? { ...record, state: 'paused' } : record;
}

/** A later version may add fields without a new format, so those that the schema does not know are let through. */
export function checkFile(file: string, schema: object, content: unknown): void {
  const open = JSON.stringify(schema, (key, value) =>
    key === 'additionalProperties' && !value ? true : value,
  );
  const [fault] = findFaults(JSON.parse(open), content);
  if (fault) throw damaged(`in ${file}, ${sentence(fault, 'the whole').replace(/\.$/, '')}`);
}
