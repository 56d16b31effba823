import type { AccountId } from '../../../graph/lookup.js';
import type { ConfigOf } from '../../config.js';
import {
  type Ask,
  answer,
  type Call,
  describe,
  isThrottle,
  unreadable,
  usualVerdict,
  type Verdict,
} from '../../http/call.js';
import { asArray, asId, member } from '../../http/json.js';
import { encode, Site } from '../../http/links.js';
import type { Reply } from '../../http/reply.js';
import { Labeller } from '../../labels/labeller.js';
import { profileUrl, withoutAt } from '../handles.js';
import {
  bearer,
  countsOf,
  isShort,
  type Members,
  type Page,
  type Platform,
  type Profile,
  paging,
  perAccount,
  perBatch,
} from '../platform.js';
import { Recent } from '../recent.js';
import { FIELDS, isId, isLocal, isOfPleroma, isOfRelative, profileOf } from './account.js';
import { DIRECTORY_PAGE_SIZE, type DirectoryPage, directoryFrame } from './directory.js';

const PROFILES_REMEMBERED = 100_000;
const ACCOUNTS_A_REQUEST = 40;
const PLEROMA_PAGE_SIZE = 40;

/**
 * A server knows only the follows that have a local end, so its lists for remote accounts are partial. Its
 * local accounts alone make an exact induced subgraph.
 */
export function mastodon(config: ConfigOf<'mastodon'>): Platform {
  const site = new Site(config.url);
  const api = `${site.root.replace(/\/api\/v1$/, '')}/api/v1`;
  const accounts = `${api}/accounts`;
  const labeller = new Labeller(config, FIELDS);
  const readAccounts = accountsQuery(accounts);
  // Every entry of a list is a whole profile.
  const profiles = new Recent<Profile>(PROFILES_REMEMBERED);

  const askPage = paging(
    (side, account, next, size) => next ?? `${accounts}/${encode(account)}/${side}?limit=${size}`,
    (reply, _side, _next, size): Verdict<Page> => {
      if (reply.status !== 200) return readError(reply);
      const entries = asArray(reply.json, '[]');
      const locals = entries.filter(isLocal);
      for (const entry of locals) profiles.set(idOf(entry), profileOf(entry));
      const kept = labeller.select(locals, idOf);
      const page = { ...kept, next: site.nextPathOf(reply), leftOut: entries.length - kept.ids.length };
      return answer({ ...page, ...habitsOf(entries, size) });
    },
  );
  const askProfile = perAccount('profile', (account) => `${accounts}/${encode(account)}`, readProfile);

  function membersOf(locals: readonly unknown[]): Members {
    for (const entry of locals) profiles.set(idOf(entry), profileOf(entry));
    const present = locals.filter((entry) => profileOf(entry).unreadable !== 'gone');
    const kept = labeller.select(present, idOf);
    return { ...kept, counts: kept.ids.map((id) => countsOf(profiles.get(id))) };
  }

  const askDirectory = (offset: number): Call<DirectoryPage> => ({
    route: 'directory',
    path: `${api}/directory?local=true&order=new&limit=${DIRECTORY_PAGE_SIZE}&offset=${offset}`,
    read(reply) {
      // An administrator can turn the directory off or keep it for members, and not every relative has one.
      const isClosed =
        reply.status === 501 || (reply.status >= 400 && reply.status < 500 && !isThrottle(reply));
      if (reply.status !== 200 && !isClosed) return usualVerdict(reply);
      const entries = isClosed ? [] : asArray(reply.json, '[]');
      return answer({ ...membersOf(entries.filter(isLocal)), entries: entries.length });
    },
  });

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
    hasRemoteAccounts: true,
    hidesAsEmpty: 'with-counts',
    remembersProfiles: true,
    memories: [profiles],
    page(side, account, next, size) {
      const call = askPage(side, account, next, size);
      const reason = profiles.get(account)?.unreadable;
      if (reason) return { ...call, known: unreadable(reason) };
      if (next === null) return call;
      // Mastodon alone has a quota of later pages.
      if (!isOfRelative(account)) return { ...call, quota: 'later-pages' };
      return { ...call, isFreeOfPageLimits: config.rateLimit === undefined };
    },
    profile(account) {
      const profile = profiles.get(account);
      return { ...askProfile(account), known: profile && answer(profile) };
    },
    counts: {
      perRequest: ACCOUNTS_A_REQUEST,
      async of(ids, ask) {
        const found = new Map(ids.map((id) => [id, profiles.get(id)]));
        const unknown = ids.filter((id) => !found.get(id));
        for (const entry of await readAccounts(unknown, ask)) found.set(idOf(entry), profileOf(entry));
        return ids.map((id) => countsOf(found.get(id)));
      },
    },
    members: {
      perRequest: ACCOUNTS_A_REQUEST,
      async among(ids, ask) {
        const found = new Map(
          (await readAccounts([...new Set(ids)], ask)).map((entry) => [idOf(entry), entry]),
        );
        return membersOf(ids.flatMap((id) => found.get(id) ?? []));
      },
    },
    labeller,
    frame: config.draws === false ? undefined : directoryFrame(askDirectory),
    async resolve(typed, ask) {
      const address = addressOf(typed, site);
      const find = (path: string): Promise<AccountId | null> =>
        ask({ route: 'resolve', path, read: readLocalId });
      if (address === '') return null;
      const named = await find(`${accounts}/lookup?acct=${encode(address)}`);
      return named ?? (isId(typed) ? find(`${accounts}/${typed}`) : null);
    },
  };
}

/**
 * The relatives link onward from every page that has entries. Pleroma and Akkoma filter a list before they cut
 * it, so their short page is the last. GoToSocial filters afterwards, so its short page may not be.
 */
function habitsOf(entries: readonly unknown[], size: number): Partial<Page> {
  if (entries.length === 0) return {};
  if (isOfPleroma(entries[0])) {
    const served = Math.min(size, PLEROMA_PAGE_SIZE);
    return entries.length < served ? { next: null } : { size: entries.length };
  }
  return isOfRelative(idOf(entries[0])) ? { mayBeLast: isShort(entries, size) } : {};
}

/**
 * Reads the accounts that some ids name, and leaves out those that are gone. Servers before 4.3, and most relatives,
 * take one id at a time. They say so with a 404.
 */
function accountsQuery(
  accounts: string,
): (ids: readonly AccountId[], ask: Ask) => Promise<readonly unknown[]> {
  let takesSeveral = true;
  const several = perBatch(
    'profiles',
    (ids) => `${accounts}?${ids.map((id) => `id[]=${encode(id)}`).join('&')}`,
    (reply): Verdict<readonly unknown[] | null> => {
      // A page that is not the server's own may be a proxy's, and then passes.
      if (reply.status === 405 || isGone(reply)) takesSeveral = false;
      if (reply.status === 405 || reply.status === 404) return answer(null);
      if (reply.status !== 200) return readError(reply);
      return answer(asArray(reply.json, '[]').filter(isLocal));
    },
  );
  const one = perAccount(
    'profile',
    (id) => `${accounts}/${encode(id)}`,
    (reply): Verdict<readonly unknown[]> => {
      if (isGone(reply)) return answer([]);
      return reply.status === 200 ? answer([reply.json].filter(isLocal)) : readError(reply);
    },
  );
  return async (ids, ask) => {
    const entries = takesSeveral && ids.length > 0 ? await ask(several(ids)) : null;
    const singles: unknown[] = [];
    for (const id of entries ? [] : ids) singles.push(...(await ask(one(id))));
    return entries ?? singles;
  };
}

function idOf(account: unknown): AccountId {
  return asId(member(account, 'id'));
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

function readLocalId(reply: Reply): Verdict<AccountId | null> {
  if (isGone(reply)) return answer(null);
  if (reply.status !== 200) return readError(reply);
  return answer(isLocal(reply.json) ? idOf(reply.json) : null);
}

function readProfile(reply: Reply): Verdict<Profile> {
  if (isGone(reply)) return answer({ following: null, followers: null, unreadable: 'gone' });
  return reply.status === 200 ? answer(profileOf(reply.json)) : readError(reply);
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
