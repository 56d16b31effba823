import { type AccountId, IN, OUT } from '../../../graph/lookup.js';
import type { ConfigOf } from '../../config.js';
import { answer, unreadable, type Verdict } from '../../http/call.js';
import { asArray, asCount, asCursor, asId, member } from '../../http/json.js';
import { encode, Site, withParam } from '../../http/links.js';
import type { Reply } from '../../http/reply.js';
import { Labeller, type ProfileFields } from '../../labels/labeller.js';
import type { SessionStore } from '../../source.js';
import { valueAt } from '../fields.js';
import { profileUrl, withoutAt } from '../handles.js';
import {
  bearer,
  countsOf,
  isShort,
  type MembersQuery,
  nullIfUnreadable,
  type Page,
  type Platform,
  type Profile,
  paging,
  perAccount,
  perBatch,
  type Side,
  withUnread,
} from '../platform.js';
import { directoryFrame } from './directory.js';
import { readError } from './errors.js';
import { linksQuery } from './links.js';
import { SavedTokens } from './saved-tokens.js';
import { BlueskySession } from './session.js';

const APP_VIEW = 'https://public.api.bsky.app';
const ENTRYWAY = 'https://bsky.social';
const DIRECTORY = 'https://plc.directory';
const OPT_OUT_LABEL = '!no-unauthenticated';
const PROFILES_A_REQUEST = 25;
const DID = /^did:[a-z]+:[\w.:%-]*[\w.-]$/;
const HANDLE = /^([a-z0-9]([a-z0-9-]*[a-z0-9])?\.)+[a-z]([a-z0-9-]*[a-z0-9])?$/;

/** A text that has been emptied is as missing as one that was never filled in. */
const text = (name: string) => ({ kind: 'text', read: (it: unknown) => member(it, name) || null }) as const;

/** Those that every entry of a list has. */
const FIELDS: ProfileFields = {
  handle: text('handle'),
  displayName: text('displayName'),
  description: text('description'),
  createdAt: { kind: 'date' },
  labels: { kind: 'text', read: moderationLabelsOf },
  hasAvatar: { kind: 'flag', read: (it) => member(it, 'avatar') !== undefined },
  isVerified: { kind: 'flag', read: (it) => valueAt(it, 'verification.verifiedStatus') === 'valid' },
};

export function bluesky(config: ConfigOf<'bluesky'>, sessions?: SessionStore): Platform {
  const { login, honorOptOut = true } = config;
  const site = new Site(config.url ?? (login ? ENTRYWAY : APP_VIEW));
  const xrpc = `${site.root.replace(/\/xrpc$/, '')}/xrpc`;
  const labeller = new Labeller(config, FIELDS);
  const links = linksQuery(xrpc);
  const directory = directoryOf(config, site);
  const hasOptedOut = (actor: unknown): boolean =>
    honorOptOut && moderationLabelsOf(actor).includes(OPT_OUT_LABEL);
  const isMember = (actor: unknown): boolean =>
    actor !== undefined && !hasOptedOut(actor) && labeller.admits(actor);

  function readPage(reply: Reply, side: Side, _next: string | null, size: number): Verdict<Page> {
    if (reply.status !== 200) return readError(reply);
    const key = side === 'following' ? 'follows' : 'followers';
    const actors = asArray(member(reply.json, key), key);
    const subject = member(reply.json, 'subject');
    if (hasOptedOut(subject)) return unreadable('opted-out');
    if (subject && !labeller.admits(subject)) return unreadable('gone');
    const own = subject ? [subject] : [];
    const { ids: all, labels } = labeller.select([...own, ...actors.filter((it) => !hasOptedOut(it))], didOf);
    const ids = all.slice(own.length);
    const next = asCursor(member(reply.json, 'cursor'));
    // Servers from before August 2026 give a cursor on every page that has entries.
    return answer({
      ids,
      labels,
      next,
      leftOut: actors.length - ids.length,
      mayBeLast: isShort(actors, size),
    });
  }

  /** In the order of the DIDs, with undefined for one that is no active account. */
  const profiles = perBatch(
    'profiles',
    (dids) => `${xrpc}/app.bsky.actor.getProfiles?${dids.map((did) => `actors=${encode(did)}`).join('&')}`,
    (reply, dids) => {
      if (reply.status !== 200) return readError(reply);
      const found = asArray(member(reply.json, 'profiles'), 'profiles');
      return answer(dids.map((did) => found.find((actor) => member(actor, 'did') === did)));
    },
  );

  const members: MembersQuery = {
    perRequest: PROFILES_A_REQUEST,
    async among(ids, ask) {
      // The server refuses a whole request for one id that is no DID.
      const dids = ids.filter((id) => DID.test(id));
      if (dids.length === 0) return { ids: [], counts: [] };
      const found = (await ask(profiles(dids)).catch(nullIfUnreadable))?.filter(isMember);
      if (!found) return withUnread({ ids: [] }, dids);
      return { ...labeller.select(found, didOf), counts: found.map((it) => countsOf(profileOf(it))) };
    },
  };

  return {
    site,
    isDirected: true,
    accounts: `active Bluesky accounts${honorOptOut ? ' that have not opted out of logged-out display' : ''}`,
    // A viewer's own blocks thin the lists.
    variant: [honorOptOut, login?.identifier],
    defaults: { pageSize: 100, rateLimits: [{ requests: 2500, perSeconds: 300 }] },
    headers: bearer(config.token),
    session:
      login &&
      new BlueskySession(xrpc, login, {
        saved: sessions && new SavedTokens(sessions, site.url, login),
        isHostAssumed: config.url === undefined,
      }),
    nobody: `did:plc:${'2'.repeat(24)}`,
    labeller,
    members,
    links,
    frame: directory && directoryFrame(directory, members),
    directory:
      directory && directory.origin !== site.origin
        ? {
            site: directory,
            rateLimits: [config.directoryRateLimit ?? { requests: 450, perSeconds: 300 }].flat(),
          }
        : undefined,
    page: paging((side, account, next, size) => {
      const method = side === 'following' ? 'getFollows' : 'getFollowers';
      // A celebrity's outline relies on the order.
      const query = `actor=${encode(account)}&limit=${size}&sort=latest`;
      return withParam(`${xrpc}/app.bsky.graph.${method}?${query}`, 'cursor', next);
    }, readPage),
    profile: perAccount(
      'profile',
      (did) => `${xrpc}/app.bsky.actor.getProfile?actor=${encode(did)}`,
      (reply) => {
        if (reply.status !== 200) return readError(reply);
        didOf(reply.json);
        return labeller.admits(reply.json) ? answer(profileOf(reply.json)) : unreadable('gone');
      },
    ),
    edgeTest: {
      batchSize: links.perRequest,
      requestsFor: (candidates) => Math.ceil(candidates / links.perRequest),
      against: (account, side) => async (batch, ask) => {
        const directions = await links.between(account, batch, ask);
        return batch.filter((_, i) => directions[i] & (side === 'following' ? OUT : IN));
      },
    },
    counts: {
      perRequest: PROFILES_A_REQUEST,
      of: async (accounts, ask) =>
        (await ask(profiles(accounts))).map((it) => (isMember(it) ? countsOf(profileOf(it)) : null)),
    },
    async resolve(typed, ask) {
      const name = DID.test(typed) ? typed : actorOf(typed);
      if (DID.test(name)) return name;
      const handle = name.toLowerCase();
      if (handle.length > 253 || !HANDLE.test(handle)) return null;
      const path = `${xrpc}/com.atproto.identity.resolveHandle?handle=${handle}`;
      return ask({ route: 'resolve', path, read: readDid });
    },
  };
}

/** Where accounts are drawn from. Bluesky's own directory is contacted unasked only by a source on Bluesky's own hosts. */
function directoryOf({ draws, directory }: ConfigOf<'bluesky'>, site: Site): Site | undefined {
  if (draws !== undefined && draws !== true) return undefined;
  if (directory) return new Site(directory);
  if ([APP_VIEW, ENTRYWAY].includes(site.origin)) return new Site(DIRECTORY);
  return draws && site;
}

function actorOf(typed: string): string {
  if (typed.startsWith('at://')) return typed.split('/')[2];
  const segments = profileUrl(typed)?.segments;
  return withoutAt(segments?.[0] === 'profile' ? (segments[1] ?? '') : typed);
}

function didOf(actor: unknown): AccountId {
  return asId(member(actor, 'did'));
}

/** Those that the account has given itself, and those of the moderation services. */
function moderationLabelsOf(actor: unknown): unknown[] {
  const labels = member(actor, 'labels');
  return Array.isArray(labels)
    ? labels.filter((it) => !member(it, 'neg')).map((it) => member(it, 'val'))
    : [];
}

function readDid(reply: Reply): Verdict<AccountId | null> {
  if (reply.status === 200) return answer(didOf(reply.json));
  const isUnknown = ['InvalidRequest', 'HandleNotFound'].includes(member(reply.json, 'error') as string);
  return reply.status === 400 && isUnknown ? answer(null) : readError(reply);
}

function profileOf(actor: unknown): Profile {
  return {
    following: asCount(member(actor, 'followsCount')),
    followers: asCount(member(actor, 'followersCount')),
  };
}
