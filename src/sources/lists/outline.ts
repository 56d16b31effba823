import type { AccountId, EdgeRule, Outline, Tally } from '../../graph/lookup.js';
import { Unreadable } from '../http/call.js';
import { countsOf, type EdgeTest, leavesOut } from '../platforms/platform.js';
import type { DirectedLists } from './directed.js';
import type { ListFetch } from './fetch.js';
import type { Pager } from './pager.js';

/** Where pair tests can find the links among celebrities, a longer list of follows is not worth its pages. */
const MOST_FOLLOWING_PAGES = 20;
/** Pair tests get this share of the requests that paging the followers would take, within these bounds. */
const TESTS = { shareOfPages: 0.1, leastRequests: 4, leastAccounts: 16, mostRequests: 60 };
/**
 * A list is tallied until the share of its entries that are kept has this relative standard error. That gets a share
 * of the pages that the whole list would take, within these bounds.
 */
const TALLY = { error: 0.06, shareOfPages: 0.1, leastPages: 5, mostPages: 20 };
export const MOST_NEIGHBORS = 100;

/** Outlines a celebrity. The result does not depend on how many pages were read before it was given up. */
export async function outlineOf(fetch: ListFetch, lists: DirectedLists, edges: EdgeRule): Promise<Outline> {
  const outline: { -readonly [Part in keyof Outline]: Outline[Part] } = { counts: null };
  const { following, followers } = lists;
  const { edgeTest } = fetch.platform;
  const isOther = (id: AccountId): boolean => id !== fetch.account;
  try {
    const profile = await lists.readProfile();
    outline.counts = countsOf(profile ?? { following: following.count, followers: followers.count });
    if (await readFollowing(fetch, following)) outline.following = following.sorted();
    if (followers.pages === 0) await followers.readPage();
    const followed = [...(outline.following ? following.ids : new Set(following.firstPage))].filter(isOther);
    const fans = new Set(followers.firstPage.filter(isOther));
    // Those that it follows may all be celebrities too, and its newest followers may follow nobody else.
    const seen =
      edges === 'mutual'
        ? followed.filter((id) => fans.has(id))
        : [...followed.slice(0, MOST_NEIGHBORS / 2), ...fans];
    outline.neighbors = [...new Set(seen)].slice(0, MOST_NEIGHBORS);
    if (leavesOut(fetch.platform)) {
      outline.tallies = {
        following: outline.following
          ? following.tally
          : await tallyOf(fetch, following, outline.counts?.following ?? 0),
        followers: await tallyOf(fetch, followers, outline.counts?.followers ?? 0),
      };
    }
    if (!edgeTest || followed.length === 0) return outline;
    const sample = evenSample(
      followed,
      sampleSize(edgeTest, (outline.counts?.followers ?? 0) / fetch.pageSize),
    );
    const found = await lists.test(sample, followers);
    outline.followBack = { tested: sample.length, found: found.length };
    if (edges === 'mutual') outline.neighbors = [...new Set([...found, ...seen])].slice(0, MOST_NEIGHBORS);
  } catch (error) {
    // An account that is known to be a celebrity must not pass for one that is hidden at random.
    if (!(error instanceof Unreadable) || ['private', 'gone', 'opted-out'].includes(error.reason))
      throw error;
  }
  return outline;
}

/** Tallies a list's first pages. How many those are does not depend on how many had been read before. */
export async function tallyOf({ pageSize, maxPages }: ListFetch, list: Pager, count: number): Promise<Tally> {
  const share = Math.ceil((TALLY.shareOfPages * count) / pageSize);
  const mostPages = Math.min(maxPages, TALLY.mostPages, Math.max(TALLY.leastPages, share));
  for (let pages = 1; ; pages++) {
    if (list.pages < pages) await list.readPage();
    const { read, kept } = list.tallies[pages];
    const variance = (read - kept + 1) / (read + 1) / kept;
    const isAtEnd = list.isDone && list.pages === pages;
    if (isAtEnd || pages >= mostPages || variance <= TALLY.error ** 2) return { read, kept };
  }
}

/** Says whether the list is short enough, and so has been read to its end. */
async function readFollowing({ platform, pageSize, maxPages }: ListFetch, list: Pager): Promise<boolean> {
  const mostPages = platform.links ? MOST_FOLLOWING_PAGES : maxPages;
  if (platform.links && (list.count ?? 0) > mostPages * pageSize) return false;
  while (!list.isDone && !list.isTooLong && list.pages < mostPages) await list.readPage();
  return list.isDone && list.pages <= mostPages;
}

function sampleSize({ batchSize }: EdgeTest, followerPages: number): number {
  const requests = Math.max(TESTS.leastRequests, Math.floor(TESTS.shareOfPages * followerPages));
  return Math.max(TESTS.leastAccounts, batchSize * Math.min(requests, TESTS.mostRequests));
}

/** Lists run from the newest follow to the oldest, and older ones are returned more often. */
function evenSample(ids: readonly AccountId[], most: number): readonly AccountId[] {
  if (ids.length <= most) return ids;
  return Array.from({ length: most }, (_, i) => ids[Math.floor(((i + 0.5) * ids.length) / most)]);
}
