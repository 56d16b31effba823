import type { Logger } from 'pino';
import { type Access, checkAccess } from '../api/access.js';
import { addApi } from '../api/api.js';
import { listen } from '../api/listen.js';
import { Metrics } from '../api/metrics.js';
import { addProbeRoutes } from '../api/routes/probes.js';
import type { OfferedSource } from '../api/routes/sources.js';
import { createServer } from '../api/server.js';
import { createBundles } from '../bundle/service.js';
import type { Config } from '../config/schema.js';
import { MEGABYTE, Memory } from '../jobs/memory.js';
import { createJobs } from '../jobs/service.js';
import { startWorker } from '../jobs/worker.js';
import { createSource } from '../sources/create.js';
import { openStorage } from '../storage/open.js';
import { addDashboard } from '../web/dashboard.js';
import { publishAddress } from './address.js';
import { DEFAULT_DATA_DIR, DEFAULT_HOST } from './defaults.js';
import { DEMO_SOURCE, startDemoSource } from './demo-source.js';

export interface ServiceOptions extends Partial<Access> {
  readonly config: Config;
  readonly logger: Logger;
  /** 0 takes a free port. With none, nothing listens. */
  readonly port?: number;
  readonly dataDir?: string;
  /** Used instead of the data directory. */
  readonly redisUrl?: string;
  /** Offers the demo source beside the configured ones. It is always offered when there are none. */
  readonly demo?: boolean;
  /** False leaves jobs to other processes. */
  readonly worker?: boolean;
  /** False serves only the probes and the metrics. */
  readonly api?: boolean;
  /** The service ends with the command that started it. Other commands are told so. */
  readonly temporary?: boolean;
}

export interface Service {
  /** Empty when nothing listens. */
  readonly url: string;
  /** Checkpoints the running jobs and frees all that the service holds. */
  close(): Promise<void>;
}

type Closer = () => Promise<unknown>;

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;

/** The one place that wires the parts together. They close in the reverse of the order in which they open. */
export async function startService(options: ServiceOptions): Promise<Service> {
  const closers: Closer[] = [];
  const closeAll = async (): Promise<void> => {
    for (const close of closers.toReversed()) {
      await close().catch((error) =>
        options.logger.error({ err: error }, 'A part of the service did not close'),
      );
    }
  };
  try {
    const url = await openParts(options, (closer) => closers.push(closer));
    let closed: Promise<void> | undefined;
    return { url, close: () => (closed ??= closeAll()) };
  } catch (error) {
    await closeAll();
    throw error;
  }
}

async function openParts(options: ServiceOptions, onClose: (closer: Closer) => void): Promise<string> {
  const { config, logger, port, redisUrl, dataDir = DEFAULT_DATA_DIR, worker = true, api = true } = options;
  const { cache, contact, limits, retention, webhook } = config;
  const { host = DEFAULT_HOST, apiKey, allowNoApiKey, allowedHosts } = options;
  const access = { host, apiKey, allowNoApiKey, allowedHosts };
  if (port !== undefined) checkAccess(access);

  const storage = await openStorage(redisUrl ? { redisUrl } : { dataDir }, {
    cacheLifetimeMs: Math.ceil(cache.lifetimeHours * HOUR_MS),
    cacheMaxBytes: Math.ceil(cache.maxMegabytes * MEGABYTE),
    lockMs: Math.ceil(limits.lockSeconds * 1000),
    logger,
  });
  onClose(() => storage.close());

  const names = Object.keys(config.sources);
  if (names.length === 0) {
    names.push(DEMO_SOURCE);
    logger.info(`No source is configured, so the built-in source "${DEMO_SOURCE}" is offered`);
  } else if (options.demo && !names.includes(DEMO_SOURCE)) names.push(DEMO_SOURCE);
  const metrics = new Metrics(names);
  const sources = new Map<string, OfferedSource>();
  for (const name of names) {
    const parts = {
      limitStore: storage.limitStore(name),
      sessions: storage.cache,
      redis: storage.redis,
      logger,
      observer: metrics,
      contact,
    };
    const described = config.sources[name];
    const source = described ? createSource(name, described, parts) : await startDemoSource(parts);
    sources.set(name, source);
    onClose(() => source.close());
  }

  const memory = new Memory(limits.memoryMegabytes);
  let url = '';
  if (port !== undefined) {
    const jobs = createJobs({ storage, sources, limits, logger });
    const bundles = createBundles({ store: storage.jobs, memory, limits, logger });
    onClose(() => bundles.close());
    const app = createServer({ access, bodyKilobytes: limits.bodyKilobytes, metrics, logger });
    onClose(() => app.close());
    if (api) {
      await addApi(app, { jobs, bundles, sources, limits });
      addDashboard(app);
    }
    addProbeRoutes(app, jobs, metrics);
    url = await listen(app, host, port);
    if (api && !redisUrl)
      onClose(await publishAddress(dataDir, { url, temporary: options.temporary ?? false }));
  }

  // Last, so that a start that fails has sent no request.
  if (worker) {
    const running = startWorker({
      storage,
      sources,
      concurrency: limits.runningJobs,
      maxLookups: limits.lookups,
      memory,
      retentionMs: retention.finishedJobDays && retention.finishedJobDays * 24 * HOUR_MS,
      webhook: webhook && { url: webhook.url, heldUpMs: webhook.heldUpMinutes * MINUTE_MS },
      logger,
      observer: metrics,
    });
    onClose(() => running.stop());
  }
  return url;
}
