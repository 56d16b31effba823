import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import type { ConfigFile } from '../../src/config/schema.js';
import type { MockStats } from '../../src/mock/traffic.js';
import { FROM_SOURCE } from '../../test/support/child.js';
import { type ReplicatedRedis, startReplicatedRedis } from '../../test/support/failover.js';
import { startRedis, type TestRedis } from '../../test/support/redis.js';
import { type Spawned, spawnService, spawnWorker } from '../../test/support/service.js';

export type StoreName = 'embedded' | 'redis';
export const STORE_NAMES: readonly StoreName[] = ['embedded', 'redis'];

export interface SiteOptions {
  readonly store: StoreName;
  /** Flags for `waddle mock`. */
  readonly mock: readonly string[];
  /** Settings of the source `lab`, beyond its type and URL. */
  readonly source?: object;
  readonly limits?: ConfigFile['limits'];
  /** For the Node of each service and worker. */
  readonly nodeFlags?: readonly string[];
  /** Redis has a replica, to which it can fail over. */
  readonly isReplicated?: boolean;
  /** Needs no build, and is too slow for a timed figure. */
  readonly fromSource?: boolean;
}

/** A mock platform, a store and any number of Waddle processes, each a real process on a free port. */
export interface Site {
  readonly mockUrl: string;
  readonly dataDir: string;
  readonly redis?: TestRedis & Partial<ReplicatedRedis>;
  /** Replaces the source's settings, for processes that start from now on. */
  configure(source: object): Promise<void>;
  serve(...flags: string[]): Promise<Spawned>;
  worker(): Promise<Spawned>;
  stats(): Promise<MockStats>;
  resetStats(): Promise<void>;
}

export const BUILT = [fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url))];

/** An empty store and a scratch folder, both removed when `use` ends. */
export async function withStore<T>(
  store: StoreName,
  use: (place: Pick<Site, 'dataDir' | 'redis'>, scratch: string) => Promise<T>,
  start = startRedis,
): Promise<T> {
  const redis = store === 'redis' ? await start({ appendOnly: true }) : undefined;
  const scratch = await mkdtemp(join(tmpdir(), 'waddle-site-'));
  try {
    return await use({ dataDir: join(scratch, 'data'), redis }, scratch);
  } finally {
    await redis?.stop();
    await rm(scratch, { recursive: true, force: true });
  }
}

/** Everything that was started is killed when `use` ends, however it ends. */
export function withSite<T>(options: SiteOptions, use: (site: Site) => Promise<T>): Promise<T> {
  async function run({ dataDir, redis }: Pick<Site, 'dataDir' | 'redis'>, scratch: string): Promise<T> {
    const processes: Promise<Spawned>[] = [];
    const waddle = options.fromSource ? FROM_SOURCE : BUILT;
    const mock = spawn(process.execPath, [...waddle, 'mock', '--port', '0', ...options.mock]);
    try {
      const mockUrl = await urlOf(mock);
      const config = join(scratch, 'config.json');
      const configure = (source?: object) => {
        const sources = { lab: { type: 'plain', url: mockUrl, ...source } };
        return writeFile(config, JSON.stringify({ sources, limits: options.limits }));
      };
      await configure(options.source);
      const flags = ['--config', config, ...(redis ? ['--redis', redis.url] : ['--data-dir', dataDir])];
      const node = [...(options.nodeFlags ?? []), ...waddle];
      const track = (started: Promise<Spawned>) => processes[processes.push(started) - 1];
      return await use({
        mockUrl,
        dataDir,
        redis,
        configure,
        serve: (...more) => track(spawnService([...flags, ...more], {}, node)),
        worker: () => track(spawnWorker(flags, {}, node)),
        stats: async () => (await fetch(`${mockUrl}/_mock/stats`)).json() as Promise<MockStats>,
        resetStats: async () => void (await fetch(`${mockUrl}/_mock/stats`, { method: 'DELETE' })),
      });
    } finally {
      await Promise.allSettled(processes.map(async (started) => (await started).stop('SIGKILL')));
      mock.kill('SIGKILL');
    }
  }
  return withStore(options.store, run, options.isReplicated ? startReplicatedRedis : startRedis);
}

async function urlOf(mock: ChildProcessWithoutNullStreams): Promise<string> {
  let notes = '';
  mock.stderr.on('data', (chunk) => (notes += chunk));
  const [line] = await Promise.race([once(createInterface(mock.stdout), 'line'), once(mock, 'close')]);
  const url = /http:\S+/.exec(String(line))?.[0];
  if (!url) throw new Error(`The mock did not start. ${notes}`);
  return url;
}
