import type { FastifyReply } from 'fastify';
import Type from 'typebox';
import type { Bundles } from '../../bundle/service.js';
import { SORT_ORDERS, selectMotifs } from '../../estimation/select.js';
import type { JobEstimates } from '../../jobs/job.js';
import type { Jobs } from '../../jobs/jobs.js';
import { JobEstimates as Estimates, HistoryPoint, Size } from '../../jobs/schema.js';
import { closed } from '../../schema.js';
import { sendFile, untilClosed } from '../formats/send.js';
import { TABLE_NAMES } from '../formats/table-names.js';
import { historyTable, TABLES } from '../formats/tables.js';
import { invalidField } from '../problem.js';
import { JobParams, JsonOrCsv, problems, tableReply } from '../schemas/parts.js';
import type { App } from '../server.js';
import { Pseudonymise } from './exports.js';

const result = { tags: ['Results'], params: JobParams };

export function addResultRoutes(app: App, jobs: Jobs, bundles: Bundles): void {
  /** Pseudonyms, and a size that the job lacks, are computed from its evidence. */
  async function estimatesOf(
    id: string,
    { k, pseudonymise }: { k?: number; pseudonymise?: boolean },
    response: FastifyReply,
  ): Promise<JobEstimates> {
    const isStored = !pseudonymise && (k === undefined || (await jobs.get(id)).k.includes(k));
    return isStored
      ? jobs.estimates(id)
      : bundles.estimates(id, k, { pseudonymise, done: untilClosed(response) });
  }

  app.get(
    '/v1/jobs/:id/estimates',
    {
      schema: {
        ...result,
        operationId: 'getEstimates',
        summary: "Read a job's latest estimates",
        querystring: closed({
          format: JsonOrCsv,
          table: Type.Optional(
            Type.Enum([...TABLE_NAMES], {
              type: 'string',
              description: 'The part that CSV holds. By default the motifs.',
            }),
          ),
          k: Type.Optional(Size),
          pseudonymise: Pseudonymise,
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
          200: tableReply('The estimates.', Estimates),
          ...problems,
        },
      },
    },
    async ({ params: { id }, query }, response) => {
      if (query.table && query.format !== 'csv')
        throw invalidField('table', 'table chooses among the CSV tables. Add format=csv, or leave it out.');
      const estimates = selectMotifs(await estimatesOf(id, query, response), query);
      if (query.format === 'json') return estimates;
      const name = `waddle-${id}-${query.table ?? 'estimates'}.csv`;
      return sendFile(response, name, 'text/csv', TABLES[query.table ?? 'motifs'](estimates));
    },
  );

  app.get(
    '/v1/jobs/:id/history',
    {
      schema: {
        ...result,
        operationId: 'getHistory',
        summary: 'Read the estimates against lookups',
        querystring: closed({ format: JsonOrCsv, pseudonymise: Pseudonymise }),
        response: {
          200: tableReply(
            'Points in order, thinned as the job grows.',
            closed({ points: Type.Array(HistoryPoint) }),
          ),
          ...problems,
        },
      },
    },
    async ({ params: { id }, query }, response) => {
      const points = await jobs.history(id);
      if (query.format === 'json') return { points };
      const table = historyTable(points, await estimatesOf(id, query, response));
      return sendFile(response, `waddle-${id}-history.csv`, 'text/csv', table);
    },
  );
}
