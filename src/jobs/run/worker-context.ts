import type { Logger } from 'pino';
import type { Source } from '../../sources/source.js';
import type { Storage } from '../../storage/storage.js';
import type { NeighborCache } from '../cache/neighbor-cache.js';
import type { EstimatorPool } from '../estimates/pool.js';
import type { Memory } from '../memory.js';
import type { JobsObserver } from '../observer.js';
import type { Scheduler } from './scheduler.js';

/** What the runs of one worker share. */
export interface WorkerContext {
  readonly storage: Storage;
  readonly sources: ReadonlyMap<string, Source>;
  readonly cache: NeighborCache;
  readonly pool: EstimatorPool;
  readonly memory: Memory;
  readonly scheduler: Scheduler;
  readonly maxLookups: number;
  /** Aborts when the worker is told to stop. */
  readonly closing: AbortSignal;
  readonly logger: Logger;
  readonly observer?: JobsObserver;
}
