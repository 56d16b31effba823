import Type from 'typebox';
import { Motif } from '../../estimation/estimates.js';
import { Size } from '../../jobs/schema.js';
import { catalogue } from '../../motifs/catalogue.js';
import { closed } from '../../schema.js';
import { jsonReply, problems } from '../schemas/parts.js';
import type { App } from '../server.js';

export function addMotifRoute(app: App): void {
  app.get(
    '/v1/motifs',
    {
      schema: {
        tags: ['Motifs'],
        operationId: 'listMotifs',
        summary: 'List the motifs of some sizes',
        querystring: closed({
          k: Type.Array(Size, { default: [3, 4, 5], description: 'Sizes, such as `4` or `3,4`.' }),
        }),
        response: {
          200: jsonReply('The catalogue.', closed({ motifs: Type.Array(Motif) })),
          '4xx': problems['4xx'],
        },
      },
    },
    async ({ query }) => ({ motifs: [...new Set(query.k)].flatMap((size) => catalogue(size)) }),
  );
}
