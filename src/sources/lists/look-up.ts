import type { Counts, EdgeRule, Labels, Lookup, Outline } from '../../graph/lookup.js';
import { Unreadable } from '../http/call.js';
import { gatherLabels } from '../labels/gather.js';
import { leavesOut, nullIfUnreadable } from '../platforms/platform.js';
import type { Fetched, ListRequest } from '../source.js';
import { DirectedLists } from './directed.js';
import type { ListFetch } from './fetch.js';
import { MOST_NEIGHBORS, outlineOf, tallyOf } from './outline.js';
import { PageLimit } from './page-limit.js';
import { Pager } from './pager.js';

interface Reader {
  /** The lists of those it follows and of its followers. On an undirected platform they are one. */
  readonly following: Pager;
  readonly followers: Pager;
  list(): Promise<Lookup>;
  /** For an account whose list has proved too large. */
  outline(): Promise<Outline>;
}

/** Reads an account's list, or outlines it if that is over the limit. With no rule, the platform is undirected. */
export async function lookUp(fetch: ListFetch, { edges, maxPages }: ListRequest): Promise<Fetched> {
  const limit = new PageLimit(maxPages ?? Infinity);
  const reader = edges ? directedReader(fetch, limit, edges) : undirectedReader(fetch, limit);
  let lookup = await reader.list().catch(asUnreadable);
  if (lookup.kind === 'unreadable' && lookup.reason === 'too-large' && maxPages !== undefined) {
    const celebrity = lookup;
    lookup = await reader.outline().then((outline) => ({ ...celebrity, outline }), asUnreadable);
  }
  const { following, followers } = reader;
  if (lookup.kind === 'listed' && leavesOut(fetch.platform))
    lookup = { ...lookup, tallies: { following: following.tally, followers: followers.tally } };
  const labels = fetch.platform.labeller?.key && (await labelsOf(fetch, reader, lookup));
  return { lookup: labels ? { ...lookup, labels } : lookup, pagesNeeded: limit.needed };
}

/** Those of the accounts that the lookup names as neighbours. Where pages hold no profiles, the account's own. */
async function labelsOf(fetch: ListFetch, reader: Reader, lookup: Lookup): Promise<Labels | undefined> {
  const { account, platform } = fetch;
  const { members, labelsNeedProfile } = platform;
  if (lookup.kind === 'unreadable' && !lookup.outline) return undefined;
  if (members && labelsNeedProfile) {
    const own = await fetch.step('labels', (ask) => members.among([account], ask).catch(nullIfUnreadable));
    return own?.labels;
  }
  const neighbors = (lookup.kind === 'listed' ? lookup.neighbors : lookup.outline?.neighbors) ?? [];
  const pagers = new Set([reader.following, reader.followers]);
  return gatherLabels(
    [...pagers].flatMap(({ labels }) => labels),
    neighbors,
  );
}

function directedReader(fetch: ListFetch, limit: PageLimit, edges: EdgeRule): Reader {
  const lists = new DirectedLists(fetch, limit);
  return {
    following: lists.following,
    followers: lists.followers,
    list: () => (edges === 'mutual' ? lists.mutual() : lists.either()),
    outline: () => outlineOf(fetch, lists, edges),
  };
}

function undirectedReader(fetch: ListFetch, limit: PageLimit): Reader {
  const pager = new Pager(fetch, 'neighbors');
  const countsOf = ({ count }: Pager): Counts | null =>
    count === null ? null : { following: count, followers: count };
  return {
    following: pager,
    followers: pager,
    async list() {
      while (!pager.isDone) {
        limit.require(pager.pagesNeeded);
        await pager.readPage();
      }
      const counts = countsOf(pager);
      return { kind: 'listed', neighbors: pager.sorted(), ...(counts && { counts }) };
    },
    async outline() {
      const outline = {
        counts: countsOf(pager),
        neighbors: [...new Set(pager.firstPage)].slice(0, MOST_NEIGHBORS),
      };
      if (!leavesOut(fetch.platform)) return outline;
      const tally = await tallyOf(fetch, pager, pager.count ?? 0).catch(nullIfUnreadable);
      return tally ? { ...outline, tallies: { following: tally, followers: tally } } : outline;
    },
  };
}

function asUnreadable(error: unknown): Lookup {
  if (error instanceof Unreadable) return { kind: 'unreadable', reason: error.reason };
  throw error;
}
