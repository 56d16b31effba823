import type { AccountId, Draw } from '../../graph/lookup.js';
import type { ConfigOf } from '../config.js';
import { drawError, rangeFrame, SERVER_SAMPLE, sift } from '../frames/frames.js';
import {
  answer,
  type Call,
  describe,
  notFound,
  throttled,
  unreadable,
  usualVerdict,
  type Verdict,
} from '../http/call.js';
import { asArray, asCount, asCursor, asId, MalformedReply } from '../http/json.js';
import { encode, Site, withParam } from '../http/links.js';
import { isSuccess, type Reply } from '../http/reply.js';
import { Labeller, type Selection } from '../labels/labeller.js';
import { checkCustom } from './custom-check.js';
import type { ReplyRule } from './custom-config.js';
import { entriesOf, valueAt, valuesAt } from './fields.js';
import { profileUrl, withoutAt } from './handles.js';
import {
  bearer,
  type Members,
  type MembersQuery,
  oneByOne,
  type Page,
  type Platform,
  type PlatformFrame,
  paging,
  type Side,
} from './platform.js';

type Config = ConfigOf<'custom'>;

const PAGE_SIZE = 100;
const SIFTED_BATCH = 10;

/** A platform that is described wholly by its configuration. */
export function custom(config: Config): Platform {
  checkCustom(config);
  const { auth, token, resolve, replies = [] } = config;
  const site = new Site(config.url, auth?.query);
  const { by, param = '', next: nextField = '', total: totalField } = config.paging ?? {};
  const { last, more } = config.paging ?? {};
  const labeller = new Labeller(config, 'any');
  const members = labeller.key && config.profile ? membersBy(config.profile) : undefined;

  /** Entries that are bare ids hold no profile to label. */
  function select(entries: readonly unknown[], field: string): Selection {
    const { id } = entriesOf(field);
    if (id === '') return { ids: entries.map(asId) };
    return labeller.select(entries, (entry) => asId(valueAt(entry, id)));
  }

  function pathOf(side: Side, account: AccountId, next: string | null, size: number): string {
    if (next !== null && (by === 'link' || by === 'url')) return next;
    const path = fill(config[side] ?? '', { id: account, limit: `${size}` });
    return withParam(site.root + path, param, next);
  }

  function readPage(reply: Reply, _side: Side, asked: string | null): Verdict<Page> {
    const values = isSuccess(reply) ? valuesAt(reply.json, entriesOf(config.ids).entries) : undefined;
    // Errors about single accounts may stand beside a good list, which is kept.
    const rule = values?.length ? undefined : replies.find((rule) => matches(rule, reply));
    if (rule && rule.means !== 'empty') return verdictOf(rule, reply);
    if (!rule && !isSuccess(reply)) return readError(reply);
    const entries = rule ? [] : asArray(values, config.ids);
    const kept = select(entries, config.ids);
    const count = totalField === undefined ? null : asCount(valueAt(reply.json, totalField));
    return answer({
      ...kept,
      leftOut: entries.length - kept.ids.length,
      next: nextOf(reply, asked, entries.length, count),
      count,
    });
  }

  /** A server may cap pages below the size asked for, so a short page does not end a list. An empty one does. */
  function nextOf(reply: Reply, asked: string | null, length: number, count: number | null): string | null {
    if (by === undefined || (more !== undefined && isLastPage(reply, more))) return null;
    if (by === 'link') return site.nextPathOf(reply);
    if (by === 'page') return length === 0 ? null : `${Number(asked ?? 1) + 1}`;
    if (by === 'offset') {
      const offset = Number(asked ?? 0) + length;
      return length === 0 || (count !== null && offset >= count) ? null : `${offset}`;
    }
    const next = asCursor(valueAt(reply.json, nextField));
    const isEnd = next === null || (last !== undefined && next === `${last}`);
    if (isEnd && more !== undefined)
      throw new MalformedReply(`"${more}" says that there is more, and there is no cursor`);
    if (isEnd) return null;
    return by === 'url' ? site.nextPathOf(reply, next) : next;
  }

  function readId(reply: Reply, field: string): Verdict<AccountId | null> {
    const id = isSuccess(reply) ? valueAt(reply.json, field) : undefined;
    if (id !== undefined && id !== null) return answer(asId(id));
    const rule = replies.find((rule) => matches(rule, reply));
    if (rule && rule.means !== 'empty') return verdictOf(rule, reply);
    // A name that the platform's rules forbid gets a 400, however often it is tried.
    const isUnknown = (isSuccess(reply) || reply.status === 400) && reply.json !== undefined;
    return isUnknown ? answer(null) : readError(reply);
  }

  function membersBy({ path, at = '' }: NonNullable<Config['profile']>): MembersQuery {
    const callFor = (account: AccountId): Call<Members> => ({
      route: 'profile',
      path: site.root + fill(path, { id: account }),
      about: { account, probe: callFor },
      read(reply) {
        const rule = replies.find((rule) => matches(rule, reply));
        if (rule) return rule.means === 'empty' ? answer({ ids: [] }) : verdictOf(rule, reply);
        if (!isSuccess(reply) || reply.json === undefined) return readError(reply);
        const profile = valueAt(reply.json, at) ?? null;
        return answer(labeller.select(profile === null ? [] : [profile], () => account));
      },
    });
    return oneByOne(callFor);
  }

  function frameOf({ draws, pageSize = PAGE_SIZE }: Config): PlatformFrame | undefined {
    if (typeof draws !== 'object' || 'file' in draws) return undefined;
    if ('from' in draws) return rangeFrame(BigInt(draws.from), BigInt(draws.to), members);
    // Bare ids cost a request each to label.
    const sifter = entriesOf(draws.ids).id === '' ? members : undefined;
    const size = sifter ? Math.min(pageSize, SIFTED_BATCH) : pageSize;
    const read = (reply: Reply): Verdict<Draw> => {
      const values = isSuccess(reply) ? valuesAt(reply.json, entriesOf(draws.ids).entries) : undefined;
      const rule = values?.length ? undefined : replies.find((rule) => matches(rule, reply));
      if (rule && ['throttled', 'refused', 'failed'].includes(rule.means)) return verdictOf(rule, reply);
      if (!isSuccess(reply)) return drawError(reply);
      const entries = asArray(values, draws.ids);
      const places = draws.total === undefined ? null : asCount(valueAt(reply.json, draws.total));
      return answer({ ...select(entries, draws.ids), tried: entries.length, places });
    };
    return {
      description: SERVER_SAMPLE,
      perRequest: sifter ? size / (size + 1) : size,
      ...(sifter && { requests: size + 1 }),
      isFair: draws.fair,
      async draw(seed, ask) {
        const path = site.root + fill(draws.path, { seed: `${seed}`, limit: `${size}` });
        const drawn = await ask({ route: 'draw', path, read });
        return sifter ? sift(drawn.ids, drawn.places, sifter, ask) : drawn;
      },
    };
  }

  return {
    site,
    isDirected: config.neighbors === undefined,
    accounts: 'all accounts',
    variant: [
      config.neighbors,
      config.following,
      config.followers,
      config.ids,
      by,
      param,
      nextField,
      replies,
      ...(last === undefined && more === undefined ? [] : [last, more]),
    ],
    defaults: { pageSize: PAGE_SIZE, rateLimits: [{ requests: 1, perSeconds: 1 }] },
    headers: { ...lowerCased(config.headers ?? {}), ...authHeader(config) },
    secretQuery: auth?.query && token ? { name: auth.query, value: token } : undefined,
    page: paging(pathOf, readPage),
    labeller,
    labelsNeedProfile: entriesOf(config.ids).id === '',
    members,
    frame: frameOf(config),
    async resolve(typed, ask) {
      if (!resolve) return typed;
      const handle = profileUrl(typed)?.segments.at(-1) ?? typed;
      if (new RegExp(`^(?:${resolve.idPattern ?? '\\d+'})$`).test(handle)) return handle;
      const path = site.root + fill(resolve.path, { handle: withoutAt(handle) });
      return ask({ route: 'resolve', path, read: (reply) => readId(reply, resolve.id) });
    },
  };
}

/** Some servers leave a false flag out. */
function isLastPage(reply: Reply, more: string): boolean {
  return ['false', '0', 'null', 'undefined', ''].includes(String(valueAt(reply.json, more)));
}

function fill(template: string, values: Readonly<Record<string, string>>): string {
  return template.replace(/\{(\w+)\}/g, (_, name: string) => encode(values[name]));
}

function authHeader({ auth, token }: Config): Record<string, string> {
  if (auth?.query) return {};
  return auth?.header ? { [auth.header.toLowerCase()]: `${auth.prefix ?? ''}${token}` } : bearer(token);
}

function lowerCased(headers: Readonly<Record<string, string>>): Record<string, string> {
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
}

function matches({ status, field, equals, contains }: ReplyRule, reply: Reply): boolean {
  if (status !== undefined && status !== reply.status) return false;
  if (field === undefined) return true;
  return (valuesAt(reply.json, field) ?? []).some((value) => {
    if (value === undefined || value === null) return false;
    const text = typeof value === 'object' ? JSON.stringify(value) : String(value);
    const isEqual = equals === undefined || [equals].flat().some((wanted) => String(wanted) === text);
    return isEqual && text.includes(contains ?? '');
  });
}

function verdictOf({ means, field, waitSeconds }: ReplyRule, reply: Reply): Verdict<never> {
  const code = field && valueAt(reply.json, field);
  const detail = describe(reply) + (typeof code === 'number' ? `, ${field} ${code}` : '');
  if (means === 'throttled') return throttled(reply, waitSeconds === undefined ? null : waitSeconds * 1000);
  if (means === 'refused') return { kind: 'refused', detail };
  if (means !== 'gone' && means !== 'private') return { kind: 'failed', detail, wasSent: true };
  // A bare 401 or 403 is also what a bad token gets, and must not mark every account private.
  const isAmbiguous = field === undefined && (reply.status === 401 || reply.status === 403);
  return isAmbiguous ? { kind: 'denied', reason: means, detail } : unreadable(means);
}

function readError(reply: Reply): Verdict<never> {
  return reply.status === 404 || reply.status === 410 ? notFound(reply) : usualVerdict(reply);
}
