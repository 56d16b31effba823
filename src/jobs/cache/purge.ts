import type { AccountId } from '../../graph/lookup.js';
import type { CacheStore } from '../../storage/cache-store.js';
import { decodeEntry } from './entry.js';
import { keyPrefix } from './keys.js';

/**
 * Drops what is cached of a source, or of one account named by its id or by a handle that a job started
 * from: its list, its unfinished pages and every handle that leads to it. Gives the number of lists.
 */
export async function purgeCache(cache: CacheStore, source: string, account?: string): Promise<number> {
  if (account === undefined) {
    await cache.drop(keyPrefix(source, 'handle'));
    return cache.drop(keyPrefix(source, 'list'));
  }
  const handles = new Map<string, AccountId | null>();
  for (const key of await cache.keys(keyPrefix(source, 'handle'))) {
    const entry = await cache.get(key);
    handles.set(key, entry && decodeEntry(entry));
  }
  const ids = new Set([account]);
  const asHandle = keyPrefix(source, 'handle', account);
  for (const [key, id] of handles) if (id !== null && key.startsWith(asHandle)) ids.add(id);
  for (const [key, id] of handles) if (id === null || ids.has(id)) await cache.drop(key);
  let dropped = 0;
  for (const id of ids) dropped += await cache.drop(keyPrefix(source, 'list', id));
  return dropped;
}
