import type { AccountId, Counts, Draw, Frame, Labels } from '../../graph/lookup.js';
import { type Ask, type Batching, type Call, Unreadable, type Verdict } from '../http/call.js';
import type { Session } from '../http/client.js';
import type { Site } from '../http/links.js';
import type { Reply } from '../http/reply.js';
import { gatherLabels } from '../labels/gather.js';
import type { Labeller } from '../labels/labeller.js';
import type { RateLimit } from '../source.js';
import type { Recent } from './recent.js';

/** An undirected platform has one list an account, and a directed one has two. */
export type Side = 'neighbors' | 'following' | 'followers';

export interface Page {
  readonly ids: readonly AccountId[];
  /** Whatever `Platform.page` needs to ask for the next page, or null on the last. It holds no secret. */
  readonly next: string | null;
  /** How many entries were dropped as no part of the graph, those outside the source's group included. */
  readonly leftOut?: number;
  /** From `Labeller.select`. A page is saved as it is, so it holds nothing else of a profile. */
  readonly labels?: Labels;
  /** How many entries a full page has, on a server that gives fewer than it is asked for. */
  readonly size?: number;
  /** The page is short, on a server that may give `next` even at the end of a list. */
  readonly mayBeLast?: boolean;
  /** About how long the whole list is, when the page tells. */
  readonly count?: number | null;
}

/** All that is kept of a profile. */
export interface Profile {
  readonly following: number | null;
  readonly followers: number | null;
  /** When it says outright that its lists are not to be had. An account outside the source's group is `gone`. */
  readonly unreadable?: 'private' | 'gone';
}

/** A way to ask whether given accounts are on a list, without paging through it. */
export interface EdgeTest {
  readonly batchSize: number;
  requestsFor(candidates: number): number;
  /** For one list: a function that finds those of a batch that are on it. */
  against(account: AccountId, side: Side): (batch: readonly AccountId[], ask: Ask) => Promise<AccountId[]>;
}

/** The counts of several accounts in one request. */
export interface CountsQuery {
  readonly perRequest: number;
  /** In the order of `accounts`, with null for one that is gone or hides them. */
  of(accounts: readonly AccountId[], ask: Ask): Promise<(Counts | null)[]>;
}

/** The links both ways between one account and several others, in one request. */
export interface LinksQuery {
  readonly perRequest: number;
  /**
   * Directions from `account`, in the order of `others`. They agree with the lists as long as the others were
   * themselves found on lists. Throws `Unreadable` when `account` is gone.
   */
  between(account: AccountId, others: readonly AccountId[], ask: Ask): Promise<number[]>;
}

/** Which of some ids are accounts of the graph, in their order, with what their profiles tell. */
export type Members = Pick<Draw, 'ids' | 'counts' | 'labels'>;

/** Reads the profiles of ids that did not come from a list, such as drawn ones. */
export interface MembersQuery {
  readonly perRequest: number;
  /** Leaves out ids that no list would show: gone, opted out, remote, not people, or outside the source's group. */
  among(ids: readonly AccountId[], ask: Ask): Promise<Members>;
}

/** Adds accounts whose profiles the server keeps failing on. They get no labels, and their lookups will tell what they are. */
export function withUnread({ ids, counts = [], labels }: Members, unread: readonly AccountId[]): Members {
  return {
    ids: [...ids, ...unread],
    counts: [...counts, ...unread.map(() => null)],
    ...(labels && { labels }),
  };
}

/** A way to draw random accounts. */
export interface PlatformFrame extends Frame {
  /** What is drawn from, as a noun phrase: "GitHub's account numbers". */
  readonly description: string;
  /** All its randomness comes from the seed. With `only`, it gives no account outside the group. */
  draw(seed: number, ask: Ask): Promise<Draw>;
}

/** The protocol of one kind of source. It builds requests and reads replies, and never waits or retries. */
export interface Platform {
  readonly site: Site;
  readonly isDirected: boolean;
  /** Who is in the graph, as a noun phrase. */
  readonly accounts: string;
  /** Settings other than the URL and the edge rule that make it another graph. */
  readonly variant?: unknown;
  readonly defaults: {
    readonly pageSize: number;
    readonly rateLimits: readonly RateLimit[];
    /** For the requests that are not batched, where the server counts them apart. */
    readonly unbatchedLimits?: readonly RateLimit[];
  };
  /** Another host that the platform's calls can name. It has its own limits, and is sent no credentials. */
  readonly directory?: { readonly site: Site; readonly rateLimits: readonly RateLimit[] };
  /** Set when lists hold many accounts of other servers. */
  readonly hasRemoteAccounts?: boolean;
  readonly headers: Readonly<Record<string, string>>;
  readonly secretQuery?: { readonly name: string; readonly value: string };
  readonly session?: Session;
  readonly batching?: Batching;
  /** An id of the right form that no account is likely to have, if `0` is none. */
  readonly nobody?: AccountId;
  /** Set when pages bring profiles along, so that `profile` mostly costs no request. */
  readonly remembersProfiles?: boolean;
  /** Where it keeps what earlier replies told, so that a job that wants fresh data can have them emptied. */
  readonly memories?: readonly Pick<Recent<unknown>, 'forgetBefore'>[];
  /** Set when a hidden list is served as an empty one, to say whether the profile then keeps its counts. */
  readonly hidesAsEmpty?: 'with-counts' | 'without-counts';
  readonly edgeTest?: EdgeTest;
  readonly counts?: CountsQuery;
  readonly links?: LinksQuery;
  readonly members?: MembersQuery;
  readonly frame?: PlatformFrame;
  /** The source's label rules, which the platform applies to every profile that it reads. */
  readonly labeller?: Labeller;
  /** Set when list entries lack the fields that the rules read. Each lookup then asks `members` for its own labels. */
  readonly labelsNeedProfile?: boolean;
  readonly profile?: (account: AccountId) => Call<Profile>;
  resolve(handle: string, ask: Ask): Promise<AccountId | null>;
  page(side: Side, account: AccountId, next: string | null, size: number): Call<Page>;
}

/** Whether its counts are far from the degrees in its graph. */
export function leavesOut({ hasRemoteAccounts, labeller }: Platform): boolean {
  return Boolean(hasRemoteAccounts || labeller?.group);
}

/** For a question whose failure should not end the work that asks it. */
export function nullIfUnreadable(error: unknown): null {
  if (error instanceof Unreadable) return null;
  throw error;
}

/** The same, but a failure of the source is still thrown. */
export function nullIfHidden(error: unknown): null {
  if (error instanceof Unreadable && error.reason !== 'broken') return null;
  throw error;
}

/** A `MembersQuery` for a platform that gives one profile a request. `profileOf` labels it as it is read. */
export function oneByOne(profileOf: (account: AccountId) => Call<Members>): MembersQuery {
  return {
    perRequest: 1,
    async among(accounts, ask) {
      const found: Members[] = [];
      for (const account of accounts)
        found.push((await ask(profileOf(account)).catch(nullIfUnreadable)) ?? { ids: [] });
      const ids = found.flatMap((members) => members.ids);
      const labels = gatherLabels(
        found.flatMap((members) => members.labels ?? []),
        ids,
      );
      return { ids, ...(labels && { labels }) };
    },
  };
}

export function bearer(token: string | undefined): Record<string, string> {
  return token === undefined ? {} : { authorization: `Bearer ${token}` };
}

/** Pages are filtered after they are cut, which seldom takes out a quarter. */
export function isShort(entries: readonly unknown[], size: number): boolean {
  return entries.length > 0 && entries.length <= 0.75 * size;
}

export function countsOf(profile: Profile | undefined): Counts | null {
  const { following = null, followers = null } = profile ?? {};
  return following === null || followers === null ? null : { following, followers };
}

/** Makes the calls of an endpoint that takes several accounts, and leaves out of its reply those that are gone. */
export function perBatch<T>(
  route: string,
  pathOf: (accounts: readonly AccountId[]) => string,
  read: (reply: Reply, accounts: readonly AccountId[]) => Verdict<T>,
): (accounts: readonly AccountId[]) => Call<T> {
  const call = (accounts: readonly AccountId[]): Call<T> => ({
    route,
    path: pathOf(accounts),
    about: { account: accounts[0], probe: (other) => call([other]) },
    read: (reply) => read(reply, accounts),
  });
  return call;
}

/** Makes `Platform.page` from the path of a page and the reading of its reply. */
export function paging(
  pathOf: (side: Side, account: AccountId, next: string | null, size: number) => string,
  read: (reply: Reply, side: Side, next: string | null, size: number) => Verdict<Page>,
): Platform['page'] {
  const page: Platform['page'] = (side, account, next, size) => ({
    route: side,
    path: pathOf(side, account, next, size),
    isLaterPage: next !== null,
    about: { account, probe: (other) => page(side, other, null, 1) },
    read: (reply) => read(reply, side, next, size),
  });
  return page;
}

/** Makes the calls of an endpoint that takes one account. */
export function perAccount<T>(
  route: string,
  pathOf: (account: AccountId) => string,
  read: (reply: Reply) => Verdict<T>,
): (account: AccountId) => Call<T> {
  const probe = (account: AccountId): Call<T> => ({
    route,
    path: pathOf(account),
    about: { account, probe },
    read,
  });
  return probe;
}
