import { yieldToEventLoop } from '../../async/waiting.js';
import type { AccountId, Draw } from '../../graph/lookup.js';
import type { CacheStore } from '../../storage/cache-store.js';
import { decodeEntry } from './entry.js';
import { keyPrefix } from './keys.js';
import type { QueryEntry } from './neighbor-cache.js';

/**
 * Drops what is cached of a source, or of one account named by its id or by a handle that a job started
 * from: its lists and outlines under every rule, its unfinished pages, and every handle, query and draw that
 * names it. Gives the number of lists and outlines.
 */
export async function purgeCache(cache: CacheStore, source: string, account?: string): Promise<number> {
  if (account === undefined) {
    for (const kind of ['handle', 'query', 'draw'] as const) await cache.drop(keyPrefix(source, kind));
    return dropLists(cache, source);
  }
  const handles = new Map<string, AccountId | null>();
  for (const key of await cache.keys(keyPrefix(source, 'handle'))) {
    const entry = await cache.get(key);
    handles.set(key, entry && decodeEntry(entry));
    await yieldToEventLoop();
  }
  const ids = new Set([account]);
  const asHandle = keyPrefix(source, 'handle', account);
  for (const [key, id] of handles) if (id !== null && key.startsWith(asHandle)) ids.add(id);
  for (const [key, id] of handles) if (id === null || ids.has(id)) await cache.drop(key);
  let dropped = 0;
  for (const id of ids) dropped += await dropLists(cache, source, id);
  await dropNaming<QueryEntry>(cache, keyPrefix(source, 'query'), ids, ({ query }) =>
    query.kind === 'counts' ? query.ids : [query.id, ...query.others],
  );
  await dropNaming<Draw>(cache, keyPrefix(source, 'draw'), ids, (draw) => draw.ids);
  return dropped;
}

async function dropLists(cache: CacheStore, source: string, id?: AccountId): Promise<number> {
  const lists = await cache.drop(keyPrefix(source, 'list', id));
  return lists + (await cache.drop(keyPrefix(source, 'outline', id)));
}

async function dropNaming<Entry>(
  cache: CacheStore,
  prefix: string,
  ids: ReadonlySet<AccountId>,
  namedIn: (entry: Entry) => readonly AccountId[],
): Promise<void> {
  for (const key of await cache.keys(prefix)) {
    const bytes = await cache.get(key);
    const entry = bytes && decodeEntry<Entry>(bytes);
    if (!entry || namedIn(entry).some((id) => ids.has(id))) await cache.drop(key);
    // The embedded store answers without a round of the event loop.
    await yieldToEventLoop();
  }
}
