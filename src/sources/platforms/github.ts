import type { AccountId } from '../../graph/lookup.js';
import type { ConfigOf } from '../config.js';
import {
  answer,
  type Call,
  describe,
  throttled,
  Unreadable,
  unreadable,
  usualVerdict,
  type Verdict,
} from '../http/call.js';
import { asArray, asCount, asId, member } from '../http/json.js';
import { encode, linkOf, Site } from '../http/links.js';
import { readQuota, readRetryAfter } from '../http/quota-headers.js';
import type { Reply } from '../http/reply.js';
import { profileUrl, withoutAt } from './handles.js';
import {
  bearer,
  type EdgeTest,
  type Page,
  type Platform,
  type Profile,
  paging,
  perAccount,
  type Side,
} from './platform.js';

/** GitHub asks for at least a minute's wait after a secondary limit that names none. */
const SECONDARY_WAIT_MS = 60_000;
const LOGINS_REMEMBERED = 20_000;
const LOGIN = /^[a-z0-9][\w-]{0,60}$/i;

/** Accounts are asked for by number, as GitHub's own paging links do, since a login can pass to a new owner. */
export function github(config: ConfigOf<'github'>): Platform {
  const site = new Site(config.url ?? 'https://api.github.com');
  const userPath = (account: AccountId): string => `${site.root}/user/${encode(account)}`;
  const logins = new RecentLogins();

  function readPage(reply: Reply, _side: Side, _next: string | null, size: number): Verdict<Page> {
    if (reply.status !== 200) return readError(reply);
    const entries = asArray(reply.json, '[]');
    const people = entries.filter(isPerson);
    const ids = people.map((person) => asId(member(person, 'id')));
    for (const [i, person] of people.entries()) logins.add(ids[i], member(person, 'login'));
    const lastPage = /[?&]page=(\d+)/.exec(linkOf(reply, 'last') ?? '')?.[1];
    const count = lastPage === undefined ? null : Number(lastPage) * size;
    return answer({ ids, next: site.nextPathOf(reply), leftOut: entries.length - ids.length, count });
  }

  return {
    site,
    isDirected: true,
    accounts: 'personal GitHub accounts, without organisations',
    defaults: {
      pageSize: 100,
      rateLimits: [
        { requests: 2, perSeconds: 1 },
        { requests: config.token ? 4900 : 58, perSeconds: 3600 },
      ],
    },
    headers: { accept: 'application/vnd.github+json', ...bearer(config.token) },
    hidesAsEmpty: 'without-counts',
    page: paging(
      (side, account, next, size) => next ?? `${userPath(account)}/${side}?per_page=${size}`,
      readPage,
    ),
    profile: perAccount('user', userPath, readProfile),
    edgeTest: followTest(site, userPath, logins),
    async resolve(typed, ask) {
      const login = withoutAt(profileUrl(typed)?.segments[0] ?? typed).toLowerCase();
      const find = (path: string): Promise<AccountId | null> => ask({ route: 'resolve', path, read: readId });
      if (/^id:\d+$/.test(login)) return find(userPath(login.slice('id:'.length)));
      if (!LOGIN.test(login)) return null;
      return (
        (await find(`${site.root}/users/${login}`)) ?? (/^\d+$/.test(typed) ? find(userPath(typed)) : null)
      );
    },
  };
}

/** One request a pair, which must be named by their logins. */
function followTest(site: Site, userPath: (account: AccountId) => string, logins: RecentLogins): EdgeTest {
  const askLogin = perAccount('user', userPath, (reply): Verdict<string | null> => {
    if (isGone(reply)) return answer(null);
    return reply.status === 200 ? answer(asId(member(reply.json, 'login'))) : readError(reply);
  });
  const follows = (account: AccountId, from: string, to: string): Call<boolean> => ({
    route: 'follows',
    path: `${site.root}/users/${encode(from)}/following/${encode(to)}`,
    about: { account, probe: () => follows(account, to, to) },
    read: (reply) =>
      reply.status === 204 || isGone(reply) ? answer(reply.status === 204) : readError(reply),
  });
  return {
    batchSize: 1,
    requestsFor: (candidates) => candidates + 1,
    against(account, side) {
      let own: string | null = null;
      return async ([candidate], ask) => {
        own ??= await ask(askLogin(account));
        if (own === null) throw new Unreadable('gone');
        const other = logins.get(candidate) ?? (await ask(askLogin(candidate)));
        if (other === null) return [];
        const call = side === 'following' ? follows(account, own, other) : follows(account, other, own);
        return (await ask(call)) ? [candidate] : [];
      };
    },
  };
}

/** The logins on the latest pages. They stay in memory, and only until newer pages push them out. */
class RecentLogins {
  private newer = new Map<AccountId, string>();
  private older = new Map<AccountId, string>();

  get(account: AccountId): string | undefined {
    return this.newer.get(account) ?? this.older.get(account);
  }

  add(account: AccountId, login: unknown): void {
    if (this.newer.size >= LOGINS_REMEMBERED) [this.older, this.newer] = [this.newer, new Map()];
    if (typeof login === 'string' && LOGIN.test(login)) this.newer.set(account, login);
  }
}

function isPerson(account: unknown): boolean {
  return member(account, 'type') !== 'Organization';
}

function readId(reply: Reply): Verdict<AccountId | null> {
  if (isGone(reply)) return answer(null);
  if (reply.status !== 200) return readError(reply);
  return answer(isPerson(reply.json) ? asId(member(reply.json, 'id')) : null);
}

function readProfile(reply: Reply): Verdict<Profile> {
  if (reply.status !== 200) return readError(reply);
  asId(member(reply.json, 'id'));
  return answer({
    following: asCount(member(reply.json, 'following')),
    followers: asCount(member(reply.json, 'followers')),
  });
}

function isGone(reply: Reply): boolean {
  return reply.status === 404 && reply.json !== undefined;
}

/** Every reply names the hourly reset, but it is the time to wait for only when that quota is spent. */
function readError(reply: Reply): Verdict<never> {
  const { status, headers } = reply;
  if (isGone(reply)) return unreadable('gone');
  if (status === 401) return { kind: 'refused', detail: describe(reply) };
  if (status !== 403 && status !== 429) return usualVerdict(reply);
  if (readRetryAfter(headers) !== null || readQuota(headers)?.remaining === 0) return throttled(reply);
  const isSecondary =
    status === 429 || /limit|abuse|too many|too quickly|slow down|wait/i.test(describe(reply));
  return isSecondary
    ? { kind: 'throttled', waitMs: null, backoffMs: SECONDARY_WAIT_MS }
    : usualVerdict(reply);
}
