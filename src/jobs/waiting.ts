import { setImmediate as nextLoop, setTimeout as sleep } from 'node:timers/promises';
import { isFault, type StorageFault } from '../storage/error.js';

const STORAGE_RETRY_MS = 250;

let lastInLine: Promise<void> = Promise.resolve();

/**
 * Lets timers and sockets run. Callers go on one to a round of the event loop, so that a request or a lock
 * renewal waits for one busy job and not for all of them.
 */
export function giveWay(): Promise<void> {
  lastInLine = lastInLine.then(() => nextLoop());
  return lastInLine;
}

/** Sleeps, and wakes early without an error when the signal aborts. */
export function nap(ms: number, signal: AbortSignal): Promise<void> {
  return sleep(ms, undefined, { signal }).catch(() => {});
}

/** The promise's value, or undefined as soon as the signal aborts. */
export function untilAborted<T>(promise: Promise<T>, signal: AbortSignal): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const giveUp = () => resolve(undefined);
    signal.addEventListener('abort', giveUp, { once: true });
    promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', giveUp));
    if (signal.aborted) giveUp();
  });
}

/** For a write that is worth waiting for room. */
export const EVEN_WHEN_FULL: readonly StorageFault[] = ['unavailable', 'full'];

/** Repeats a storage call through the given faults. Once the signal has aborted, a failure is final. */
export async function patiently<T>(
  call: () => Promise<T>,
  signal: AbortSignal,
  faults: readonly StorageFault[] = ['unavailable'],
): Promise<T> {
  for (;;) {
    try {
      return await call();
    } catch (error) {
      if (signal.aborted || !faults.some((fault) => isFault(error, fault))) throw error;
      await nap(STORAGE_RETRY_MS, signal);
    }
  }
}
