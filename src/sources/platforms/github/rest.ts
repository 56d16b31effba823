import type { AccountId } from '../../../graph/lookup.js';
import {
  type Ask,
  answer,
  type Call,
  instead,
  Unreadable,
  unreadable,
  type Verdict,
} from '../../http/call.js';
import { asArray, asId, MalformedReply, member } from '../../http/json.js';
import { encode, linkOf, type Site } from '../../http/links.js';
import type { Reply } from '../../http/reply.js';
import type { Labeller } from '../../labels/labeller.js';
import { profileUrl, withoutAt } from '../handles.js';
import { type EdgeTest, type Page, type Profile, paging, perAccount, type Side } from '../platform.js';
import { Recent } from '../recent.js';
import { isGone, readError } from './errors.js';
import { ENTRY_FIELDS, idOf, profileOf } from './user.js';

const LOGINS_REMEMBERED = 20_000;
const LOGIN = /^[a-z0-9][\w-]{0,60}$/i;

/** GitHub's REST API. Accounts are asked for by number where they can be, since a login can pass to a new owner. */
export class Rest {
  readonly logins = new Recent<string>(LOGINS_REMEMBERED);
  /** GitHub's own paging links lead to lists by number, but it does not promise that route. */
  private hasListsByNumber: boolean | undefined;

  /** Whether a list's entries have all the fields that the label rules read. */
  readonly labelsEntries: boolean;

  constructor(
    private readonly site: Site,
    private readonly labeller: Labeller,
  ) {
    this.labelsEntries = labeller.fields.every((field) => ENTRY_FIELDS.includes(field));
  }

  /** `next` is a link's path. A cursor that GraphQL left in a saved list makes that list start again. */
  page(side: Side, account: AccountId, next: string | null, size: number): Call<Page> {
    const byNumber = `${this.userPath(account)}/${side}?per_page=${size}`;
    const about = { account, probe: (other: AccountId) => this.page(side, other, null, 1) };
    const callOf = (path: string): Call<Page> => ({
      ...paging(
        () => path,
        (reply) => this.readPage(reply, size),
      )(side, account, next, size),
      about,
    });
    if (next !== null)
      return { ...callOf(next), known: next.startsWith('/') ? undefined : unreadable('broken') };
    const byLogin = this.user(account, (reply) => {
      if (reply.status !== 200) return readError(reply);
      const login = asId(member(reply.json, 'login'));
      this.hasListsByNumber ??= false;
      return instead(callOf(`${this.site.root}/users/${encode(login)}/${side}?per_page=${size}`));
    });
    if (this.hasListsByNumber === false) return byLogin;
    return {
      ...callOf(byNumber),
      read: (reply) => {
        if (reply.status === 200) this.hasListsByNumber = true;
        return isGone(reply) && !this.hasListsByNumber ? instead(byLogin) : this.readPage(reply, size);
      },
    };
  }

  profile(account: AccountId): Call<Profile> {
    return this.user(account, (reply) => {
      if (reply.status !== 200) return readError(reply);
      idOf(reply.json);
      return this.labeller.admits(reply.json) ? answer(profileOf(reply.json)) : unreadable('gone');
    });
  }

  /** The whole profile, or null when no person has this number. */
  person(account: AccountId): Call<unknown> {
    return this.user(account, (reply) => {
      if (isGone(reply)) return answer(null);
      if (reply.status !== 200) return readError(reply);
      idOf(reply.json);
      return answer(member(reply.json, 'type') === 'User' ? reply.json : null);
    });
  }

  /** The lowest number above this one that is in use, by an account of any kind. */
  firstAfter(number: number): Call<number | null> {
    return {
      route: 'numbers',
      path: `${this.site.root}/users?since=${number}&per_page=1`,
      read(reply) {
        if (reply.status !== 200) return readError(reply);
        const [first] = asArray(reply.json, '[]');
        const id = first === undefined ? null : Number(idOf(first));
        if (Number.isNaN(id)) throw new MalformedReply('an account has no number');
        return answer(id);
      },
    };
  }

  /** One request a pair, which must be named by their logins. */
  readonly followTest: EdgeTest = {
    batchSize: 1,
    requestsFor: (candidates) => candidates + 1,
    against: (account, side) => {
      let own: string | null = null;
      return async ([candidate], ask) => {
        own ??= await ask(this.user(account, readLogin));
        if (own === null) throw new Unreadable('gone');
        const other = this.logins.get(candidate) ?? (await ask(this.user(candidate, readLogin)));
        if (other === null) return [];
        const [from, to] = side === 'following' ? [own, other] : [other, own];
        return (await ask(this.follows(account, from, to))) ? [candidate] : [];
      };
    },
  };

  async resolve(typed: string, ask: Ask): Promise<AccountId | null> {
    const login = withoutAt(profileUrl(typed)?.segments[0] ?? typed).toLowerCase();
    const find = (path: string): Promise<AccountId | null> => ask({ route: 'resolve', path, read: readId });
    if (/^id:\d+$/.test(login)) return find(this.userPath(login.slice('id:'.length)));
    if (!LOGIN.test(login)) return null;
    const named = await find(`${this.site.root}/users/${login}`);
    return named ?? (/^\d+$/.test(typed) ? find(this.userPath(typed)) : null);
  }

  /** Gives the id of a list's entry, and keeps its login for the follow test. */
  noteEntry(entry: unknown): AccountId {
    const [account, login] = [idOf(entry), member(entry, 'login')];
    if (typeof login === 'string' && LOGIN.test(login)) this.logins.set(account, login);
    return account;
  }

  private readPage(reply: Reply, size: number): Verdict<Page> {
    if (reply.status !== 200) return readError(reply);
    const entries = asArray(reply.json, '[]');
    // GraphQL has given way for this account, and these entries do not show who is in the group.
    if (this.labeller.group && !this.labelsEntries) return unreadable('broken');
    const { ids, labels } = this.labeller.select(entries.filter(isPerson), (it) => this.noteEntry(it));
    const lastPage = /[?&]page=(\d+)/.exec(linkOf(reply, 'last') ?? '')?.[1];
    const count = lastPage === undefined ? null : Number(lastPage) * size;
    return answer({
      ids,
      labels: this.labelsEntries ? labels : undefined,
      next: this.site.nextPathOf(reply),
      leftOut: entries.length - ids.length,
      count,
    });
  }

  /** Its "no" is a 404 that may have no body at all. */
  private follows(account: AccountId, from: string, to: string): Call<boolean> {
    return {
      route: 'follows',
      path: `${this.site.root}/users/${encode(from)}/following/${encode(to)}`,
      about: { account, probe: () => this.follows(account, to, to) },
      read(reply) {
        const isNo = isGone(reply) || (reply.status === 404 && reply.isEmpty);
        return reply.status === 204 || isNo ? answer(!isNo) : readError(reply);
      },
    };
  }

  private user<T>(account: AccountId, read: (reply: Reply) => Verdict<T>): Call<T> {
    return perAccount('user', (id) => this.userPath(id), read)(account);
  }

  private userPath(account: AccountId): string {
    return `${this.site.root}/user/${encode(account)}`;
  }
}

function isPerson(account: unknown): boolean {
  return member(account, 'type') !== 'Organization';
}

function readLogin(reply: Reply): Verdict<string | null> {
  if (isGone(reply)) return answer(null);
  return reply.status === 200 ? answer(asId(member(reply.json, 'login'))) : readError(reply);
}

function readId(reply: Reply): Verdict<AccountId | null> {
  if (isGone(reply)) return answer(null);
  if (reply.status !== 200) return readError(reply);
  return answer(isPerson(reply.json) ? asId(member(reply.json, 'id')) : null);
}
