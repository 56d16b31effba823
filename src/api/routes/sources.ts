import Type from 'typebox';
import { EDGE_RULES } from '../../graph/lookup.js';
import type { Jobs } from '../../jobs/jobs.js';
import { Account } from '../../jobs/schema.js';
import { closed } from '../../schema.js';
import type { Source } from '../../sources/source.js';
import { jsonReply, NoQuery, problems } from '../schemas/parts.js';
import { SourceView } from '../schemas/source.js';
import type { App } from '../server.js';

export interface OfferedSource extends Source {
  /** An account that is known to be a good place to start. */
  readonly suggestedStart?: string;
}

const tags = ['Sources'];
const name = Type.String({ description: 'The name of the source.' });
const purging = {
  tags,
  querystring: NoQuery,
  description: 'A job keeps the lists that it has used. Delete the job to remove those too.',
  response: {
    200: jsonReply(
      'The number of lists dropped.',
      closed({
        purged: Type.Integer(),
        account: Type.Optional(
          Type.String({ description: "The account's id, if the source had to be asked." }),
        ),
        detail: Type.Optional(Type.String({ description: 'Why the account could not be identified.' })),
      }),
    ),
    ...problems,
  },
};

export function addSourceRoutes(app: App, jobs: Jobs, sources: ReadonlyMap<string, OfferedSource>): void {
  app.get(
    '/v1/sources',
    {
      schema: {
        tags,
        operationId: 'listSources',
        summary: 'List the sources and the state of their limits',
        querystring: NoQuery,
        response: {
          200: jsonReply('The sources.', closed({ sources: Type.Array(SourceView) })),
          ...problems,
        },
      },
    },
    async () => {
      await jobs.ready();
      return { sources: await Promise.all([...sources.values()].map(describe)) };
    },
  );

  app.delete(
    '/v1/sources/:name/cache',
    {
      schema: {
        ...purging,
        operationId: 'purgeSource',
        summary: "Purge a source's cache",
        params: closed({ name }),
      },
    },
    ({ params }) => jobs.purge(params.name),
  );

  app.delete(
    '/v1/sources/:name/accounts/:account/cache',
    {
      schema: {
        ...purging,
        operationId: 'purgeAccount',
        summary: 'Purge one account from the cache',
        params: closed({ name, account: Account }),
      },
    },
    ({ params }) => jobs.purge(params.name, params.account),
  );
}

async function describe(source: OfferedSource): Promise<SourceView> {
  const { waiting, frame, labels = [], ...status } = await source.status();
  const until = waiting?.untilMs ? new Date(waiting.untilMs).toISOString() : null;
  return {
    ...status,
    edgeRules: status.edges === 'undirected' ? [] : EDGE_RULES,
    draws: frame ?? null,
    labels,
    waiting: waiting && { reason: waiting.reason, until, detail: waiting.detail },
    suggestedStart: source.suggestedStart ?? null,
  };
}
