import { Crawl } from '../estimation/crawl.js';
import type { Supplier } from '../estimation/drive/fetcher.js';
import { estimateCrawl } from '../estimation/drive/in-process.js';
import type { Estimates } from '../estimation/estimates.js';
import { makePlan } from '../estimation/make-plan.js';
import { accountIdOf, checkOptions, drawOf, lookupOf } from './check.js';
import { LabelTable } from './labels.js';
import type { EstimateOptions, NeighborsOf } from './options.js';

const DEFAULT_CONCURRENCY = 4;
const FRAME = { perRequest: 100, isFair: true };

/**
 * Estimates the motif concentrations and counts of a network that is known only through `neighborsOf`.
 * If that function throws, the promise rejects with its error: retries and rate limits belong inside it.
 *
 * @example
 * const { motifs } = await estimateMotifs(friendsOf, { start: 'ann', k: 4, stop: { lookups: 2000 } });
 */
export async function estimateMotifs(neighborsOf: NeighborsOf, options: EstimateOptions): Promise<Estimates> {
  if (typeof neighborsOf !== 'function')
    throw new TypeError('The first argument must be a function from an id to its neighbours.');
  checkOptions(options);
  const { stop, signal, onProgress, draw, concurrency = DEFAULT_CONCURRENCY } = options;
  const start = [options.start ?? []].flat().map((id) => accountIdOf(id, 'start'));
  const crawl = Crawl.start(makePlan({ ...options, start, frame: draw && FRAME }));
  const labels = options.labels && new LabelTable();
  const supplier: Supplier = {
    concurrency,
    requestsLeft: Infinity,
    async lookUp(id) {
      const lookup = lookupOf(id, await neighborsOf(id), options.edges);
      if (lookup.kind === 'listed') labels?.add(id, await options.labels?.(id));
      return lookup;
    },
    draw: draw && (async (seed) => drawOf(await draw(FRAME.perRequest, seed))),
  };
  const onPause = () => onProgress?.(crawl.progress);
  const estimates = await estimateCrawl(crawl, supplier, { stop, signal, onPause, labels });
  return { ...estimates, warnings: [...estimates.warnings, ...(labels?.warnings ?? [])] };
}
