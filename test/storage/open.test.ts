import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { open } from 'lmdb';
import { describe, expect, onTestFinished, test } from 'vitest';
import { skipRedis } from '../support/redis.js';
import { openForTest, temporaryDir, temporaryRedis } from '../support/stores.js';

describe('a data directory', () => {
  test('has one user at a time', async () => {
    const dataDir = await temporaryDir();
    const first = await openForTest({ dataDir });
    await expect(openForTest({ dataDir: `${dataDir}/.` })).rejects.toThrow(/is in use/);
    await first.close();
    expect(await (await openForTest({ dataDir })).jobs.count('all')).toBe(0);
  });

  test('of a newer format is refused', async () => {
    const dataDir = await temporaryDir();
    const root = open({ path: join(dataDir, 'waddle.mdb') });
    await root.openDB({ name: 'meta', encoding: 'json' }).put('format', 2);
    await root.close();
    await expect(openForTest({ dataDir })).rejects.toThrow(/format 2.*Upgrade/);
  });

  test('that is a file, or whose database is not one, is refused with its path', async () => {
    const dataDir = await temporaryDir();
    const file = join(dataDir, 'waddle.mdb');
    await writeFile(file, 'not a database'.repeat(1000));
    await expect(openForTest({ dataDir: file })).rejects.toThrow(file);
    await expect(openForTest({ dataDir })).rejects.toThrow(dataDir);
  });
});

describe.skipIf(skipRedis)('a Redis', () => {
  async function administered() {
    const { url } = await temporaryRedis();
    const admin = new Redis(url);
    onTestFinished(() => admin.disconnect());
    return { url, admin };
  }

  test('of a newer format is refused', async () => {
    const { url, admin } = await administered();
    await admin.set('waddle:format', 2);
    await expect(openForTest({ redisUrl: url })).rejects.toThrow(/format 2.*Upgrade/);
  });

  test('that refuses the password stops the start, without showing the password', async () => {
    const { url, admin } = await administered();
    await admin.config('SET', 'requirepass', 'right');
    const error = await openForTest({ redisUrl: url.replace('//', '//:s3cret@') }).catch((error) => error);
    expect(error).toMatchObject({ fault: 'refused', message: expect.stringContaining('WRONGPASS') });
    expect(error.message).not.toContain('s3cret');
  });
});

test('a Redis URL with no scheme is refused', async () => {
  await expect(openForTest({ redisUrl: 'cache:1' })).rejects.toThrow(/redis:\/\/host/);
});
