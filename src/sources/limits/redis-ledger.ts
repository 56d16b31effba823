import { randomBytes } from 'node:crypto';
import type { Redis } from 'ioredis';
import type { RateLimit } from '../source.js';
import { LEASE_MS, type Ledger, RECHECK_MS, ROUNDING_MS, type Slot } from './ledger.js';

// The key is a sorted set of requests, each scored by the time when it had surely arrived: its reply, or the
// end of its lease while it has none. All times are Redis's own, so the workers' clocks play no part.
const NOW = `
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)`;

// ARGV: the request, the travel time, how long to keep entries, then the requests and window of each limit.
const TAKE = `${NOW}
redis.call('ZREMRANGEBYSCORE', KEYS[1], '-inf', now - ARGV[3])
local wait = 0
for i = 4, #ARGV, 2 do
  local arrival = tonumber(redis.call('ZREVRANGE', KEYS[1], ARGV[i] - 1, ARGV[i] - 1, 'WITHSCORES')[2])
  if arrival then
    local free = math.min(arrival, now) + ARGV[i + 1] - ARGV[2]
    wait = math.max(wait, free - now, arrival > now and ${RECHECK_MS} or 0)
  end
end
if wait > 0 then return math.ceil(wait) end
redis.call('ZADD', KEYS[1], now + ${LEASE_MS}, ARGV[1])
redis.call('PEXPIRE', KEYS[1], ARGV[3] + ${LEASE_MS})
return 0`;

// A reply that comes after the lease, as to a process that was frozen, says nothing new of the arrival.
const SETTLE = `${NOW}
return redis.call('ZADD', KEYS[1], 'XX', 'LT', now, ARGV[1])`;

/** The ledger that all the processes on one Redis share. */
export class RedisLedger implements Ledger {
  private readonly client = randomBytes(6).toString('base64url');
  private readonly windows: number[];
  private taken = 0;

  constructor(
    limits: readonly RateLimit[],
    private readonly redis: Redis,
    private readonly key: string,
  ) {
    const lengthOf = (limit: RateLimit): number => Math.ceil(limit.perSeconds * 1000) + ROUNDING_MS;
    this.windows = [
      Math.max(...limits.map(lengthOf)),
      ...limits.flatMap((limit) => [limit.requests, lengthOf(limit)]),
    ];
  }

  async take(travelMs: number): Promise<Slot | number> {
    const { redis, key } = this;
    const request = this.client + (this.taken++).toString(36);
    const waitMs = (await redis.eval(TAKE, 1, key, request, travelMs, ...this.windows)) as number;
    if (waitMs > 0) return waitMs;
    // When either of these is lost, the slot frees itself at the end of its lease.
    return {
      settle: () => void redis.eval(SETTLE, 1, key, request).catch(() => {}),
      cancel: () => void redis.zrem(key, request).catch(() => {}),
    };
  }
}
