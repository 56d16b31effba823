import { basename } from 'node:path';
import type { AccountId, Draw } from '../../graph/lookup.js';
import { Random } from '../../graph/random.js';
import { SourceConfigError } from '../config.js';
import { type Ask, describe, usualVerdict, type Verdict } from '../http/call.js';
import type { Reply } from '../http/reply.js';
import type { MembersQuery, PlatformFrame } from '../platforms/platform.js';
import { IdFile } from './id-file.js';

/** What a frame gives when it has nothing to draw from. */
export const CLOSED: Draw = { ids: [], tried: 0, places: null };

export const SERVER_SAMPLE = "the server's own random samples";

/** The ids in a batch that costs no request. */
const FREE_BATCH = 100;

/** Draws from a file of ids. It is fair if the file lists every account once. */
export function fileFrame(path: string, isFair: boolean, members: MembersQuery | undefined): PlatformFrame {
  const file = new IdFile(path);
  const size = members?.perRequest ?? FREE_BATCH;
  return {
    description: `the ids in ${basename(path)}`,
    perRequest: size,
    isFair,
    async draw(seed, ask) {
      const { ids, total } = await file.pick((count) => randomPlaces(seed, size, count));
      return sift(ids, total, members, ask);
    },
  };
}

/**
 * Draws whole numbers from `first` to `last`. A number that is no account's is a miss. It is never moved on to the
 * next account, which would favour those that follow a gap.
 */
export function rangeFrame(first: bigint, last: bigint, members: MembersQuery | undefined): PlatformFrame {
  const places = Number(last - first + 1n);
  if (places < 1) throw new SourceConfigError('draws.to', 'must not be below "from"');
  if (!Number.isSafeInteger(places))
    throw new SourceConfigError('draws.to', 'is so far above "from" that no draw would find an account');
  const size = members?.perRequest ?? FREE_BATCH;
  return {
    description: `the numbers from ${first} to ${last}`,
    perRequest: size,
    isFair: true,
    draw(seed, ask) {
      const ids = randomPlaces(seed, size, places).map((place) => `${first + BigInt(place)}`);
      return sift(ids, places, members, ask);
    },
  };
}

/** The meaning of an error from a route that the configuration says will draw. */
export function drawError(reply: Reply): Verdict<never> {
  const isMissing = reply.status === 405 || ([400, 404].includes(reply.status) && reply.json !== undefined);
  if (!isMissing) return usualVerdict(reply);
  return {
    kind: 'refused',
    detail: `asked for random accounts, as "draws" says it can be: ${describe(reply)}`,
  };
}

/** Without `members`, an id that is no account is found out when it is looked up. */
export async function sift(
  ids: readonly AccountId[],
  places: number | null,
  members: MembersQuery | undefined,
  ask: Ask,
): Promise<Draw> {
  return { ...(members ? await members.among(ids, ask) : { ids }), tried: ids.length, places };
}

/** Uniform and with replacement. Each takes 53 random bits, since a range of ids can be wider than 32. */
export function randomPlaces(seed: number, count: number, places: number): number[] {
  const random = new Random(seed);
  const fraction = (): number => (random.uint32() * 2 ** 21 + (random.uint32() >>> 11)) / 2 ** 53;
  return Array.from({ length: count }, () => Math.floor(fraction() * places));
}
