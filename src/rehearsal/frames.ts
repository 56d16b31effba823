import type { AccountId, Counts } from '../graph/lookup.js';
import type { Network } from '../mock/network.js';
import type { MockType } from '../mock/options.js';
import { CLOSED } from '../sources/frames/frames.js';
import type { Call } from '../sources/http/call.js';
import { drawNumbers } from '../sources/platforms/numbering.js';
import type { PlatformFrame } from '../sources/platforms/platform.js';
import { callFor } from './calls.js';

/** Of a platform's numbers, the share that are accounts, as on its mock. Bluesky's take a request more to sift. */
const NUMBERINGS = {
  bluesky: { hitRate: 0.45, route: 'directory', siftRequests: 1 },
  github: { hitRate: 0.8, route: 'memory', siftRequests: 0 },
} as const;

/**
 * Draws from a network in memory for the requests that the real frame takes. Mastodon gets none: its directory gives
 * only starts, and a rehearsal has a start.
 */
export function frameInMemory(
  type: MockType,
  real: PlatformFrame,
  network: Network,
  countsOf: ((account: AccountId) => Counts) | undefined,
): PlatformFrame | undefined {
  const { nodeCount } = network;
  if (type === 'mastodon') return undefined;
  if (type === 'plain') {
    return {
      ...real,
      draw(seed, ask) {
        const ids = network.sample(real.perRequest, seed).map(String);
        return ask(callFor({ ids, tried: ids.length, places: nodeCount }));
      },
    };
  }
  const { hitRate, route, siftRequests } = NUMBERINGS[type];
  // The accounts have the numbers from 1 to `nodeCount`, and the unused numbers follow.
  const highest = Math.ceil(nodeCount / hitRate);
  const asked = new Set<number>();
  const firstAfter = (number: number): Call<number | null> => {
    const isKnown = asked.has(number);
    asked.add(number);
    return { ...callFor(number < highest ? number + 1 : null, isKnown), route };
  };
  return {
    ...real,
    async draw(seed, ask) {
      const { numbers, places } = await drawNumbers(
        seed,
        (real.requests ?? 1) - siftRequests,
        firstAfter,
        ask,
      );
      if (places === null) return CLOSED;
      for (const number of numbers) await ask({ ...callFor(number), route });
      const ids = numbers.filter((number) => number <= nodeCount).map((number) => `${number - 1}`);
      if (siftRequests > 0 && ids.length > 0) await ask(callFor(null));
      return { ids, tried: numbers.length, places, ...(countsOf && { counts: ids.map(countsOf) }) };
    },
  };
}
