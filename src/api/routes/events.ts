import { Readable } from 'node:stream';
import Type from 'typebox';
import type { Jobs } from '../../jobs/jobs.js';
import { JobEvents } from '../job-events.js';
import { Problem } from '../problem.js';
import { JobParams, NoQuery, problems, reply } from '../schemas/parts.js';
import type { App } from '../server.js';

export function addEventRoute(app: App, jobs: Jobs, mostStreams: number): void {
  const events = new JobEvents(jobs);
  let openStreams = 0;

  app.get(
    '/v1/jobs/:id/events',
    {
      exposeHeadRoute: false,
      schema: {
        tags: ['Jobs'],
        operationId: 'followJob',
        summary: 'Follow a job as server-sent events',
        description:
          '`job` carries the job whenever it changes. `estimates` says that new estimates can be fetched. ' +
          '`problem` says that storage is away. `end` closes the stream of a finished or deleted job.',
        params: JobParams,
        querystring: NoQuery,
        response: { 200: reply('The events.', { 'text/event-stream': Type.String() }), ...problems },
      },
    },
    async ({ params }, response) => {
      if (openStreams >= mostStreams) {
        const detail = `${mostStreams} event streams are open, the limit set by limits.eventStreams. Close one, or poll the job.`;
        throw new Problem(429, 'over-limit', detail);
      }
      const closed = new AbortController();
      openStreams++;
      response.raw.once('close', () => {
        openStreams--;
        closed.abort();
      });
      const job = await jobs.get(params.id);
      return response
        .headers({ 'content-type': 'text/event-stream; charset=utf-8', 'x-accel-buffering': 'no' })
        .send(Readable.from(events.follow(job, closed.signal), { highWaterMark: 1 }));
    },
  );
}
