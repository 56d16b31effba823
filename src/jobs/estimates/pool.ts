import { availableParallelism } from 'node:os';
import { extname } from 'node:path';
import { Piscina } from 'piscina';
import type { Evidence } from '../../estimation/crawl.js';
import type { Computed } from './thread.js';

export type EstimatorPool = Piscina<Evidence, Computed>;

/** At least two threads, so that one slow estimate does not hold up every other job's. */
export function startEstimatorPool(): EstimatorPool {
  return new Piscina({
    filename: new URL(`./thread${extname(import.meta.url)}`, import.meta.url).href,
    minThreads: 1,
    maxThreads: Math.min(4, Math.max(2, availableParallelism() - 1)),
    idleTimeout: 60_000,
    niceIncrement: process.platform === 'linux' ? 5 : 0,
  });
}
