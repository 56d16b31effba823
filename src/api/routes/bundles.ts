import type { FastifyRequest } from 'fastify';
import Type from 'typebox';
import { BundleError } from '../../bundle/error.js';
import type { Bundles } from '../../bundle/service.js';
import { HistoryPoint, Job, JobEstimates, Size } from '../../jobs/schema.js';
import { closed } from '../../schema.js';
import { untilClosed } from '../formats/send.js';
import { Problem } from '../problem.js';
import { JobParams, jsonReply, NoQuery, problems, reply } from '../schemas/parts.js';
import type { App } from '../server.js';
import { Pseudonymise } from './exports.js';

const MAX_TABLE_MEGABYTES = 64;
/** An upload that sends nothing for this long is dropped. */
const IDLE_MS = 60_000;

/** None is a type that a page from another origin may send without asking. */
const BUNDLE_TYPES = ['application/gzip', 'application/x-gzip', 'application/octet-stream'];
const TABLE_TYPES = ['text/csv', 'text/tab-separated-values'];

const Recomputed = closed({
  job: Job,
  estimates: JobEstimates,
  history: Type.Array(HistoryPoint),
  notes: Type.Array(Type.String(), {
    description: 'How the table matched the accounts, and whether the stored estimates were confirmed.',
  }),
});

const tags = ['Bundles'];

/** The routes that hand a job over, take one in, or ask its evidence a new question. */
export async function addBundleRoutes(app: App, bundles: Bundles): Promise<void> {
  app.get(
    '/v1/jobs/:id/bundle',
    {
      schema: {
        tags,
        operationId: 'getBundle',
        summary: 'Export a whole job as one file',
        params: JobParams,
        querystring: closed({ pseudonymise: Pseudonymise }),
        response: {
          200: reply('A gzipped tar archive.', { 'application/gzip': Type.String() }),
          ...problems,
        },
      },
    },
    async ({ params: { id }, query: { pseudonymise } }, response) => {
      const bundle = await bundles.export(id, { pseudonymise, done: untilClosed(response) });
      const name = `waddle-${id}${pseudonymise ? '-pseudonymised' : ''}.tar.gz`;
      return response
        .type('application/gzip')
        .header('content-disposition', `attachment; filename="${name}"`)
        .send(bundle);
    },
  );

  await app.register(async (uploads: App) => {
    // The handlers read their own bodies.
    uploads.removeAllContentTypeParsers();
    uploads.addContentTypeParser('*', (_request, _body, done) => done(null));

    uploads.post(
      '/v1/bundles',
      {
        config: { isUpload: true },
        schema: {
          tags,
          operationId: 'importBundle',
          summary: 'Import a bundle as a new job',
          querystring: NoQuery,
          body: { content: { [BUNDLE_TYPES[0]]: { schema: Type.Unknown({ description: 'The bundle.' }) } } },
          response: { 201: jsonReply('The job. It does not run until it is resumed.', Job), ...problems },
        },
      },
      async (request, response) => {
        const body = bodyOf(request, BUNDLE_TYPES);
        const job = await bundles.import(body, untilClosed(response)).catch((error) => {
          if (!(error instanceof BundleError)) throw error;
          throw new Problem(error.code === 'bundle-too-large' ? 413 : 422, error.code, error.message);
        });
        return response.code(201).header('location', `/v1/jobs/${job.id}`).send(job);
      },
    );

    uploads.post(
      '/v1/jobs/:id/recompute',
      {
        config: { isUpload: true },
        schema: {
          tags,
          operationId: 'recompute',
          summary: "Compute from a job's evidence again, at other sizes or with a table of labels",
          params: JobParams,
          querystring: closed({
            k: Type.Optional(
              Type.Array(Size, { minItems: 1, maxItems: 64, description: "By default the job's." }),
            ),
          }),
          body: {
            content: {
              [TABLE_TYPES[0]]: { schema: Type.Unknown({ description: 'Optional: ids and labels.' }) },
            },
          },
          response: {
            200: jsonReply('The results. The job itself is not changed.', Recomputed),
            ...problems,
          },
        },
      },
      async (request, response) => {
        const table = hasBody(request) ? tableIn(bodyOf(request, TABLE_TYPES)) : undefined;
        const question = { k: request.query.k, table };
        const json = await bundles.recompute(request.params.id, question, { done: untilClosed(response) });
        return response.type('application/json; charset=utf-8').send(json);
      },
    );
  });
}

function hasBody({ headers }: FastifyRequest): boolean {
  return Number(headers['content-length']) > 0 || 'transfer-encoding' in headers;
}

function bodyOf({ raw, headers }: FastifyRequest, types: readonly string[]): AsyncIterable<Buffer> {
  if (!types.includes(headers['content-type']?.split(';')[0].trim().toLowerCase() ?? '')) {
    const detail = `Send the file as the body, with the header "Content-Type: ${types[0]}".`;
    throw new Problem(415, 'invalid', detail, [{ field: 'Content-Type', detail }]);
  }
  return (async function* () {
    raw.socket.setTimeout(IDLE_MS);
    try {
      yield* raw.iterator({ destroyOnReturn: false });
    } catch {
      throw new Problem(400, 'invalid', 'The upload broke off.');
    } finally {
      raw.socket?.setTimeout(0);
      // A client reads a refusal only once it can send again, so the rest is taken and thrown away.
      raw.resume();
    }
  })();
}

async function* tableIn(body: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let bytes = 0;
  for await (const chunk of body) {
    bytes += chunk.length;
    if (bytes > MAX_TABLE_MEGABYTES * 2 ** 20) {
      const detail = `The label table is over the limit of ${MAX_TABLE_MEGABYTES} MB. Apply it to the job's bundle instead, with waddle estimate.`;
      throw new Problem(413, 'over-limit', detail);
    }
    yield chunk;
  }
}
