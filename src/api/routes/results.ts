import { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import Type from 'typebox';
import { SORT_ORDERS, selectMotifs } from '../../estimation/select.js';
import type { Jobs } from '../../jobs/jobs.js';
import { inChunks } from '../formats/chunks.js';
import { EDGE_FORMATS } from '../formats/edges.js';
import { estimatesTable, historyTable } from '../formats/tables.js';
import { invalidField } from '../problem.js';
import { Estimates, HistoryPoint } from '../schemas/estimates.js';
import { JobParams, Size } from '../schemas/job.js';
import { closed, problems, reply } from '../schemas/parts.js';
import type { App } from '../server.js';

const result = { tags: ['Results'], params: JobParams };
const format = Type.Enum(['json', 'csv'], { type: 'string', default: 'json' });

export function addResultRoutes(app: App, jobs: Jobs): void {
  app.get(
    '/v1/jobs/:id/estimates',
    {
      schema: {
        ...result,
        operationId: 'getEstimates',
        summary: "Read a job's latest estimates",
        querystring: closed({
          format,
          k: Type.Optional(Size),
          sort: Type.Optional(
            Type.Enum([...SORT_ORDERS], {
              type: 'string',
              description:
                "The catalogue's order, or largest first. With `top`, the default is `concentration`.",
            }),
          ),
          top: Type.Optional(
            Type.Integer({ minimum: 1, description: 'How many motifs of each size to keep.' }),
          ),
        }),
        response: {
          200: reply('The estimates.', { 'application/json': Estimates, 'text/csv': Type.String() }),
          ...problems,
        },
      },
    },
    async ({ params: { id }, query }, response) => {
      if (query.k !== undefined) {
        const sizes = (await jobs.get(id)).k;
        if (!sizes.includes(query.k))
          throw invalidField('k', `k must be a size of this job: ${sizes.join(', ')}.`);
      }
      const estimates = selectMotifs(await jobs.estimates(id), query);
      if (query.format === 'json') return estimates;
      return sendFile(response, `waddle-${id}-estimates.csv`, 'text/csv', estimatesTable(estimates));
    },
  );

  app.get(
    '/v1/jobs/:id/history',
    {
      schema: {
        ...result,
        operationId: 'getHistory',
        summary: 'Read the estimates against lookups',
        querystring: closed({ format }),
        response: {
          200: reply('Points in order, thinned as the job grows.', {
            'application/json': closed({ points: Type.Array(HistoryPoint) }),
            'text/csv': Type.String(),
          }),
          ...problems,
        },
      },
    },
    async ({ params: { id }, query }, response) => {
      const points = await jobs.history(id);
      if (query.format === 'json') return { points };
      return sendFile(response, `waddle-${id}-history.csv`, 'text/csv', historyTable(points));
    },
  );

  app.get(
    '/v1/jobs/:id/edges',
    {
      schema: {
        ...result,
        operationId: 'getEdges',
        summary: 'Export the edges that a job has crawled',
        querystring: closed({
          format: Type.Enum(['edgelist', 'csv', 'graphml'], { type: 'string', default: 'edgelist' }),
        }),
        response: {
          200: reply(
            'Each edge once.',
            Object.fromEntries(
              Object.values(EDGE_FORMATS).map(({ mediaType }) => [mediaType, Type.String()]),
            ),
          ),
          ...problems,
        },
      },
    },
    async ({ params: { id }, query }, response) => {
      const { mediaType, extension, write } = EDGE_FORMATS[query.format];
      return sendFile(response, `waddle-${id}-edges.${extension}`, mediaType, write(await jobs.edges(id)));
    },
  );
}

function sendFile(
  response: FastifyReply,
  name: string,
  mediaType: string,
  lines: Iterable<string>,
): FastifyReply {
  return response
    .type(`${mediaType}; charset=utf-8`)
    .header('content-disposition', `attachment; filename="${name}"`)
    .send(Readable.from(inChunks(lines)));
}
