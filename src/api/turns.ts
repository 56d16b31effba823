import { once } from 'node:events';
import { Semaphore } from '../async/semaphore.js';
import { yieldToEventLoop } from '../async/waiting.js';
import type { App } from './server.js';

/** The operations whose replies can take tens of megabytes to make, as for the 11,117 motifs of size 8. */
const DEAR_OPERATIONS = ['getEstimates', 'getHistory', 'getReport', 'listMotifs', 'listJobs', 'getForecast'];
/** Estimates that are computed anew keep their place for minutes, so there are places beyond the most of those. */
const SPARE_PLACES = 2;
/** A client that reads nothing for this long gives up its place. */
const IDLE_MS = 20_000;

/**
 * Makes the requests of each dear operation take turns, a few at a time and one to a round of the event loop. However
 * many arrive together, they then neither fill the heap nor keep other requests waiting.
 */
export function takeTurns(app: App, mostRecomputations: number): void {
  const places = mostRecomputations + SPARE_PLACES;
  const queues = new Map<unknown, Semaphore>(DEAR_OPERATIONS.map((name) => [name, new Semaphore(places)]));
  app.addHook('preHandler', ({ routeOptions }, { raw }, proceed) => {
    const queue = queues.get(routeOptions.schema?.operationId);
    if (!queue) return proceed();
    if (raw.closed) return;
    const closed = new AbortController();
    raw.once('close', () => closed.abort());
    const serve = async (): Promise<void> => {
      await yieldToEventLoop();
      closed.signal.throwIfAborted();
      raw.setTimeout(IDLE_MS, () => raw.headersSent && raw.destroy());
      proceed();
      await once(closed.signal, 'abort');
    };
    // It rejects only when the client has left.
    queue.run(closed.signal, serve).catch(() => {});
  });
}
