import type { TypeBoxTypeProvider } from '@fastify/type-provider-typebox';
import Fastify, {
  type FastifyBaseLogger,
  type FastifyInstance,
  LogController,
  type RawReplyDefaultExpression,
  type RawRequestDefaultExpression,
  type RawServerDefault,
} from 'fastify';
import { type Access, guardAccess } from './access.js';
import { acceptJsonOnly } from './body.js';
import type { Metrics } from './metrics.js';
import { Problem, sendProblem } from './problem.js';
import { compileValidator } from './validation.js';

/** A server whose handlers get their types from the routes' schemas. */
export type App = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  TypeBoxTypeProvider
>;

export interface ServerOptions {
  readonly access: Access;
  readonly bodyKilobytes: number;
  readonly metrics: Metrics;
  readonly logger: FastifyBaseLogger;
}

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The body may take any time to arrive. The route must end an idle one itself. */
    isUpload?: boolean;
  }
}

const REQUEST_TIMEOUT_MS = 30_000;
const LONGEST_PATH_PART = 2048;
const METHODS = ['GET', 'POST', 'DELETE'] as const;

/** A server with no routes yet, and with all that every route shares: access, validation and problems. */
export function createServer({ access, bodyKilobytes, metrics, logger }: ServerOptions): App {
  const app = Fastify({
    loggerInstance: logger,
    logController: new LogController({ disableRequestLogging: true }),
    bodyLimit: bodyKilobytes * 1024,
    forceCloseConnections: true,
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: LONGEST_PATH_PART },
    frameworkErrors: (error, request, reply) =>
      sendProblem(
        new Problem(error.statusCode ?? 400, 'invalid', 'The path is malformed or too long.'),
        request,
        reply,
      ),
  }).withTypeProvider<TypeBoxTypeProvider>();

  app.addHook('onRequest', async ({ raw, routeOptions }, reply) => {
    reply.headers({ 'x-content-type-options': 'nosniff', 'cache-control': 'no-store' });
    const hasBody = 'content-length' in raw.headers || 'transfer-encoding' in raw.headers;
    if (!hasBody || routeOptions.config.isUpload) return;
    // Node's own limit on a request's time is one for all routes.
    const timer = setTimeout(() => raw.complete || raw.destroy(), REQUEST_TIMEOUT_MS).unref();
    raw.once('close', () => clearTimeout(timer));
  });
  app.addHook('onResponse', async ({ method, routeOptions, log }, { statusCode: status, elapsedTime }) => {
    // The route's pattern stands for the URL, in which a careless client may have put its key.
    const route = routeOptions.url ?? 'unknown';
    metrics.served(method, route, status, elapsedTime);
    log.debug({ method, route, status, elapsedMs: Math.round(elapsedTime) }, 'Request served');
  });
  guardAccess(app, access);
  acceptJsonOnly(app);
  app.setValidatorCompiler(compileValidator);
  // Reply schemas describe and do not filter: a serializer made from them would turn a stray NaN into an error.
  app.setSerializerCompiler(() => (document) => JSON.stringify(document));
  app.setErrorHandler(sendProblem);
  app.setNotFoundHandler(({ method, url }, reply) => {
    const path = url.split('?')[0];
    const allowed = METHODS.filter((other) => app.findRoute({ method: other, url: path })).join(', ');
    if (!allowed || allowed.includes(method))
      throw new Problem(404, 'not-found', 'There is no such route. /docs lists them all.');
    reply.header('allow', allowed);
    throw new Problem(405, 'invalid', `This route takes ${allowed}, not ${method}.`);
  });
  return app;
}
