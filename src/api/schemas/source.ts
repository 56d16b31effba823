import Type from 'typebox';
import { EDGE_RULES } from '../../graph/lookup.js';
import { SOURCE_WAITS } from '../../jobs/states.js';
import { closed, type Described, orNull, Time } from '../../schema.js';

export const SourceView = closed(
  {
    name: Type.String(),
    type: Type.String(),
    url: Type.String({ description: 'Without credentials or query.' }),
    edges: Type.Enum([...EDGE_RULES, 'undirected']),
    edgeRules: Type.Array(Type.Enum([...EDGE_RULES]), {
      description: 'The values of `edges` that a job may ask for.',
    }),
    graph: Type.String({ description: 'In words, which graph a crawl of this source measures.' }),
    draws: orNull(
      closed({
        description: Type.String({ description: 'In words, what the accounts are drawn from.' }),
        isFair: Type.Boolean({
          description: 'Whether every account has the same chance. If not, draws give only a start.',
        }),
      }),
      'Null when the source cannot draw random accounts. Its jobs then need a `start`.',
    ),
    labels: Type.Array(Type.String(), { description: 'The names of the labels that the source defines.' }),
    rateLimits: Type.Array(
      closed({
        requests: Type.Number(),
        perSeconds: Type.Number(),
        laterPagesOnly: Type.Optional(Type.Boolean()),
      }),
    ),
    pagesPerRequest: Type.Optional(
      Type.Integer({ description: 'The most pages that one request can carry.' }),
    ),
    waiting: orNull(
      closed({
        reason: Type.Enum([...SOURCE_WAITS]),
        until: orNull(Time),
        detail: Type.Optional(Type.String()),
      }),
      'Why the source is not being asked right now.',
    ),
    suggestedStart: orNull(Type.String()),
  },
  { title: 'Source' },
);

export type SourceView = Described<typeof SourceView>;
