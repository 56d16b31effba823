import Type from 'typebox';
import { unlessAborted } from '../../async/waiting.js';
import { type Jobs, JobsError } from '../../jobs/jobs.js';
import { NO_WORKER } from '../../jobs/view.js';
import { closed } from '../../schema.js';
import { VERSION } from '../../version.js';
import type { Metrics } from '../metrics.js';
import { jsonReply, problems, reply } from '../schemas/parts.js';
import type { App } from '../server.js';

const READY_MS = 2000;
const GRACE_MS = 60_000;
const GRACE_POLL_MS = 250;

const tags = ['Operation'];
const Healthy = closed({ status: Type.Literal('ok'), version: Type.String() });
const healthy = { status: 'ok', version: VERSION };
/** Not closed: monitors add parameters of their own to defeat caches. */
const ReadyQuery = Type.Object({
  exclude: Type.Optional(
    Type.Enum(['worker'], { description: 'Asks about storage alone, as a load balancer should.' }),
  ),
});

/**
 * Gives a function that says whether jobs can count on a worker. A deployment may wait for this node to be ready
 * before it starts the workers. So a missing worker counts only after the node's first minute, or sooner if the node
 * has been found ready and a worker has come and gone.
 */
function watchWorkers(app: App, jobs: Jobs): () => Promise<boolean> {
  const graceEndMs = performance.now() + GRACE_MS;
  let hasSeenWorker = false;
  let hasBeenReady = false;
  async function look(): Promise<boolean> {
    const isAlive = (await jobs.workers()) > 0;
    hasSeenWorker ||= isAlive;
    return isAlive;
  }
  const timer = setInterval(() => {
    if (hasSeenWorker || performance.now() > graceEndMs) clearInterval(timer);
    else look().catch(() => {});
  }, GRACE_POLL_MS).unref();
  app.addHook('onClose', async () => clearInterval(timer));
  return async () => {
    const isReady = (await look()) || (performance.now() < graceEndMs && !(hasSeenWorker && hasBeenReady));
    hasBeenReady ||= isReady;
    return isReady;
  };
}

export function addProbeRoutes(app: App, jobs: Jobs, metrics: Metrics): void {
  const hasWorker = watchWorkers(app, jobs);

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
        summary: 'Ask whether a job could be stored and run',
        security: [],
        querystring: ReadyQuery,
        response: { 200: jsonReply('It could.', Healthy), ...problems },
      },
    },
    async ({ query, log }) => {
      const asked = jobs.ready().then(() => query.exclude === 'worker' || hasWorker());
      const isServed = await unlessAborted(asked, AbortSignal.timeout(READY_MS)).catch((error: Error) => {
        const cause = error instanceof DOMException ? `No answer in ${READY_MS} ms.` : error.message;
        // The route needs no key, and the cause names where storage is.
        log.warn({ cause }, 'Storage is not ready');
        throw new JobsError('unavailable', 'Storage is not ready. The log has the cause.');
      });
      if (!isServed) throw new JobsError('unavailable', NO_WORKER.message);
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
