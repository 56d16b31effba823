import Type from 'typebox';
import { sizeWarnings } from '../../estimation/compute/wrw/size-warnings.js';
import { EDGE_RULES } from '../../graph/lookup.js';
import type { Jobs } from '../../jobs/jobs.js';
import { Notice, Size, StopRule } from '../../jobs/schema.js';
import { closed, orNull } from '../../schema.js';
import { invalidField } from '../problem.js';
import { jsonReply, problems } from '../schemas/parts.js';
import type { App } from '../server.js';

const Forecast = closed(
  {
    lookups: Type.Integer(),
    requests: Type.Integer(),
    seconds: orNull(Type.Number(), 'Null when the source has no rate limit.'),
    sample: Type.Integer({ description: 'How many lookups of earlier jobs it rests on.' }),
    isLowerBound: Type.Boolean({ description: 'A lookup costs at least this much, and probably more.' }),
    message: Type.String({ description: 'The forecast in words.' }),
    warnings: Type.Array(Notice, { description: 'What a job with these sizes gives up.' }),
  },
  { title: 'Forecast' },
);

export function addForecastRoute(app: App, jobs: Jobs): void {
  app.get(
    '/v1/sources/:name/forecast',
    {
      schema: {
        tags: ['Sources'],
        operationId: 'getForecast',
        summary: 'Forecast the requests and time of a job',
        description: 'Give `lookups`, `requests` or both. The source itself is not asked.',
        params: closed({ name: Type.String({ description: 'The name of the source.' }) }),
        querystring: closed({
          lookups: StopRule.properties.lookups,
          requests: StopRule.properties.requests,
          edges: Type.Optional(Type.Enum([...EDGE_RULES], { type: 'string' })),
          k: Type.Array(Size, { default: [4], description: 'Sizes, such as `4` or `3,4`.' }),
        }),
        response: { 200: jsonReply('The forecast.', Forecast), ...problems },
      },
    },
    async ({ params, query: { k, edges, ...budget } }) => {
      if (!budget.lookups && !budget.requests)
        throw invalidField('lookups', 'A forecast needs a budget. Give lookups, requests or both.');
      return { ...(await jobs.forecast(params.name, budget, edges)), warnings: sizeWarnings(k) };
    },
  );
}
