import { randomBytes } from 'node:crypto';
import type { Redis } from 'ioredis';
import type { RateLimit } from '../source.js';
import {
  LEASE_MS,
  RECHECK_MS,
  type RequestLog,
  ROUNDING_MS,
  type Slot,
  TURN_LASTS_MS,
} from './request-log.js';

/** Begins a script. All times are Redis's own, so the workers' clocks play no part. */
export const REDIS_NOW = `
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)`;

/** A waiting request loses its place when it is this late in asking again, as when its process is frozen. */
const GRACE_MS = 250;

// The first key is a sorted set of requests, each scored by the time when it had surely arrived: its reply, or the
// end of its lease while it has none.
// Those who wait for a slot stand in line, and leave room for all who are ahead. A race would be won by each
// process equally often, however many jobs it ran. The second key orders the line, and the third says until
// when each place is kept. The fourth says when the record began, and so shows that it has been lost.
// ARGV: the request, the travel time, how long to keep entries, then the requests and window of each limit.
const TAKE = `${REDIS_NOW}
local function leave(request)
  redis.call('ZREM', KEYS[2], request)
  redis.call('ZREM', KEYS[3], request)
end
redis.call('ZREMRANGEBYSCORE', KEYS[1], '-inf', now - ARGV[3])
for _, late in ipairs(redis.call('ZRANGEBYSCORE', KEYS[3], '-inf', now)) do leave(late) end
local ahead = redis.call('ZRANK', KEYS[2], ARGV[1]) or redis.call('ZCARD', KEYS[2])
local wait = 0
for i = 4, #ARGV, 2 do
  local room = ARGV[i] - 1 - ahead
  local place = math.max(room, 0)
  local arrival = tonumber(redis.call('ZREVRANGE', KEYS[1], place, place, 'WITHSCORES')[2]) or -math.huge
  local free = math.min(arrival, now) + ARGV[i + 1] - ARGV[2]
  wait = math.max(wait, free - now, (room < 0 or arrival > now) and ${RECHECK_MS} or 0)
end
if wait > 0 and wait <= ${TURN_LASTS_MS} then
  redis.call('ZADD', KEYS[2], 'NX', time[1] * 1000000 + time[2], ARGV[1])
  redis.call('ZADD', KEYS[3], now + wait + ${GRACE_MS}, ARGV[1])
else
  leave(ARGV[1])
end
redis.call('SET', KEYS[4], now, 'NX')
local since = redis.call('GET', KEYS[4])
if wait > 0 then return { math.ceil(wait), since } end
redis.call('ZADD', KEYS[1], now + ${LEASE_MS}, ARGV[1])
redis.call('PEXPIRE', KEYS[1], ARGV[3] + ${LEASE_MS})
return { 0, since }`;

// A reply that comes after the lease, as to a process that was frozen, says nothing new of the arrival.
const SETTLE = `${REDIS_NOW}
return redis.call('ZADD', KEYS[1], 'XX', 'LT', now, ARGV[1])`;

/** The scripts as commands of the client, which sends their text once and their digest from then on. */
interface Scripts {
  takeSlot(...args: (string | number)[]): Promise<[waitMs: number, since: string]>;
  settleSlot(key: string, request: string): Promise<unknown>;
}

/** The request log that all the processes on one Redis share. */
export class RedisRequestLog implements RequestLog {
  private readonly client = randomBytes(6).toString('base64url');
  private readonly redis: Redis & Scripts;
  private readonly windows: number[];
  private since: string | undefined;

  constructor(
    limits: readonly RateLimit[],
    redis: Redis,
    private readonly key: string,
  ) {
    redis.defineCommand('takeSlot', { lua: TAKE, numberOfKeys: 4 });
    redis.defineCommand('settleSlot', { lua: SETTLE, numberOfKeys: 1 });
    this.redis = redis as Redis & Scripts;
    const lengthOf = (limit: RateLimit): number => Math.ceil(limit.perSeconds * 1000) + ROUNDING_MS;
    this.windows = [
      Math.max(...limits.map(lengthOf)),
      ...limits.flatMap((limit) => [limit.requests, lengthOf(limit)]),
    ];
  }

  async take(travelMs: number, ticket: number): Promise<Slot | number> {
    const { redis, key } = this;
    const request = this.client + ticket.toString(36);
    const keys = [key, `${key}:line`, `${key}:kept`, `${key}:since`];
    const [waitMs, since] = await redis.takeSlot(...keys, request, travelMs, ...this.windows);
    const wasLost = this.since !== undefined && since !== this.since;
    this.since = since;
    // When this or the settling is lost, the slot frees itself at the end of its lease.
    const cancel = (): void => void redis.zrem(key, request).catch(() => {});
    if (wasLost) {
      cancel();
      throw new Error('Redis has lost its record of recent requests.');
    }
    if (waitMs > 0) return waitMs;
    return { settle: () => void redis.settleSlot(key, request).catch(() => {}), cancel };
  }
}
