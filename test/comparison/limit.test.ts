import Fastify from 'fastify';
import { expect, test } from 'vitest';
import { sendProblem } from '../../src/api/problem.js';
import { addComparisonRoute } from '../../src/api/routes/comparison.js';
import { compileValidator } from '../../src/api/validation.js';
import { blankEstimates } from '../../src/estimation/statistics/document.js';

test('twenty jobs of k 8 are refused after reading one, and compared by their commonest motifs', async () => {
  const estimates = blankEstimates({ start: ['0'], sizes: [8], method: 'wrw', seed: 1 });
  let reads = 0;
  const jobs = {
    idOf: async (id) => id,
    get: async () => ({}),
    estimates: async (job) => {
      reads++;
      return {
        ...estimates,
        job,
        source: { name: 'lab' },
        progress: { lookups: 0, cacheHits: 0 },
        startedAt: null,
      };
    },
  };
  const app = Fastify().setValidatorCompiler(compileValidator).setErrorHandler(sendProblem);
  app.setSerializerCompiler(() => JSON.stringify);
  addComparisonRoute(app as never, jobs as never);
  const url = `/v1/comparison?jobs=${Array.from({ length: 20 }, (_, job) => `j${job}`)}`;

  const refused = await app.inject(url);
  expect([refused.statusCode, reads]).toEqual([400, 1]);
  expect(refused.json().detail).toMatch(/too many to compare.*top=100/);

  const { values } = (await app.inject(`${url}&top=5`)).json();
  expect(values.filter(({ measure }) => measure === 'count').map(({ entries }) => entries.length)).toEqual(
    Array(5).fill(20),
  );
});
