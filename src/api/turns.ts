import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Semaphore } from '../async/semaphore.js';
import { yieldToEventLoop } from '../async/waiting.js';
import type { App } from './server.js';

/** The operations whose replies can take tens of megabytes to make, as for the 11,117 motifs of size 8. */
const DEAR_OPERATIONS = ['getEstimates', 'getHistory', 'getReport', 'listMotifs', 'listJobs', 'getForecast'];
/** Estimates that are computed anew keep their place for minutes, so there are places beyond the most of those. */
const SPARE_PLACES = 2;
/** A client that reads nothing for this long gives up its place. */
const IDLE_MS = 20_000;

/** After a request that took this long, the next waits for a lull. Ordinary polls are far quicker, and never wait. */
const SLOW_MS = 50;
/** A job with no rate limit may leave no lull, so a request looks for one only this often. */
const LOOKS_FOR_A_LULL = 16;

/**
 * Makes the requests of each dear operation take turns: a few at a time, and with a lull after each slow one. However
 * many arrive together, they then neither fill the heap nor keep other requests waiting.
 */
export function takeTurns(app: App, mostRecomputations: number): void {
  const places = mostRecomputations + SPARE_PLACES;
  const queues = new Map<unknown, Semaphore>(DEAR_OPERATIONS.map((name) => [name, new Semaphore(places)]));
  const lulls = new Semaphore(1);
  let wasSlow = false;
  app.addHook('preHandler', ({ routeOptions }, { raw }, proceed) => {
    const queue = queues.get(routeOptions.schema?.operationId);
    if (!queue) return proceed();
    if (raw.closed) return;
    const closed = new AbortController();
    raw.once('close', () => closed.abort());
    const serve = async (): Promise<void> => {
      await yieldToEventLoop();
      if (wasSlow) await lulls.run(closed.signal, untilLull);
      closed.signal.throwIfAborted();
      raw.setTimeout(IDLE_MS, () => raw.headersSent && raw.destroy());
      const startMs = performance.now();
      // A long reply closes only many rounds after the work that made it.
      const overdue = setTimeout(() => (wasSlow = true), SLOW_MS);
      proceed();
      await once(closed.signal, 'abort');
      clearTimeout(overdue);
      wasSlow = performance.now() - startMs > SLOW_MS;
    };
    // It rejects only when the client has left.
    queue.run(closed.signal, serve).catch(() => {});
  });
}

/**
 * Waits until the event loop has had nothing to do. One round is not enough: Node accepts one connection in each, so
 * a probe would wait for a dear request for every connection ahead of its own.
 */
async function untilLull(): Promise<void> {
  const idleMs = (): number => performance.eventLoopUtilization().idle;
  for (let look = 0; look < LOOKS_FOR_A_LULL; look++) {
    const [idleBefore, startMs] = [idleMs(), performance.now()];
    await sleep(1);
    if (idleMs() - idleBefore > (performance.now() - startMs) / 4) return;
  }
}
