import { randomUUID } from 'node:crypto';
import { type Connection, script } from './connection.js';
import { PREFIX } from './keys.js';

/** A sorted set of the workers, scored by when each is given up for dead. The clock is Redis's own. */
const WORKERS = `${PREFIX}:workers`;

const PRELUDE = `
  local time = redis.call('TIME')
  local nowMs = time[1] * 1000 + time[2] / 1000`;

const ANNOUNCE = script(
  `${PRELUDE}
  local worker, lifetimeMs = unpack(ARGV)
  redis.call('ZADD', '${WORKERS}', nowMs + lifetimeMs, worker)
  redis.call('ZREMRANGEBYSCORE', '${WORKERS}', '-inf', nowMs)`,
  { evenWhenFull: true },
);

const COUNT = script(`${PRELUDE} return redis.call('ZCOUNT', '${WORKERS}', nowMs, '+inf')`, {
  evenWhenFull: true,
});

/** Keeps a worker counted until it falls silent for `lockMs`. Gives a function that takes it off at once. */
export function announceWorker(connection: Connection, lockMs: number): () => Promise<void> {
  const worker = randomUUID();
  // What is lost while Redis is away is made good by the next beat, or by the entry's running out.
  const announce = (lifetimeMs: number): Promise<void> =>
    connection.run<void>(ANNOUNCE, [worker, lifetimeMs]).catch(() => {});
  let announced = announce(lockMs);
  const timer = setInterval(() => (announced = announce(lockMs)), lockMs / 6).unref();
  return async () => {
    clearInterval(timer);
    await announced;
    await announce(0);
  };
}

export function countWorkers(connection: Connection): Promise<number> {
  return connection.run(COUNT, []);
}
