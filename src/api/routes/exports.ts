import Type, { type TSchema } from 'typebox';
import type { Bundles, Crawled } from '../../bundle/service.js';
import { UNREADABLE_REASONS } from '../../graph/lookup.js';
import { closed, orNull } from '../../schema.js';
import { jsonList, nodeTable, unreadableTable } from '../formats/crawled.js';
import { EDGE_FORMATS } from '../formats/edges.js';
import { sendFile, untilClosed } from '../formats/send.js';
import { JobParams, JsonOrCsv, problems, reply, tableReply } from '../schemas/parts.js';
import type { App } from '../server.js';

const Reason = Type.Enum([...UNREADABLE_REASONS], { type: 'string' });
const Degree = orNull(Type.Integer(), 'In the whole network, if its lists were read.');

const Node = closed({
  id: Type.String(),
  isLookedUp: Type.Boolean(),
  unreadable: orNull(Reason),
  degree: Degree,
  inDegree: Degree,
  outDegree: Degree,
  mutualDegree: Degree,
  weight: orNull(Type.Number(), 'The share of all accounts that it stands for, if it was looked up.'),
  labels: Type.Optional(Type.Record(Type.String(), orNull(Type.String()))),
});

const Unreadable = closed({
  id: Type.String(),
  reason: Reason,
  counts: orNull(
    closed({ following: Type.Integer(), followers: Type.Integer() }),
    "The platform's own counts.",
  ),
});

const Edges = closed({
  directed: Type.Boolean(),
  edges: Type.Array(Type.Array(Type.String(), { minItems: 2, maxItems: 2 })),
});

export const Pseudonymise = Type.Optional(
  Type.Boolean({
    description: 'Replaces every id and handle by a number, the same in all exports of the job.',
  }),
);

/** The routes that give what a job has crawled. */
export function addCrawledRoutes(app: App, bundles: Bundles): void {
  function addAccountRoute<Account>(
    part: string,
    about: { operationId: string; summary: string },
    Item: TSchema,
    accountsOf: (crawl: Crawled) => Promise<Iterable<Account>>,
    tableOf: (accounts: Iterable<Account>, crawl: Crawled) => Iterable<string>,
  ): void {
    const schema = {
      ...about,
      tags: ['Results'],
      params: JobParams,
      querystring: closed({ format: JsonOrCsv, pseudonymise: Pseudonymise }),
      response: { 200: tableReply('Each account once.', closed({ [part]: Type.Array(Item) })), ...problems },
    };
    app.get(`/v1/jobs/:id/${part}`, { schema }, async ({ params: { id }, query }, response) => {
      const { format, pseudonymise } = query;
      const crawl = await bundles.crawled(id, { pseudonymise, done: untilClosed(response) });
      const accounts = await accountsOf(crawl);
      const text = format === 'csv' ? tableOf(accounts, crawl) : jsonList(part, accounts);
      return sendFile(response, `waddle-${id}-${part}.${format}`, EDGE_FORMATS[format].mediaType, text);
    });
  }

  app.get(
    '/v1/jobs/:id/edges',
    {
      schema: {
        tags: ['Results'],
        operationId: 'getEdges',
        summary: 'Export the edges that a job has crawled',
        params: JobParams,
        querystring: closed({
          format: Type.Enum(['edgelist', 'csv', 'graphml', 'json'], { type: 'string', default: 'edgelist' }),
          pseudonymise: Pseudonymise,
        }),
        response: {
          200: reply(
            'Each edge once, or under the edge rule `directed` each follow. They are a sample that favours large accounts.',
            {
              ...Object.fromEntries(
                Object.values(EDGE_FORMATS).map(({ mediaType }) => [mediaType, Type.String()]),
              ),
              'application/json': Edges,
            },
          ),
          ...problems,
        },
      },
    },
    async ({ params: { id }, query }, response) => {
      const { mediaType, extension, write } = EDGE_FORMATS[query.format];
      const reading = { pseudonymise: query.pseudonymise, done: untilClosed(response) };
      const { edges, nodes, isDirected, labelNames } = await bundles.crawled(id, reading);
      const extras = { nodes, isDirected, labelNames };
      return sendFile(response, `waddle-${id}-edges.${extension}`, mediaType, write(edges, extras));
    },
  );

  addAccountRoute(
    'nodes',
    { operationId: 'getNodes', summary: 'Export the accounts that a job has seen' },
    Node,
    (crawl) => crawl.weightedNodes(),
    (nodes, { labelNames }) => nodeTable(nodes, labelNames),
  );
  addAccountRoute(
    'unreadable',
    { operationId: 'getUnreadable', summary: 'List the accounts whose lists could not be read' },
    Unreadable,
    async ({ unreadable }) => unreadable,
    unreadableTable,
  );
}
