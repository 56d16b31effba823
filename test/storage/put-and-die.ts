// Stores some lists and pages in a data directory, and is killed the moment that the last call returns.
import { pino } from 'pino';
import { openStorage } from '../../src/storage/open.js';

const options = { cacheLifetimeMs: 3_600_000, cacheMaxBytes: 2 ** 30, logger: pino({ level: 'silent' }) };
const { cache } = await openStorage({ dataDir: process.argv[2] }, options);
const claim = { key: 'half', token: 'ann' };
await cache.put('purged', Buffer.from('secret'));
await cache.setPage(claim, 0, 'one');
await cache.drop('purged');
await cache.setPage(claim, 1, 'two');
await cache.put('whole', Buffer.from('list'));
process.kill(process.pid, 'SIGKILL');
