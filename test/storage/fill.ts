// Fetches made-up lists into a data directory until a claim is refused. Prints how many, and why.
import { hash } from 'node:crypto';
import { pino } from 'pino';
import { openStorage } from '../../src/storage/open.js';

const options = { cacheLifetimeMs: 3_600_000, cacheMaxBytes: 2 ** 30, logger: pino({ level: 'silent' }) };
const { cache, close } = await openStorage({ dataDir: process.argv[2] }, options);
let begun = 0;
let stored = 0;
async function fetchLists(): Promise<string> {
  for (;;) {
    const key = hash('sha1', String(begun++));
    const refusal = await cache.claim({ key, token: 'ann' }).then(
      () => null,
      (error) => error.fault,
    );
    if (refusal) return refusal;
    await cache.put(key, Buffer.alloc(1000));
    stored++;
  }
}
const [fault] = await Promise.all(Array.from({ length: 32 }, fetchLists));
await close();
console.log(JSON.stringify({ stored, fault }));
