import Type from 'typebox';
import { yieldToEventLoop } from '../../async/waiting.js';
import type { Jobs } from '../../jobs/jobs.js';
import { REPORT_POLICY, renderReport } from '../../web/render-report.js';
import { JobParams, NoQuery, problems, reply } from '../schemas/parts.js';
import type { App } from '../server.js';

export function addReportRoute(app: App, jobs: Jobs): void {
  app.get(
    '/v1/jobs/:id/report',
    {
      schema: {
        tags: ['Results'],
        operationId: 'getReport',
        summary: "Read a job's report",
        params: JobParams,
        querystring: NoQuery,
        response: {
          200: reply('One HTML file with figures, tables, warnings, methods and references.', {
            'text/html': Type.String(),
          }),
          ...problems,
        },
      },
    },
    async ({ params: { id } }, response) => {
      // The job is read first, so that one which ends meanwhile is not called complete beside earlier estimates.
      const job = await jobs.get(id);
      // At k 8 each of these three takes tenths of a second.
      const estimates = await jobs.estimates(id);
      await yieldToEventLoop();
      const history = await jobs.history(id);
      await yieldToEventLoop();
      const report = await renderReport({ job, estimates, history });
      return response
        .type('text/html; charset=utf-8')
        .header('content-security-policy', REPORT_POLICY)
        .header('content-disposition', `inline; filename="waddle-${id}-report.html"`)
        .send(report);
    },
  );
}
