import type { CacheStore, Claim, ClaimResult } from '../cache-store.js';
import type { StorageOptions } from '../storage.js';
import * as scripts from './cache-scripts.js';
import type { Connection, Script } from './connection.js';

const SCAN_COUNT = 2000;

/** Claims expire after the lock time unless this process lives to renew them. */
export class RedisCacheStore implements CacheStore {
  /** The token of each claim, by key. */
  private readonly held = new Map<string, string>();
  private readonly renewal: NodeJS.Timeout;
  private readonly settings: readonly number[];

  constructor(
    private readonly connection: Connection,
    { cacheLifetimeMs, cacheMaxBytes, lockMs }: Required<StorageOptions>,
  ) {
    this.settings = [cacheLifetimeMs, cacheMaxBytes, lockMs].map(asRedisInteger);
    this.renewal = setInterval(() => this.renew(), lockMs / 4).unref();
    connection.client.on('ready', () => this.renew());
  }

  get(key: string): Promise<Buffer | null> {
    return this.run(scripts.GET, [key]);
  }

  async storedAt(key: string): Promise<number | null> {
    const storedMs = await this.connection.call((redis) => redis.zscore(scripts.AGES, key));
    return storedMs === null ? null : Number(storedMs);
  }

  async claim(claim: Claim): Promise<ClaimResult> {
    const args = [claim.key, claim.token, claim.isReplacing ? 1 : 0];
    const reply = await this.run<Buffer | number>(scripts.CLAIM, args);
    if (typeof reply !== 'number') return { kind: 'cached', value: reply };
    if (reply < 0) return { kind: 'taken' };
    this.held.set(claim.key, claim.token);
    return { kind: 'granted', hasPages: reply > 0 };
  }

  async release(claim: Claim): Promise<void> {
    if (this.held.get(claim.key) !== claim.token) return;
    this.held.delete(claim.key);
    // No longer renewed, it expires even if Redis cannot be told.
    await this.run(scripts.RELEASE, [claim.key, claim.token]).catch(() => {});
  }

  async put(key: string, value: Buffer): Promise<void> {
    await this.run(scripts.PUT, [key, value]);
    this.held.delete(key);
  }

  pages(key: string): Promise<string[]> {
    return this.connection.call((redis) => redis.lrange(scripts.PAGES_OF + key, 0, -1));
  }

  async setPage({ key, token }: Claim, position: number, page: string | null): Promise<boolean> {
    return (await this.run(scripts.SET_PAGE, [key, token, position, ...(page === null ? [] : [page])])) === 1;
  }

  async keys(prefix: string): Promise<string[]> {
    const keys = new Set<string>();
    await this.scanValues(prefix, async (batch) => {
      for (const key of batch) keys.add(key);
    });
    return [...keys];
  }

  async drop(prefix: string): Promise<number> {
    let dropped = 0;
    await this.scanValues(prefix, async (batch) => {
      dropped += await this.run<number>(scripts.REMOVE, batch);
    });
    await this.connection.call(async (redis) => {
      for await (const logs of redis.scanStream({
        match: `${scripts.PAGES_OF}${prefix}*`,
        count: SCAN_COUNT,
      })) {
        if (logs.length > 0) await redis.unlink(logs);
      }
    });
    return dropped;
  }

  async sweep(): Promise<void> {
    while ((await this.run(scripts.SWEEP, [])) === 1);
  }

  close(): void {
    clearInterval(this.renewal);
  }

  private async scanValues(prefix: string, take: (keys: string[]) => Promise<void>): Promise<void> {
    let cursor = '0';
    do {
      const [next, keysAndScores] = await this.connection.call((redis) =>
        redis.zscan(scripts.AGES, cursor, 'MATCH', `${prefix}*`, 'COUNT', SCAN_COUNT),
      );
      if (keysAndScores.length > 0) await take(keysAndScores.filter((_, index) => index % 2 === 0));
      cursor = next;
    } while (cursor !== '0');
  }

  private renew(): void {
    if (this.held.size === 0) return;
    this.run(scripts.RENEW, [...this.held].flat()).catch(() => {});
  }

  private run<T>(script: Script, args: readonly (string | number | Buffer)[]): Promise<T> {
    return this.connection.run(script, [...this.settings, ...args]);
  }
}

/** Redis refuses a lifetime that is written with a point or an exponent. */
function asRedisInteger(value: number): number {
  return Math.min(Math.ceil(value), Number.MAX_SAFE_INTEGER);
}
