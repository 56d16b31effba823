import { ENTRY_OVERHEAD_BYTES } from '../cache-store.js';
import { script } from './connection.js';
import { PREFIX } from './keys.js';

/** A hash of the values, and a sorted set of their keys by the time at which they were stored. */
const VALUES = `${PREFIX}:cache:values`;
export const AGES = `${PREFIX}:cache:ages`;
const BYTES = `${PREFIX}:cache:bytes`;
const CLAIM_OF = `${PREFIX}:claim:`;
export const PAGES_OF = `${PREFIX}:pages:`;

/** Every script is given the lifetime, the size bound and the lock time first. The clock is Redis's own. */
const PRELUDE = `
  local lifetimeMs, maxBytes, lockMs = tonumber(ARGV[1]), tonumber(ARGV[2]), ARGV[3]
  local key, token = ARGV[4], ARGV[5]
  local time = redis.call('TIME')
  local nowMs = time[1] * 1000 + time[2] / 1000
  local function get(key)
    local storedMs = redis.call('ZSCORE', '${AGES}', key)
    return storedMs and tonumber(storedMs) + lifetimeMs > nowMs and redis.call('HGET', '${VALUES}', key)
  end
  local function remove(key)
    if redis.call('ZREM', '${AGES}', key) == 0 then return 0 end
    redis.call('DECRBY', '${BYTES}', redis.call('HSTRLEN', '${VALUES}', key) + ${ENTRY_OVERHEAD_BYTES})
    redis.call('HDEL', '${VALUES}', key)
    return 1
  end
  local function evictSome()
    for _ = 1, 1000 do
      local oldest, storedMs = unpack(redis.call('ZRANGE', '${AGES}', 0, 0, 'WITHSCORES'))
      if not oldest then return 0 end
      local fits = tonumber(redis.call('GET', '${BYTES}') or 0) <= maxBytes
      if fits and tonumber(storedMs) + lifetimeMs > nowMs then return 0 end
      remove(oldest)
    end
    return 1
  end`;

/** Only a claim starts new spending. What has been paid for is kept, and room can be made, even when full. */
const evenWhenFull = (body: string) => script(`${PRELUDE}\n${body}`, { evenWhenFull: true });

/** Gives the value, or −1 if another has the claim, or else the number of pages. */
export const CLAIM = script(`${PRELUDE}
  local value = ARGV[6] == '0' and get(key)
  if value then return value end
  if (redis.call('GET', '${CLAIM_OF}' .. key) or token) ~= token then return -1 end
  redis.call('SET', '${CLAIM_OF}' .. key, token, 'PX', lockMs)
  return redis.call('LLEN', '${PAGES_OF}' .. key)`);

export const GET = evenWhenFull('return get(key)');

export const RENEW = evenWhenFull(`
  for i = 4, #ARGV, 2 do
    local claim = '${CLAIM_OF}' .. ARGV[i]
    local holder = redis.call('GET', claim)
    if holder == ARGV[i + 1] or not (holder or get(ARGV[i])) then
      redis.call('SET', claim, ARGV[i + 1], 'PX', lockMs)
      redis.call('PEXPIRE', '${PAGES_OF}' .. ARGV[i], ARGV[1])
    end
  end`);

export const RELEASE = evenWhenFull(`
  if redis.call('GET', '${CLAIM_OF}' .. key) == token then redis.call('DEL', '${CLAIM_OF}' .. key) end`);

export const PUT = evenWhenFull(`
  local value = ARGV[5]
  remove(key)
  redis.call('HSET', '${VALUES}', key, value)
  redis.call('ZADD', '${AGES}', string.format('%.3f', nowMs), key)
  redis.call('INCRBY', '${BYTES}', #value + ${ENTRY_OVERHEAD_BYTES})
  redis.call('DEL', '${PAGES_OF}' .. key, '${CLAIM_OF}' .. key)
  evictSome()`);

/** A claim that lapsed while Redis was away, and that nobody took, still counts. */
export const SET_PAGE = evenWhenFull(`
  local pages, position, page = '${PAGES_OF}' .. key, tonumber(ARGV[6]), ARGV[7]
  if (redis.call('GET', '${CLAIM_OF}' .. key) or token) ~= token then return 0 end
  local length = redis.call('LLEN', pages)
  if length < position then return 0 end
  if length > position then redis.call('RPOP', pages, length - position) end
  if page then redis.call('RPUSH', pages, page) end
  redis.call('PEXPIRE', pages, ARGV[1])
  return 1`);

export const REMOVE = evenWhenFull(`
  local removed = 0
  for i = 4, #ARGV do removed = removed + remove(ARGV[i]) end
  return removed`);

/** Gives 1 while there is more to evict. */
export const SWEEP = evenWhenFull('return evictSome()');
