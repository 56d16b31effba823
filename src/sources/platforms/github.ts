import type { AccountId } from '../../graph/lookup.js';
import type { ConfigOf } from '../config.js';
import {
  answer,
  type Call,
  describe,
  throttled,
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
const LOGIN = /^[a-z0-9][\w-]{0,60}$/i;

/** Accounts are asked for by number, as GitHub's own paging links do, since a login can pass to a new owner. */
export function github(config: ConfigOf<'github'>): Platform {
  const site = new Site(config.url ?? 'https://api.github.com');
  const userPath = (account: AccountId): string => `${site.root}/user/${encode(account)}`;

  function readPage(reply: Reply, _side: Side, _next: string | null, size: number): Verdict<Page> {
    if (reply.status !== 200) return readError(reply);
    const entries = asArray(reply.json, '[]');
    const ids = entries.filter(isPerson).map((entry) => asId(member(entry, 'id')));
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
    edgeTest: followTest(userPath),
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

/** One request a pair. The account that is followed must be named by its login, which costs one more. */
function followTest(userPath: (account: AccountId) => string): EdgeTest {
  const loginOf = perAccount('user', userPath, (reply): Verdict<string | null> => {
    if (isGone(reply)) return answer(null);
    return reply.status === 200 ? answer(asId(member(reply.json, 'login'))) : readError(reply);
  });
  const follows = (from: AccountId, login: string, candidate: AccountId): Call<AccountId[]> => ({
    route: 'follows',
    path: `${userPath(from)}/following/${encode(login)}`,
    about: { account: from, probe: (other) => follows(other, login, candidate) },
    read: (reply) =>
      reply.status === 204 || isGone(reply) ? answer(isGone(reply) ? [] : [candidate]) : readError(reply),
  });
  return {
    batchSize: 1,
    requestsFor: (candidates, side) => (side === 'followers' ? candidates + 1 : 2 * candidates),
    against(account, side) {
      let ownLogin: string | null | undefined;
      return async ([candidate], ask) => {
        if (side === 'following') {
          const login = await ask(loginOf(candidate));
          return login === null ? [] : ask(follows(account, login, candidate));
        }
        ownLogin ??= await ask(loginOf(account));
        return ownLogin === null ? [] : ask(follows(candidate, ownLogin, candidate));
      };
    },
  };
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
