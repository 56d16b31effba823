import type { AccountId } from '../../graph/lookup.js';
import type { ConfigOf } from '../config.js';
import { answer, describe, unreadable, usualVerdict, type Verdict } from '../http/call.js';
import { asArray, asCount, asId, MalformedReply, member } from '../http/json.js';
import { encode, Site } from '../http/links.js';
import type { Reply } from '../http/reply.js';
import { profileUrl, withoutAt } from './handles.js';
import { bearer, type Page, type Platform, type Profile, paging, perAccount } from './platform.js';

/**
 * A server knows only the follows that have a local end, so its lists for remote accounts are partial. Its
 * local accounts alone make an exact induced subgraph.
 */
export function mastodon(config: ConfigOf<'mastodon'>): Platform {
  const site = new Site(config.url);
  const accounts = `${site.root.replace(/\/api\/v1$/, '')}/api/v1/accounts`;

  function readPage(reply: Reply): Verdict<Page> {
    if (reply.status !== 200) return readError(reply);
    const entries = asArray(reply.json, '[]');
    const ids = entries.filter(isLocal).map((entry) => asId(member(entry, 'id')));
    return answer({ ids, next: site.nextPathOf(reply), leftOut: entries.length - ids.length });
  }

  return {
    site,
    isDirected: true,
    accounts: `the local accounts of the Mastodon server ${site.host}`,
    defaults: {
      pageSize: 80,
      rateLimits: [
        { requests: 280, perSeconds: 300 },
        { requests: 280, perSeconds: 900, laterPagesOnly: true },
      ],
    },
    headers: bearer(config.token),
    hidesAsEmpty: 'with-counts',
    page: paging(
      (side, account, next, size) => next ?? `${accounts}/${encode(account)}/${side}?limit=${size}`,
      readPage,
    ),
    profile: perAccount('profile', (account) => `${accounts}/${encode(account)}`, readProfile),
    async resolve(typed, ask) {
      const address = addressOf(typed, site);
      const find = (path: string): Promise<AccountId | null> =>
        ask({ route: 'resolve', path, read: readLocalId });
      if (address === '') return null;
      const named = await find(`${accounts}/lookup?acct=${encode(address)}`);
      return named ?? (/^(\d+|[0-9A-Z]{26})$/.test(typed) ? find(`${accounts}/${typed}`) : null);
    },
  };
}

/** `ann` or `ann@host`. The server knows which hosts are its own, as its accounts' may differ from its URL's. */
function addressOf(typed: string, site: Site): string {
  const url = profileUrl(typed);
  if (!url) return withoutAt(typed).toLowerCase();
  const { host, segments } = url;
  const name = segments[0] === 'users' ? segments[1] : segments.find((segment) => segment.startsWith('@'));
  const address = withoutAt(name ?? '').toLowerCase();
  return address === '' || address.includes('@') || host === site.host ? address : `${address}@${host}`;
}

function isLocal(account: unknown): boolean {
  const address = member(account, 'acct');
  if (typeof address !== 'string') throw new MalformedReply('an account has no address');
  return !address.includes('@');
}

function readLocalId(reply: Reply): Verdict<AccountId | null> {
  if (isGone(reply)) return answer(null);
  if (reply.status !== 200) return readError(reply);
  return answer(isLocal(reply.json) ? asId(member(reply.json, 'id')) : null);
}

function readProfile(reply: Reply): Verdict<Profile> {
  if (reply.status !== 200) return readError(reply);
  const { json } = reply;
  if (!isLocal(json) || member(json, 'suspended') === true) return unreadable('gone');
  if (member(json, 'hide_collections') === true) return unreadable('private');
  return answer({
    following: asCount(member(json, 'following_count')),
    followers: asCount(member(json, 'followers_count')),
  });
}

/** A 404 page that is not Mastodon's own JSON comes from a proxy in front of a server that is down. */
function isGone(reply: Reply): boolean {
  return reply.status === 410 || (reply.status === 404 && reply.json !== undefined);
}

function readError(reply: Reply): Verdict<never> {
  if (isGone(reply)) return unreadable('gone');
  if (reply.status === 401 || reply.status === 422) return { kind: 'refused', detail: describe(reply) };
  return usualVerdict(reply);
}
