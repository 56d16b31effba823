import { setImmediate as nextTurn } from 'node:timers/promises';
import Type from 'typebox';
import { Semaphore } from '../../async/semaphore.js';
import { compareInSteps } from '../../comparison/compare.js';
import { Comparison, type EstimatedJob } from '../../comparison/comparison.js';
import { measuredValuesOf } from '../../comparison/measured.js';
import { selectMotifs } from '../../estimation/select.js';
import { EDGE_RULES } from '../../graph/lookup.js';
import type { JobEstimates } from '../../jobs/job.js';
import type { Jobs } from '../../jobs/jobs.js';
import { closed } from '../../schema.js';
import { grouped } from '../../text/numbers.js';
import { comparisonJson, comparisonTable } from '../formats/comparison.js';
import { invalidField } from '../problem.js';
import { JsonOrCsv, problems, tableReply } from '../schemas/parts.js';
import type { App } from '../server.js';

const MOST_JOBS = 20;
/** Values times jobs. It admits four jobs of k 8, whose reply is about 30 MB. */
const MOST_ENTRIES = 100_000;

export function addComparisonRoute(app: App, jobs: Jobs): void {
  // One comparison is on the heap at a time. What waits for a slow client is only its bytes.
  const turns = new Semaphore(1);

  /** Reads one job at a time, and keeps only what the first one has. */
  async function read(ids: readonly string[], top?: number): Promise<EstimatedJob[]> {
    const first = selectMotifs(await jobs.estimates(ids[0]), { top });
    const values = measuredValuesOf(first).size;
    if (values * ids.length > MOST_ENTRIES) {
      throw invalidField(
        'jobs',
        `${ids.length} jobs of ${grouped(values)} values each are too many to compare at once: the limit is ${grouped(MOST_ENTRIES)} in all. Name fewer jobs, or keep only the commonest motifs of each size with top, such as top=100.`,
      );
    }
    const motifs = new Set(first.motifs.map(({ id }) => id));
    const labels = new Set(first.groups?.map(({ label }) => label));
    const estimated: EstimatedJob[] = [];
    for (const [place, id] of ids.entries()) {
      await nextTurn();
      const all = place === 0 ? first : await jobs.estimates(id);
      const estimates = {
        ...all,
        motifs: all.motifs.filter((motif) => motifs.has(motif.id)),
        groups: all.groups?.filter(({ label }) => labels.has(label)),
      };
      estimated.push(estimatedJob(estimates, (await jobs.get(id)).imported?.job ?? id));
    }
    return estimated;
  }

  app.get(
    '/v1/comparison',
    {
      schema: {
        tags: ['Results'],
        operationId: 'compareJobs',
        summary: 'Compare the estimates of jobs with those of the first',
        querystring: closed({
          jobs: Type.Array(Type.String({ minLength: 1, maxLength: 200 }), {
            minItems: 2,
            maxItems: MOST_JOBS,
            description: 'The ids or names of the jobs, with commas between them.',
          }),
          top: Type.Optional(
            Type.Integer({
              minimum: 1,
              description: "Compare only this many motifs of each size: the first job's commonest.",
            }),
          ),
          format: JsonOrCsv,
        }),
        response: { 200: tableReply('The comparison.', Comparison), ...problems },
      },
    },
    async ({ query }, response) => {
      const ids = await Promise.all(query.jobs.map((job) => jobs.idOf(job)));
      const repeat = query.jobs.find((_, place) => ids.indexOf(ids[place]) < place);
      if (repeat)
        throw invalidField('jobs', `Job ${JSON.stringify(repeat)} is named twice. Name each job once.`);
      const gone = new AbortController();
      response.raw.once('close', () => gone.abort());
      const isCsv = query.format === 'csv';
      const bytes = await turns.run(gone.signal, async () => {
        const comparison = await inTurns(compareInSteps(await read(ids, query.top)));
        return encoded(isCsv ? comparisonTable(comparison) : comparisonJson(comparison));
      });
      if (isCsv) response.header('content-disposition', 'attachment; filename="waddle-comparison.csv"');
      return response.type(`${isCsv ? 'text/csv' : 'application/json'}; charset=utf-8`).send(bytes);
    },
  );
}

async function inTurns<Result>(steps: Generator<void, Result>): Promise<Result> {
  for (;;) {
    await nextTurn();
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Lets other requests be served while it works. */
async function encoded(pieces: Iterable<string>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for (const piece of pieces) {
    chunks.push(Buffer.from(piece));
    await nextTurn();
  }
  return Buffer.concat(chunks);
}

function estimatedJob(estimates: JobEstimates, origin: string): EstimatedJob {
  const { job: id, name = null, source, fetched, progress, startedAt, estimatedAt } = estimates;
  const [from, to] = fetched ? [fetched.from, fetched.to] : [startedAt, estimatedAt];
  return {
    id,
    name,
    source: source.name,
    seed: estimates.pseudonymised ? null : estimates.seed,
    edges: EDGE_RULES.find((rule) => rule === (estimates.edges ?? source.edges)) ?? null,
    date: from && new Date((Date.parse(from) + Date.parse(to ?? from)) / 2).toISOString(),
    estimates,
    provenance: { origin, fetched, progress, startedAt, estimatedAt },
  };
}
