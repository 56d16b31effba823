import { mkdirSync } from 'node:fs';
import { isFault, StorageError } from '../error.js';
import { LAYOUT_FORMAT, layoutProblem } from '../layout.js';
import type { Storage, StorageOptions } from '../storage.js';
import { EmbeddedCacheStore } from './cache-store.js';
import { lockDirectory } from './directory-lock.js';
import { Environment } from './environment.js';
import { EmbeddedJobStore } from './job-store.js';
import { embeddedLimitStore } from './limit-store.js';
import { MemoryQueue } from './queue.js';

export async function openEmbeddedStorage(dataDir: string, options: StorageOptions): Promise<Storage> {
  let unlock: (() => Promise<void>) | undefined;
  let environment: Environment | undefined;
  async function close(): Promise<void> {
    await environment?.close();
    await unlock?.();
  }

  try {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    unlock = await lockDirectory(dataDir);
    const opened = new Environment(dataDir);
    environment = opened;
    await markLayout(opened, dataDir);
    const cache = new EmbeddedCacheStore(opened, options);
    const jobs = new EmbeddedJobStore(opened);
    await cache
      .mergeOldLogs()
      .then(() => jobs.finishRemovals())
      .catch((error) => {
        if (!isFault(error, 'full')) throw error;
      });
    return {
      jobs,
      cache,
      queue: new MemoryQueue(),
      limitStore: (source) => embeddedLimitStore(opened, source),
      check: () => opened.check(),
      recentFault: () => opened.recentFault.get(),
      close,
    };
  } catch (cause) {
    await close();
    if (cause instanceof StorageError) throw cause;
    const message = `The data directory ${dataDir} cannot be opened: ${(cause as Error).message}`;
    throw new StorageError('refused', message, { cause });
  }
}

async function markLayout(environment: Environment, dataDir: string): Promise<void> {
  const { meta } = environment;
  const layout = meta.get('format');
  const problem = layout === undefined ? null : layoutProblem(layout);
  if (problem) throw new StorageError('refused', `The data directory ${dataDir} ${problem}`);
  if (layout === undefined)
    await environment.write(() => void meta.put('format', LAYOUT_FORMAT), { isUrgent: true });
}
