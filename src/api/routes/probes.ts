import Type from 'typebox';
import { type Jobs, JobsError } from '../../jobs/jobs.js';
import { VERSION } from '../../version.js';
import type { Metrics } from '../metrics.js';
import { closed, jsonReply, problems, reply } from '../schemas/parts.js';
import type { App } from '../server.js';

const tags = ['Operation'];
const Healthy = closed({ status: Type.Literal('ok'), version: Type.String() });
const healthy = { status: 'ok', version: VERSION };

export function addProbeRoutes(app: App, jobs: Jobs, metrics: Metrics): void {
  app.get(
    '/healthz',
    {
      config: { public: true },
      schema: {
        tags,
        operationId: 'checkHealth',
        summary: 'Ask whether the process is alive',
        security: [],
        response: { 200: jsonReply('It is.', Healthy) },
      },
    },
    async () => healthy,
  );

  app.get(
    '/readyz',
    {
      config: { public: true },
      schema: {
        tags,
        operationId: 'checkReadiness',
        summary: 'Ask whether storage answers',
        security: [],
        response: { 200: jsonReply('It does.', Healthy), '5xx': problems['5xx'] },
      },
    },
    async (request) => {
      await jobs.ready().catch((error) => {
        if (!(error instanceof JobsError)) throw error;
        // The route needs no key, and the cause names where storage is.
        request.log.warn({ cause: error.message }, 'Storage does not answer');
        throw new JobsError(error.kind, 'Storage does not answer. The log has the cause.');
      });
      return healthy;
    },
  );

  app.get(
    '/metrics',
    {
      schema: {
        tags,
        operationId: 'getMetrics',
        summary: 'Read Prometheus metrics',
        response: { 200: reply('The metrics.', { 'text/plain': Type.String() }), '4xx': problems['4xx'] },
      },
    },
    async (_, response) => response.type(metrics.contentType).send(await metrics.scrape(jobs)),
  );
}
