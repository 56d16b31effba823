import type { ConfigOf } from '../config.js';
import { answer, isThrottle, notFound, unreadable, usualVerdict, type Verdict } from '../http/call.js';
import { asArray, asCount, asCursor, asId, member } from '../http/json.js';
import { encode, Site, withParam } from '../http/links.js';
import type { Reply } from '../http/reply.js';
import { bearer, type Page, type Platform, type PlatformFrame, paging } from './platform.js';

const PAGE_SIZE = 100;

export function plain(config: ConfigOf<'plain'>): Platform {
  const site = new Site(config.url);
  return {
    site,
    isDirected: false,
    accounts: 'all accounts',
    defaults: { pageSize: PAGE_SIZE, rateLimits: [] },
    headers: bearer(config.token),
    resolve: async (handle) => handle,
    page: paging(
      (_side, account, next, size) =>
        withParam(`${site.root}/nodes/${encode(account)}/neighbors?limit=${size}`, 'cursor', next),
      readPage,
    ),
    frame: config.draws === true ? sampleFrame(site, config.pageSize ?? PAGE_SIZE) : undefined,
  };
}

function sampleFrame(site: Site, size: number): PlatformFrame {
  return {
    description: 'all accounts, as the server samples them',
    perRequest: size,
    isFair: true,
    draw: (seed, ask) =>
      ask({
        route: 'draw',
        path: `${site.root}/nodes?sample=${size}&seed=${seed}`,
        read(reply) {
          if (reply.status !== 200) return usualVerdict(reply);
          const ids = asArray(member(reply.json, 'nodes'), 'nodes').map(asId);
          return answer({ ids, tried: ids.length, places: asCount(member(reply.json, 'total')) });
        },
      }),
  };
}

function readPage(reply: Reply): Verdict<Page> {
  if (reply.status === 404) return notFound(reply);
  if (reply.status === 403 && !isThrottle(reply)) return unreadable('private');
  if (reply.status !== 200) return usualVerdict(reply);
  const ids = asArray(member(reply.json, 'neighbors'), 'neighbors').map(asId);
  return answer({
    ids,
    next: asCursor(member(reply.json, 'next')),
    count: asCount(member(reply.json, 'total')),
  });
}
