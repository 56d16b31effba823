import { type AccountId, type Counts, IN, OUT } from '../graph/lookup.js';
import type { ListSide, Network } from '../mock/network.js';
import type { MockType } from '../mock/options.js';
import type { Call } from '../sources/http/call.js';
import { platformOf } from '../sources/platforms/choose.js';
import {
  type EdgeTest,
  isShort,
  type Page,
  type Platform,
  type Side,
} from '../sources/platforms/platform.js';
import { callFor } from './calls.js';
import { frameInMemory } from './frames.js';

/** How the mock's protocols differ in what a list costs. */
interface Habits {
  /** A full page leads to another, even an empty one. */
  readonly linksPastTheEnd: boolean;
  readonly mayLinkFromShortPage?: boolean;
  /** What a page tells of its list's length. */
  countOnPage(length: number, size: number): number | null;
  readonly countInProfile: 'length' | 'count';
}

const HABITS: Record<MockType, Habits> = {
  plain: { linksPastTheEnd: false, countOnPage: (length) => length, countInProfile: 'length' },
  bluesky: {
    linksPastTheEnd: true,
    mayLinkFromShortPage: true,
    countOnPage: () => null,
    countInProfile: 'length',
  },
  mastodon: { linksPastTheEnd: true, countOnPage: () => null, countInProfile: 'count' },
  github: {
    linksPastTheEnd: false,
    countOnPage: (length, size) => (length > size ? Math.ceil(length / size) * size : null),
    countInProfile: 'count',
  },
};

/** A platform with its default settings. Nothing is sent to its address. GitHub is read by REST, with a token. */
export function usualPlatform(type: MockType, pageSize?: number): Platform {
  const settings = {
    url: 'http://rehearsal.invalid',
    token: 'none',
    pageSize,
    draws: true,
  };
  if (type === 'bluesky') return platformOf({ type, directory: 'http://directory.invalid', ...settings });
  return platformOf(type === 'github' ? { type, api: 'rest', ...settings } : { type, ...settings });
}

/**
 * A platform that offers what the real one does, with calls that hold their own answers. They are what the mock
 * would send of the network, without the wire. Ids are node numbers.
 */
export function platformInMemory(
  type: MockType,
  network: Network,
  hasCounts: boolean,
  pageSize?: number,
): Platform {
  const { profile, counts, links, edgeTest, frame, ...rest } = usualPlatform(type, pageSize);
  const habits = HABITS[type];
  const directionOf = (from: AccountId, to: AccountId): number =>
    (network.follows(+from, +to) ? OUT : 0) | (network.follows(+to, +from) ? IN : 0);
  const countsOf = (account: AccountId): Counts => ({
    following: network[habits.countInProfile](+account, 'following'),
    followers: network[habits.countInProfile](+account, 'followers'),
  });

  /** The accounts whose profiles have come along with a page. */
  const isRemembered = new Uint8Array(rest.remembersProfiles ? network.nodeCount : 0);

  function page(side: Side, account: AccountId, next: string | null, size: number): Call<Page> {
    const list = network.list(+account, side === 'neighbors' ? 'following' : (side as ListSide));
    const start = Number(next);
    const end = Math.min(start + size, list.length);
    const ids: AccountId[] = [];
    for (let i = start; i < end; i++) if (list[i] < network.nodeCount) ids.push(`${list[i]}`);
    if (rest.remembersProfiles) for (const id of ids) isRemembered[+id] = 1;
    const goesOn = habits.linksPastTheEnd ? end - start === size : end < list.length;
    const count = hasCounts ? habits.countOnPage(list.length, size) : null;
    const mayBeLast = habits.mayLinkFromShortPage && isShort(ids, size);
    const leftOut = end - start - ids.length;
    const call = callFor({ ids, next: goesOn ? `${end}` : null, leftOut, count, mayBeLast });
    return { ...call, isLaterPage: next !== null };
  }

  const testing = (real: EdgeTest): EdgeTest => ({
    ...real,
    against(account, side) {
      let toPrepare = real.requestsFor(0);
      return async (batch, ask) => {
        for (; toPrepare > 0; toPrepare--) await ask(callFor(null));
        const isListed = (other: AccountId): boolean =>
          side === 'following' ? network.follows(+account, +other) : network.follows(+other, +account);
        return ask(callFor(batch.filter(isListed)));
      };
    },
  });

  return {
    ...rest,
    page,
    frame: frame && frameInMemory(type, frame, network, hasCounts ? countsOf : undefined),
    edgeTest: edgeTest && testing(edgeTest),
    links: links && {
      ...links,
      between: (account, others, ask) => ask(callFor(others.map((other) => directionOf(account, other)))),
    },
    ...(hasCounts && {
      profile: profile && ((account) => callFor(countsOf(account), isRemembered[+account] === 1)),
      counts: counts && {
        ...counts,
        of: (accounts, ask) =>
          ask(
            callFor(
              accounts.map(countsOf),
              accounts.every((id) => isRemembered[+id]),
            ),
          ),
      },
    }),
  };
}
