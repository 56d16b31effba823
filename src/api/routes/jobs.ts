import Type from 'typebox';
import type { Jobs } from '../../jobs/jobs.js';
import { Job, JobRequest, JobState, StopRule } from '../../jobs/schema.js';
import { closed, orNull } from '../../schema.js';
import { JobParams, jsonReply, NoQuery, problems } from '../schemas/parts.js';
import type { App } from '../server.js';

const tags = ['Jobs'];
const oneJob = {
  tags,
  params: JobParams,
  querystring: NoQuery,
  response: { 200: jsonReply('The job.', Job), ...problems },
};

/** What cannot be undone is never done to one of several jobs that share a name. */
const FINAL_OPERATIONS: readonly unknown[] = ['cancelJob', 'deleteJob'];

/** Lets a name stand for the id in every route of a job that is added after this call. */
export function acceptJobNames(app: App, jobs: Jobs): void {
  app.addHook('preHandler', async ({ params, routeOptions: { url, schema } }) => {
    if (!url?.startsWith('/v1/jobs/:id')) return;
    const path = params as { id: string };
    path.id = await jobs.idOf(path.id, { mustBeUnique: FINAL_OPERATIONS.includes(schema?.operationId) });
  });
}

export function addJobRoutes(app: App, jobs: Jobs): void {
  app.post(
    '/v1/jobs',
    {
      schema: {
        tags,
        operationId: 'createJob',
        summary: 'Start a job',
        headers: Type.Object({
          'idempotency-key': Type.Optional(
            Type.String({
              minLength: 1,
              maxLength: 255,
              description: 'A request that repeats a key gets the job that the key first made.',
            }),
          ),
        }),
        querystring: NoQuery,
        body: JobRequest,
        response: { 201: jsonReply('The job. `Location` has its path.', Job), ...problems },
      },
    },
    async ({ body, headers }, reply) => {
      const start = [body.start ?? []].flat().map(String);
      const job = await jobs.create({ ...body, start }, headers['idempotency-key']);
      return reply.code(201).header('location', `/v1/jobs/${job.id}`).send(job);
    },
  );

  app.get(
    '/v1/jobs',
    {
      schema: {
        tags,
        operationId: 'listJobs',
        summary: 'List jobs, newest first',
        querystring: closed({
          state: Type.Optional(JobState),
          limit: Type.Integer({ minimum: 1, maximum: 1000, default: 50 }),
          cursor: Type.Optional(
            Type.String({ minLength: 1, maxLength: 200, description: '`next` of the page before.' }),
          ),
        }),
        response: {
          200: jsonReply('A page of jobs.', closed({ jobs: Type.Array(Job), next: orNull(Type.String()) })),
          ...problems,
        },
      },
    },
    ({ query }) => jobs.list(query),
  );

  app.get(
    '/v1/jobs/:id',
    { schema: { ...oneJob, operationId: 'getJob', summary: 'Read a job' } },
    ({ params }) => jobs.get(params.id),
  );

  app.post(
    '/v1/jobs/:id/pause',
    { schema: { ...oneJob, operationId: 'pauseJob', summary: 'Pause a job', body: closed({}) } },
    ({ params }) => jobs.pause(params.id),
  );

  app.post(
    '/v1/jobs/:id/resume',
    {
      schema: {
        ...oneJob,
        operationId: 'resumeJob',
        summary: 'Resume or extend a job',
        description: 'A new `stop` replaces the old one, and counts from the start of the job.',
        body: closed({ stop: Type.Optional(StopRule) }, { examples: [{ stop: { lookups: 4000 } }] }),
      },
    },
    ({ params, body }) => jobs.resume(params.id, body.stop),
  );

  app.post(
    '/v1/jobs/:id/cancel',
    {
      schema: {
        ...oneJob,
        operationId: 'cancelJob',
        summary: 'Cancel a job and keep its results',
        body: closed({}),
      },
    },
    ({ params }) => jobs.cancel(params.id),
  );

  app.delete(
    '/v1/jobs/:id',
    {
      schema: {
        ...oneJob,
        operationId: 'deleteJob',
        summary: 'Delete a job and its data',
        response: { 204: { description: 'The job is gone.', type: 'null' }, ...problems },
      },
    },
    async ({ params }, reply) => {
      await jobs.delete(params.id);
      return reply.code(204).send(null);
    },
  );
}
