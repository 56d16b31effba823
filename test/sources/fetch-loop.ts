// A process for tests to kill and freeze. It fetches through a shared limit until its standard input ends.
import { once } from 'node:events';
import { pino } from 'pino';
import { createSource } from '../../src/sources/create.js';
import { NO_PAGES } from '../../src/sources/platform-source.js';
import { openStorage } from '../../src/storage/open.js';

const [redisUrl, settings] = process.argv.slice(2);
const logger = pino({ level: 'silent' });
const storage = await openStorage({ redisUrl }, { cacheLifetimeMs: 1000, cacheMaxBytes: 1000, logger });
const source = createSource('lab', JSON.parse(settings), {
  limitStore: storage.limitStore('lab'),
  redis: storage.redis,
  logger,
});
const stop = new AbortController();
const context = { signal: stop.signal, owner: `${process.pid}`, onRequest() {}, onWait() {} };
const loops = Array.from({ length: 20 }, async () => {
  for (;;) await source.fetchList('child', NO_PAGES, context);
});
const ended = Promise.allSettled(loops);
await once(process.stdin.resume(), 'end');
stop.abort();
await ended;
await source.close();
await storage.close();
