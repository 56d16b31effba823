import type { Logger } from 'pino';
import { StorageError } from '../error.js';
import { checkLayout, LAYOUT_FORMAT } from '../layout.js';
import type { Storage, StorageOptions } from '../storage.js';
import { RedisCacheStore } from './cache-store.js';
import { Connection, PREFIX } from './connection.js';
import { RedisJobStore } from './job-store.js';
import { redisLimitStore } from './limit-store.js';
import { RedisQueue } from './queue.js';

const DEFAULT_LOCK_MS = 6000;
const OLDEST_REDIS = 7;

/** Opens even while Redis is away, so that a service started before it simply waits. */
export async function openRedisStorage(url: string, given: StorageOptions): Promise<Storage> {
  const options = { ...given, lockMs: given.lockMs ?? DEFAULT_LOCK_MS };
  const connection = new Connection(url, options.logger);
  try {
    await connection.open(() => checkServer(connection, options.logger));
  } catch (error) {
    connection.close();
    throw error;
  }
  const cache = new RedisCacheStore(connection, options);
  const queue = new RedisQueue(connection, options);
  return {
    jobs: new RedisJobStore(connection),
    cache,
    queue,
    limitStore: (source) => redisLimitStore(connection, source),
    redis: connection.client,
    async close() {
      cache.close();
      await queue.close();
      connection.close();
    },
  };
}

async function checkServer({ client, place }: Connection, logger: Logger): Promise<void> {
  const info = await client.info();
  const setting = (name: string) => new RegExp(`^${name}:(\\S+)`, 'm').exec(info)?.[1];
  const version = setting('redis_version');
  if (version !== undefined && Number.parseInt(version, 10) < OLDEST_REDIS) {
    throw new StorageError(
      'refused',
      `${place} is version ${version}. Waddle needs ${OLDEST_REDIS} or later.`,
    );
  }
  if ((setting('maxmemory_policy') ?? 'noeviction') !== 'noeviction') {
    logger.warn(`${place} may evict checkpoints. Set its maxmemory-policy to noeviction`);
  }
  if (setting('aof_enabled') === '0') {
    logger.warn(`${place} loses recent progress when it restarts. Set appendonly to yes`);
  }
  const layout = await client.get(`${PREFIX}:format`);
  if (layout === null) await client.setnx(`${PREFIX}:format`, LAYOUT_FORMAT);
  else checkLayout(layout, place);
}
