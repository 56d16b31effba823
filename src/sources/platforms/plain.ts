import type { AccountId, Draw } from '../../graph/lookup.js';
import type { ConfigOf } from '../config.js';
import { drawError, SERVER_SAMPLE } from '../frames/frames.js';
import {
  answer,
  type Call,
  isThrottle,
  notFound,
  unreadable,
  usualVerdict,
  type Verdict,
} from '../http/call.js';
import { asArray, asCount, asCursor, asId, member } from '../http/json.js';
import { encode, Site, withParam } from '../http/links.js';
import type { Reply } from '../http/reply.js';
import { Labeller, type Selection } from '../labels/labeller.js';
import { bearer, type Members, oneByOne, type Page, type Platform, paging } from './platform.js';

const PAGE_SIZE = 100;

/** A source with labels asks for profiles, and each account then comes as an object in place of its bare id. */
export function plain(config: ConfigOf<'plain'>): Platform {
  const { pageSize = PAGE_SIZE } = config;
  const site = new Site(config.url);
  const nodes = `${site.root}/nodes`;
  const labeller = new Labeller(config, 'any');
  const withProfiles = labeller.key ? '&profiles=true' : '';
  const select = (entries: readonly unknown[]): Selection =>
    labeller.select(entries, (entry) => asId(member(entry, 'id') ?? entry));

  function readPage(reply: Reply): Verdict<Page> {
    if (reply.status !== 200) return readError(reply);
    const entries = asArray(member(reply.json, 'neighbors'), 'neighbors');
    const kept = select(entries);
    return answer({
      ...kept,
      leftOut: entries.length - kept.ids.length,
      next: asCursor(member(reply.json, 'next')),
      count: asCount(member(reply.json, 'total')),
    });
  }

  function readSample(reply: Reply): Verdict<Draw> {
    if (reply.status !== 200) return drawError(reply);
    const entries = asArray(member(reply.json, 'nodes'), 'nodes');
    return answer({
      ...select(entries),
      tried: entries.length,
      places: asCount(member(reply.json, 'total')),
    });
  }

  const profileOf = (account: AccountId): Call<Members> => ({
    route: 'profile',
    path: `${nodes}/${encode(account)}`,
    about: { account, probe: profileOf },
    read: (reply) => (reply.status === 200 ? answer(select([reply.json])) : readError(reply)),
  });

  return {
    site,
    isDirected: false,
    accounts: 'all accounts',
    defaults: { pageSize: PAGE_SIZE, rateLimits: [] },
    headers: bearer(config.token),
    resolve: async (handle) => handle,
    page: paging(
      (_side, account, next, size) =>
        withParam(`${nodes}/${encode(account)}/neighbors?limit=${size}${withProfiles}`, 'cursor', next),
      readPage,
    ),
    labeller,
    members: labeller.key ? oneByOne(profileOf) : undefined,
    ...(config.draws === true && {
      frame: {
        description: SERVER_SAMPLE,
        perRequest: pageSize,
        isFair: true,
        draw: (seed, ask) =>
          ask({
            route: 'draw',
            path: `${nodes}?sample=${pageSize}&seed=${seed}${withProfiles}`,
            read: readSample,
          }),
      },
    }),
  };
}

function readError(reply: Reply): Verdict<never> {
  if (reply.status === 404) return notFound(reply);
  return reply.status === 403 && !isThrottle(reply) ? unreadable('private') : usualVerdict(reply);
}
