import type { AccountId, Counts } from '../../../graph/lookup.js';
import { type Ask, answer, type Call, describe, instead, unreadable, type Verdict } from '../../http/call.js';
import { asArray, asCursor, MalformedReply, member } from '../../http/json.js';
import type { Site } from '../../http/links.js';
import type { Labeller } from '../../labels/labeller.js';
import { countsOf, nullIfHidden, type Page, type Profile, type Side } from '../platform.js';
import { Recent } from '../recent.js';
import { describeError, isMissing, typeOf } from './batching.js';
import type { Rest } from './rest.js';
import { ENTRY_FIELDS, profileOf } from './user.js';

const PROFILES_REMEMBERED = 10_000;
/** Each is asked for within moments, or never. */
const PAGES_REMEMBERED = 500;
const COUNT_FIELDS = 'following{totalCount} followers{totalCount}';

/** The fields to ask of a user, how many connections they have, and how to read them. */
interface Question<T> {
  readonly fields: string;
  readonly weight: number;
  readonly isLaterPage?: boolean;
  read(user: unknown): Verdict<T>;
  /** The same question, put to REST. */
  byRest(): Call<T>;
  /** For a question that often finds no user, so that asking REST about each would be dear. */
  readonly ifAbsent?: Verdict<T>;
}

/** Lists and counts through GraphQL, where the calls of many lookups share a query. */
export class GraphQL {
  private readonly path: string;
  private readonly profiles = new Recent<Profile>(PROFILES_REMEMBERED);
  /** An account's first page of follows brings its first page of followers along. */
  private readonly followers = new Recent<{ size: number; page: Page }>(PAGES_REMEMBERED);
  readonly memories = [this.profiles, this.followers];
  /** Undefined until the server has shown it. */
  private isOffered: boolean | undefined;
  /** Whether the server has found any account by the global id that `globalIdOf` gave it. */
  private knowsGlobalIds = false;
  /** What is asked of every user: no more of a profile than the label rules read. */
  private readonly userFields: string;

  constructor(
    site: Site,
    private readonly rest: Rest,
    private readonly labeller: Labeller,
  ) {
    this.userFields = [...new Set([...ENTRY_FIELDS, ...labeller.fields])].join(' ');
    this.path = `${site.root.replace(/\/v3$/, '')}/graphql`;
  }

  page(side: Side, account: AccountId, next: string | null, size: number): Call<Page> {
    const byRest = (): Call<Page> => this.rest.page(side, account, next, size);
    if (next?.startsWith('/')) return byRest();
    const after = next === null ? '' : `,after:${JSON.stringify(next)}`;
    const sides = side === 'following' && next === null ? ['following', 'followers'] : [side];
    const pageFields = `totalCount pageInfo{hasNextPage endCursor} nodes{${this.userFields}}`;
    const call = this.callFor(account, (other) => this.page(side, other, null, 1), {
      fields: sides.map((name) => `${name}(first:${size}${after}){${pageFields}}`).join(' '),
      weight: sides.length,
      isLaterPage: next !== null,
      byRest,
      read: (user) => {
        if (!this.labeller.admits(user)) return unreadable('gone');
        const [page, followers] = sides.map((name) => this.readPage(user, member(user, name)));
        if (followers) {
          this.followers.set(account, { size, page: followers });
          this.profiles.set(account, profileOf(user));
        }
        return answer(page);
      },
    });
    const kept = side === 'followers' && next === null ? this.followers.take(account) : undefined;
    return {
      ...call,
      known: kept?.size === size ? answer(kept.page) : call.known,
    };
  }

  profile(account: AccountId): Call<Profile> {
    const call = this.callFor(account, (other) => this.profile(other), {
      fields: COUNT_FIELDS,
      weight: 2,
      read: (user) => (this.labeller.admits(user) ? answer(profileOf(user)) : unreadable('gone')),
      byRest: () => this.rest.profile(account),
    });
    const profile = this.profiles.get(account);
    return { ...call, known: profile && answer(profile) };
  }

  counts(accounts: readonly AccountId[], ask: Ask): Promise<(Counts | null)[]> {
    return Promise.all(accounts.map((account) => ask(this.profile(account)).then(countsOf, nullIfHidden)));
  }

  /** The user, or null when no person has this number. */
  person(account: AccountId): Call<unknown> {
    return this.callFor(account, (other) => this.person(other), {
      fields: COUNT_FIELDS,
      weight: 2,
      read: answer,
      byRest: () => this.rest.person(account),
      ifAbsent: answer(null),
    });
  }

  /** GitHub calls its global ids opaque, so REST has the last word on an account that is not found by one. */
  private callFor<T>(
    account: AccountId,
    probe: (account: AccountId) => Call<unknown>,
    { fields, weight, isLaterPage, read, byRest, ifAbsent }: Question<T>,
  ): Call<T> {
    const id = globalIdOf(account);
    if (id === undefined || this.isOffered === false) return byRest();
    return {
      route: 'graphql',
      quota: 'graphql',
      isLaterPage,
      path: this.path,
      part: { text: `node(id:"${id}"){...on User{${this.userFields} ${fields}}}`, weight },
      about: { account, probe },
      read: (reply): Verdict<T> => {
        if (isMissing(reply)) {
          // A page that is not the server's own may be a proxy's, and then passes.
          if (reply.status !== 200 && reply.json !== undefined) this.isOffered ??= false;
          const isPassing = this.isOffered ?? isLaterPage;
          return isPassing ? { kind: 'failed', detail: describe(reply), wasSent: true } : instead(byRest());
        }
        this.isOffered = true;
        const errors = asArray(member(reply.json, 'errors'), 'errors');
        const error = errors.find((error) => !['NOT_FOUND', 'FORBIDDEN'].includes(typeOf(error)));
        if (typeOf(error) === 'INVALID_CURSOR_ARGUMENTS') return unreadable('broken');
        if (error) return { kind: 'failed', detail: describeError(reply, error), wasSent: true };
        const user = member(reply.json, 'data');
        const isWhole = errors.every((error) => typeOf(error) === 'NOT_FOUND');
        const number = member(user, 'databaseId');
        if (isWhole && `${number}` === account) {
          this.knowsGlobalIds = true;
          return read(user);
        }
        const isAbsent = isWhole && number === undefined && this.knowsGlobalIds;
        return (isAbsent && ifAbsent) || instead(byRest());
      },
    };
  }

  /** The labels are those of the entries, and of the user whose list it is. */
  private readPage(user: unknown, connection: unknown): Page {
    const entries = asArray(member(connection, 'nodes'), 'nodes');
    const users = [user, ...entries.filter((entry) => entry !== null)];
    const { ids: all, labels } = this.labeller.select(users, (it) => this.rest.noteEntry(it));
    const ids = all.slice(1);
    const pageInfo = member(connection, 'pageInfo');
    const isLast = member(pageInfo, 'hasNextPage') === false;
    const next = isLast ? null : asCursor(member(pageInfo, 'endCursor'));
    if (next === null && !isLast) throw new MalformedReply('a page has no cursor');
    return { ids, labels, next, leftOut: entries.length - ids.length };
  }
}

/** `U_` and, in base64, the MessagePack of 0 and the account's number. */
export function globalIdOf(account: AccountId): string | undefined {
  const number = /^\d+$/.test(account) ? Number(account) : Infinity;
  if (number >= 2 ** 32) return undefined;
  const [length, marker] = number < 2 ** 8 ? [1, 0xcc] : number < 2 ** 16 ? [2, 0xcd] : [4, 0xce];
  const digits = Buffer.alloc(length);
  digits.writeUIntBE(number, 0, length);
  const head = Buffer.from(number < 2 ** 7 ? [0x92, 0] : [0x92, 0, marker]);
  return `U_${Buffer.concat([head, digits]).toString('base64url')}`;
}
