import type { Storage, StorageOptions } from './storage.js';

export type StorageLocation = { readonly dataDir: string } | { readonly redisUrl: string };

/** Loads only the back end that is asked for. */
export async function openStorage(location: StorageLocation, options: StorageOptions): Promise<Storage> {
  if ('redisUrl' in location) {
    const { openRedisStorage } = await import('./redis/open.js');
    return openRedisStorage(location.redisUrl, options);
  }
  const { openEmbeddedStorage } = await import('./embedded/open.js');
  return openEmbeddedStorage(location.dataDir, options);
}
