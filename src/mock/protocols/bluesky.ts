import type { Network } from '../network.js';
import type { MockOptions } from '../options.js';
import { sessions } from './bluesky-sessions.js';
import {
  BROKEN,
  cursorAt,
  type MockReply,
  Names,
  offsetOf,
  type Protocol,
  secondsUntil,
  sizeOf,
} from './protocol.js';

const DID_PREFIX = 'did:plc:';
const DIGITS = 'abcdefghij';
const THREE_DIGITS = Array.from({ length: 1000 }, (_, number) =>
  `${number}`.padStart(3, '0').replace(/\d/g, (digit) => DIGITS[Number(digit)]),
);
const DID_START = DID_PREFIX + DIGITS[0].repeat(15);
const FIRST_SIGN_UP_MS = Date.UTC(2023, 0);
const SIGN_UPS_LAST_MS = Date.UTC(2026, 0) - FIRST_SIGN_UP_MS;
const LISTS = `at://${DID_START}aaaaaaaaa/app.bsky.graph.list`;

/** Private accounts carry the label that opts out of logged-out display, and extras are deactivated. */
export function bluesky(network: Network, options: MockOptions): Protocol {
  const { pageSize = 100, blockRate = 0, variant, login } = options;
  const isBlocked = (a: number, b: number): boolean => a !== b && network.drawForPair(a, b) < blockRate;
  const isActive = (node: number): boolean => !['extra', 'suspended'].includes(network.standing(node));
  const names = new Names(network);
  const handleOf = (node: number): string => `${names.of(node)}.test`;

  function find(actor: string | null): number | undefined {
    if (!actor?.startsWith(DID_PREFIX))
      return /\.test$/i.test(actor ?? '') ? names.find(actor?.slice(0, -5) ?? '') : undefined;
    const node = Number(
      actor.slice(DID_PREFIX.length).replace(/[a-j]/g, (letter) => `${DIGITS.indexOf(letter)}`),
    );
    return node < network.size && didOf(node) === actor ? node : undefined;
  }

  function view(node: number): object {
    const did = didOf(node);
    const labels = network.standing(node) === 'private' ? [{ src: did, val: '!no-unauthenticated' }] : [];
    const [displayName, description] = [`Account ${names.of(node)}`, network.bioOf(node) || undefined];
    const createdAt = new Date(FIRST_SIGN_UP_MS + (SIGN_UPS_LAST_MS * node) / network.size).toISOString();
    return { did, handle: handleOf(node), displayName, description, createdAt, labels };
  }

  /**
   * The directory's log has two places for each account. One holds its creation. The other is empty, or holds a
   * change to an early account, or the creation of an identity that the AppView has never heard of.
   */
  function operationAt(seq: number): object | undefined {
    const node = (seq - 1) >> 1;
    const kind = Math.floor(6 * network.drawForPair(node, node));
    const entry = (did: string, prev: string | null): object => ({
      type: 'sequenced_op',
      did,
      operation: { type: 'plc_operation', prev },
      seq,
    });
    if (seq % 2 === kind % 2) return entry(didOf(node), null);
    if (kind < 2) return entry(didOf(node >> 4), 'bafyreiprevious');
    return kind < 4 ? entry(didOf(network.size + node), null) : undefined;
  }

  function exportLog(query: URLSearchParams): MockReply {
    const count = sizeOf(query.get('count'), 1000, 1000);
    const lines: string[] = [];
    for (let seq = sizeOf(query.get('after'), 0, Infinity) + 1; seq <= 2 * network.size; seq++) {
      const operation = operationAt(seq);
      if (operation && lines.push(JSON.stringify(operation)) === count) break;
    }
    return { status: 200, body: lines.join('\n'), headers: { 'content-type': 'application/jsonlines' } };
  }

  /** Half of the blocks are by a list. As many pairs again are on a list that is deleted, and blocks nobody. */
  function blockOf(node: number, other: number): object | undefined {
    const [draw, isOwn] = [network.drawForPair(node, other) / blockRate, node < other];
    if (node === other || !(draw < 1.5)) return undefined;
    if (draw < 0.5)
      return {
        [isOwn ? 'blocking' : 'blockedBy']: `at://${didOf(Math.min(node, other))}/app.bsky.graph.block/1`,
      };
    return { [isOwn ? 'blockingByList' : 'blockedByList']: `${LISTS}/${draw < 1 ? 'kept' : 'deleted'}` };
  }

  function blockList(uri: string | null): MockReply {
    if (uri !== `${LISTS}/kept`) return invalid('List not found');
    return { status: 200, body: { list: { uri, purpose: 'app.bsky.graph.defs#modlist' }, items: [] } };
  }

  /** The counts include deactivated accounts, which the lists leave out. */
  function profile(node: number): object {
    const [followsCount, followersCount] = [
      network.length(node, 'following'),
      network.length(node, 'followers'),
    ];
    return { ...view(node), followsCount, followersCount };
  }

  function profiles(actors: string[]): MockReply {
    if (actors.length > 25) return invalid('Error: actors must not have more than 25 elements');
    const nodes = actors.flatMap((actor) => find(actor) ?? []);
    const active = nodes.filter((node) => isActive(node) && network.standing(node) !== 'gone');
    return { status: 200, body: { profiles: active.map(profile) } };
  }

  /** Inactive and blocked accounts are removed after the page is cut, so it can be short or empty and have a cursor. */
  function list(key: 'follows' | 'followers', node: number, query: URLSearchParams): MockReply {
    if (Number(query.get('limit')) > 100) return invalid('Error: limit can not be greater than 100');
    const start = offsetOf(query.get('cursor'));
    if (start === undefined) return BROKEN;
    const all = network.list(node, key === 'follows' ? 'following' : 'followers');
    const end = start + sizeOf(query.get('limit'), 50, Math.min(pageSize, 100));
    const shown = [...all.subarray(start, end)].filter((other) => isActive(other) && !isBlocked(node, other));
    const goesOn = variant === 'bluesky-2025' ? start < all.length : end <= all.length;
    const cursor = goesOn ? cursorAt(end) : undefined;
    return { status: 200, body: { subject: view(node), [key]: shown.map(view), cursor } };
  }

  function relationships(node: number, others: string[]): MockReply {
    if (others.length > 30) return invalid('Error: others must not have more than 30 elements');
    const record = (from: number, to: number | undefined): string | undefined =>
      to !== undefined && network.follows(from, to)
        ? `at://${didOf(from)}/app.bsky.graph.follow/${to}`
        : undefined;
    const relationships = others.map((did) => {
      if (!did.startsWith('did:'))
        return { $type: 'app.bsky.graph.defs#notFoundActor', actor: did, notFound: true };
      const other = find(did);
      const followedBy = other === undefined ? undefined : record(other, node);
      return {
        $type: 'app.bsky.graph.defs#relationship',
        did,
        following: record(node, other),
        followedBy,
        ...(other !== undefined && blockOf(node, other)),
      };
    });
    return { status: 200, body: { actor: didOf(node), relationships } };
  }

  const protocol: Protocol = {
    idOf: didOf,
    handleOf,
    unauthorized: { status: 401, body: { error: 'AuthMissing', message: 'Authentication Required' } },
    throttle: ({ resetAtMs }) => ({
      status: 429,
      body: { error: 'RateLimitExceeded', message: 'Rate Limit Exceeded' },
      headers: { 'retry-after': secondsUntil(resetAtMs) },
    }),
    quotaHeaders: ({ limit, perSeconds, remaining, resetAtMs }) => ({
      'ratelimit-limit': `${limit}`,
      'ratelimit-remaining': `${remaining}`,
      'ratelimit-reset': `${Math.floor(resetAtMs / 1000)}`,
      'ratelimit-policy': `${limit};w=${perSeconds}`,
    }),
    serve({ path, query }) {
      if (path === '/xrpc/com.atproto.identity.resolveHandle') {
        const node = find(query.get('handle'));
        return node === undefined
          ? invalid('Unable to resolve handle')
          : { status: 200, body: { did: didOf(node) } };
      }
      if (path === '/export') return exportLog(query);
      if (path === '/xrpc/app.bsky.graph.getList') return blockList(query.get('list'));
      if (path === '/xrpc/app.bsky.actor.getProfiles') return profiles(query.getAll('actors'));
      const method =
        /^\/xrpc\/app\.bsky\.(?:graph\.get(Follows|Followers|Relationships)|actor\.getProfile)$/.exec(path);
      if (!method) return { status: 501, body: { error: 'MethodNotImplemented' } };
      const node = find(query.get('actor'));
      if (node !== undefined && !isActive(node) && !method[1]) {
        const error = network.standing(node) === 'extra' ? 'AccountDeactivated' : 'AccountTakedown';
        return { status: 400, body: { error, message: 'Account is not active' } };
      }
      if (node === undefined || !isActive(node) || network.standing(node) === 'gone') {
        return invalid(method[1] ? `Actor not found: ${query.get('actor')}` : 'Profile not found');
      }
      if (network.standing(node) === 'broken') return BROKEN;
      if (method[1] === 'Relationships') return relationships(node, query.getAll('others'));
      if (method[1]) return list(method[1] === 'Follows' ? 'follows' : 'followers', node, query);
      return { status: 200, body: profile(node) };
    },
  };
  return { ...protocol, authorize: login && sessions(login, options, protocol) };
}

function didOf(node: number): string {
  const [millions, thousands] = [Math.floor(node / 1e6), Math.floor(node / 1000) % 1000];
  return DID_START + THREE_DIGITS[millions] + THREE_DIGITS[thousands] + THREE_DIGITS[node % 1000];
}

function invalid(message: string): MockReply {
  return { status: 400, body: { error: 'InvalidRequest', message } };
}
