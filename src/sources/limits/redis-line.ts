import { randomUUID } from 'node:crypto';
import type { Redis } from 'ioredis';
import { sleep, unlessAborted } from '../../async/waiting.js';
import { REDIS_NOW } from './redis-request-log.js';
import type { Slot } from './request-log.js';

/** A place is lost when its process has not been heard from for this long. */
const KEPT_FOR_MS = 3000;
const RENEW_EVERY_MS = 500;
const ASK_EVERY_MS = 20;

// The first key orders the line, and the second says until when each place is kept. Gives the number ahead.
const STAND = `${REDIS_NOW}
for _, late in ipairs(redis.call('ZRANGEBYSCORE', KEYS[2], '-inf', now)) do redis.call('ZREM', KEYS[1], late) end
redis.call('ZREMRANGEBYSCORE', KEYS[2], '-inf', now)
redis.call('ZADD', KEYS[1], 'NX', time[1] * 1000000 + time[2], ARGV[1])
redis.call('ZADD', KEYS[2], now + ${KEPT_FOR_MS}, ARGV[1])
for _, key in ipairs(KEYS) do redis.call('PEXPIRE', key, ${KEPT_FOR_MS}) end
return redis.call('ZRANK', KEYS[1], ARGV[1])`;

interface Scripts {
  standInLine(line: string, kept: string, place: string): Promise<number>;
}

/** Lets one request at a time be under way among all the processes on a Redis, in their order of arrival. */
export class RedisLine {
  private readonly redis: Redis & Scripts;
  private readonly keys: readonly [string, string];

  constructor(redis: Redis, key: string) {
    redis.defineCommand('standInLine', { lua: STAND, numberOfKeys: 2 });
    this.redis = redis as Redis & Scripts;
    this.keys = [key, `${key}:kept`];
  }

  /** Waits until it is first, which it then stays until the slot is settled or cancelled. */
  async enter(signal: AbortSignal): Promise<Slot> {
    const place = randomUUID();
    const stand = (): Promise<number> => this.redis.standInLine(...this.keys, place);
    // When a renewal or the leaving is lost, the place lapses by itself.
    const renewal = setInterval(() => stand().catch(() => {}), RENEW_EVERY_MS).unref();
    const leave = (): void => {
      clearInterval(renewal);
      for (const key of this.keys) this.redis.zrem(key, place).catch(() => {});
    };
    try {
      while ((await unlessAborted(stand(), signal)) > 0) await sleep(ASK_EVERY_MS, signal);
    } catch (error) {
      leave();
      throw error;
    }
    return { settle: leave, cancel: leave };
  }
}
