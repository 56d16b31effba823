import type { Answer, Counts, Paging, Query } from '../../graph/lookup.js';
import { type Ask, Unreadable } from '../http/call.js';
import { countsOf, leavesOut, nullIfHidden, type Platform } from '../platforms/platform.js';
import type { PagedPlatform } from './fetch.js';

export function pagingOf({ platform, pageSize, maxPages }: PagedPlatform): Paging {
  const { frame } = platform;
  return {
    pageSize,
    maxPages,
    isDirected: platform.isDirected,
    countsPerRequest: platform.counts?.perRequest ?? 0,
    pairsPerRequest: platform.links?.perRequest ?? 0,
    ...(leavesOut(platform) && { leavesOut: true }),
    ...(frame && {
      frame: {
        perRequest: frame.perRequest,
        isFair: frame.isFair,
        ...(frame.requests && { requests: frame.requests }),
      },
    }),
  };
}

/** A query that the platform will not answer gives blanks, and says that it failed. */
export async function answerQuery(platform: Platform, query: Query, ask: Ask): Promise<Answer> {
  try {
    return await put(platform, query, ask);
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    return query.kind === 'counts'
      ? { kind: 'counts', counts: query.ids.map(() => null), isFailed: true }
      : { kind: 'links', directions: query.others.map(() => 0), isFailed: true };
  }
}

async function put({ counts, links, profile }: Platform, query: Query, ask: Ask): Promise<Answer> {
  if (query.kind === 'links' && links)
    return { kind: 'links', directions: await links.between(query.id, query.others, ask) };
  if (query.kind === 'counts' && counts) return { kind: 'counts', counts: await counts.of(query.ids, ask) };
  // A job may have been planned on another route to the same platform.
  if (query.kind === 'counts' && profile) {
    const found: (Counts | null)[] = [];
    for (const id of query.ids) found.push(await ask(profile(id)).then(countsOf, nullIfHidden));
    return { kind: 'counts', counts: found };
  }
  throw new Error(`The source cannot be asked for ${query.kind}.`);
}
