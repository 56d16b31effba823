import { hash } from 'node:crypto';
import type { Redis } from 'ioredis';
import type { Logger } from 'pino';
import { VERSION } from '../version.js';
import { DEFAULT_MAX_PAGES, type SourceConfig } from './config.js';
import { Batcher } from './http/batcher.js';
import { Client } from './http/client.js';
import { ACCEPT_ENCODING } from './http/encoding.js';
import type { Site } from './http/links.js';
import { Sender } from './http/sender.js';
import { Transport } from './http/transport.js';
import { Pauses } from './limits/pauses.js';
import { RateLimiter } from './limits/rate-limiter.js';
import { PlatformSource, type SourceParts } from './platform-source.js';
import { platformOf } from './platforms/choose.js';
import type { Platform } from './platforms/platform.js';
import type { LimitStore, RateLimit, SessionStore, Source, SourceObserver } from './source.js';

export interface SourceOptions {
  readonly limitStore: LimitStore;
  /** With it, every process on the same Redis shares the source's limits. It is not closed with the source. */
  readonly redis?: Redis;
  /** Without it, every process logs in for itself. */
  readonly sessions?: SessionStore;
  readonly logger: Logger;
  readonly observer?: SourceObserver;
  /** How a platform's staff can reach the operator. It is sent in the User-Agent. */
  readonly contact?: string;
}

const DEFAULTS = { maxReplyMegabytes: 16, timeoutSeconds: 30, retryDelayMs: 250 };
const NO_CREDENTIALS =
  'No token was sent, as none is set. Check its url and credentials: the variable that "token" names may be unset.';

/** Opens no connection until it is first asked. Throws `SourceConfigError`. */
export function createSource(name: string, config: SourceConfig, options: SourceOptions): Source {
  return new PlatformSource(assemble(name, config, options));
}

export function assemble(name: string, config: SourceConfig, options: SourceOptions): SourceParts {
  const { limitStore, redis, logger, observer, contact } = options;
  const platform = platformOf(config, options.sessions);
  const { site, secretQuery, session, batching, nobody = '0', defaults } = platform;
  const limits = [config.rateLimit ?? defaults.rateLimits].flat();
  const maxReplyBytes = (config.maxReplyMegabytes ?? DEFAULTS.maxReplyMegabytes) * 2 ** 20;
  const timeoutMs = (config.timeoutSeconds ?? DEFAULTS.timeoutSeconds) * 1000;
  const retryDelayMs = config.retryDelayMs ?? DEFAULTS.retryDelayMs;
  const edgeRule = (config.type !== 'plain' && config.edges) || 'mutual';
  const edges = platform.isDirected ? edgeRule : 'undirected';

  const headers = {
    accept: 'application/json',
    'accept-encoding': ACCEPT_ENCODING,
    'user-agent': userAgent(contact),
  };
  const transportTo = ({ origin }: Site): Transport => new Transport(origin, { timeoutMs, maxReplyBytes });
  /** The limiters of one source count apart when they have different lanes. */
  const limiterOf = (limits: readonly RateLimit[], pauses: Pauses, lane?: string): RateLimiter =>
    new RateLimiter({
      name: lane ? `${name}:${lane}` : name,
      limitStore: lane ? partOf(limitStore, lane) : limitStore,
      limits,
      pauses,
      redis,
      logger,
    });

  /** It shares no credential, limit or pause with the source's own host. */
  function directoryClient({ site, rateLimits }: NonNullable<Platform['directory']>): Client {
    const pauses = new Pauses(partOf(limitStore, 'directory'), callerOf([site.url]), logger);
    const [transport, limiter] = [transportTo(site), limiterOf(rateLimits, pauses, 'directory')];
    const sender = new Sender({ name, site, logger, observer, transport, limiter, headers, secrets: [] });
    const advice = `That is its directory, ${site.host}. Check "directory", or do without by "draws: false".`;
    return new Client({ name, sender, pauses, logger, retryDelayMs, nobody, advice });
  }

  const login = config.type === 'bluesky' ? config.login?.identifier : undefined;
  const pauses = new Pauses(limitStore, callerOf([site.url, config.token, login]), logger);
  // A limit in the configuration is one on all the requests together.
  const unbatchedLimits = config.rateLimit ? undefined : defaults.unbatchedLimits;
  const secrets = secretsOf(config);
  const sender = new Sender({
    name,
    site,
    logger,
    observer,
    secretQuery,
    secrets,
    transport: transportTo(site),
    limiter: limiterOf(unbatchedLimits ?? limits, pauses),
    queryLimiter: unbatchedLimits && limiterOf(limits, pauses, 'graphql'),
    headers: { ...headers, ...platform.headers },
  });
  return {
    description: {
      name,
      type: config.type,
      url: site.url,
      edges,
      rateLimits: limits,
      pagesPerRequest: platform.batching?.mostWeight,
    },
    client: new Client({
      name,
      sender,
      pauses,
      logger,
      retryDelayMs,
      session,
      nobody,
      advice: secrets.length > 0 ? 'Check its url and credentials.' : NO_CREDENTIALS,
      directory: platform.directory && directoryClient(platform.directory),
      batcher: batching && new Batcher(batching, sender),
    }),
    pageSize: config.pageSize ?? defaults.pageSize,
    maxPages: config.maxPages ?? DEFAULT_MAX_PAGES,
    maxReplyBytes,
    platform,
    sender,
    pauses,
  };
}

/** Tells apart the callers that a server would: a pause that one of them met does not bind another. No secret. */
function callerOf(identity: readonly (string | undefined)[]): string {
  return hash('sha256', JSON.stringify(identity)).slice(0, 6);
}

/** The values of a store whose names begin with `part`, as a store of their own. */
function partOf(store: LimitStore, part: string): LimitStore {
  const prefix = `${part}/`;
  return {
    async read() {
      const own = Object.entries(await store.read()).filter(([name]) => name.startsWith(prefix));
      return Object.fromEntries(own.map(([name, value]) => [name.slice(prefix.length), value]));
    },
    raise: (name, value) => store.raise(prefix + name, value),
  };
}

function userAgent(contact: string | undefined): string {
  const ascii = contact?.replace(/\s+/g, ' ').replace(/[^ -~]+/g, (text) => encodeURIComponent(text));
  return `waddle-crawler/${VERSION}${ascii ? ` (${ascii.trim()})` : ''}`;
}

/** Any extra header may hold a key. Values too short to be one would only garble messages. */
function secretsOf(config: SourceConfig): string[] {
  const password = config.type === 'bluesky' ? config.login?.password : undefined;
  const headers = config.type === 'custom' ? Object.values(config.headers ?? {}) : [];
  const secrets = [config.token, password, ...headers.filter((value) => value.length >= 8)];
  return secrets.filter((secret) => secret !== undefined);
}
