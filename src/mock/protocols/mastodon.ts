import type { ListSide, Network } from '../network.js';
import type { MockOptions } from '../options.js';
import type { MockReply, MockRequest } from './messages.js';
import { BROKEN, Names, nodeAfter, type Protocol, sizeOf } from './protocol.js';

/** Past 2⁵³, so that neighbouring ids are one and the same as doubles. */
const FIRST_ID = 109_000_000_000_000_001n;
/** The ids of the relatives are these, and then the last nine digits of Mastodon's. */
const ID_STARTS: Partial<Record<string, string>> = { akkoma: '9xQzTbLw3', gotosocial: '01HZX5K8M3QW7RT2V' };
const ID_DIGITS = 9;
/** Pages are keyed by follow rows, which count down from here and have nothing to do with account ids. */
const NEWEST_ROW = 900_000_000;
const NOT_FOUND: MockReply = { status: 404, body: { error: 'Record not found' } };

/** Private and suspended accounts have their lists served empty. Extras live on another server. */
export function mastodon(network: Network, { pageSize = 80, variant }: MockOptions): Protocol {
  const names = new Names(network);
  const idStart = ID_STARTS[variant ?? ''];
  const isRelative = idStart !== undefined;
  const ownStart = `${FIRST_ID}`.slice(0, -ID_DIGITS);
  const idOf = (node: number): string =>
    (idStart ?? ownStart) + `${FIRST_ID + BigInt(node)}`.slice(-ID_DIGITS);

  function find(id: string): number | undefined {
    const node = nodeAfter(FIRST_ID, ownStart + id.slice(-ID_DIGITS), network);
    return node !== undefined && idOf(node) === id && network.standing(node) !== 'gone' ? node : undefined;
  }

  /** On Akkoma a private account hides its follows, its followers or both. */
  function hides(node: number, side: ListSide): boolean {
    const shown = variant === 'akkoma' ? ['following', 'followers', 'neither'][node % 3] : 'neither';
    return network.standing(node) === 'private' && side !== shown;
  }

  function countOf(node: number, side: ListSide): number {
    if (variant === 'glitch' && side === 'followers') return -1;
    return variant === 'akkoma' && hides(node, side) ? 0 : network.count(node, side);
  }

  function privacyOf(node: number): object {
    if (variant === 'mastodon-4.2') return {};
    if (variant !== 'akkoma') return { hide_collections: network.standing(node) === 'private' };
    const [follows, followers] = [hides(node, 'following'), hides(node, 'followers')];
    const counts = { hide_follows_count: follows, hide_followers_count: followers };
    return { pleroma: { hide_follows: follows, hide_followers: followers, ...counts } };
  }

  function view(node: number): object {
    const standing = network.standing(node);
    const username = names.of(node);
    return {
      id: idOf(node),
      username,
      acct: standing === 'extra' ? `${username}@elsewhere.test` : username,
      note: htmlOf(network.bioOf(node)),
      bot: network.labelsOf(node)?.bot === 'yes',
      discoverable: network.isDiscoverable(node),
      following_count: countOf(node, 'following'),
      followers_count: countOf(node, 'followers'),
      suspended: standing === 'suspended' || undefined,
      ...privacyOf(node),
    };
  }

  /** Mastodon links onward from every full page, and the relatives from every page that has entries. */
  function list(all: Int32Array, { path, query, headers }: MockRequest): MockReply {
    const size = sizeOf(query.get('limit'), 40, Math.min(pageSize, variant === 'akkoma' ? 40 : 80));
    const start = Math.max(NEWEST_ROW + 1 - Number(query.get('max_id') ?? NEWEST_ROW + 1), 0) || 0;
    const cut = [...all.subarray(start, start + size)];
    const page = cut.filter((node) => variant !== 'gotosocial' || network.standing(node) !== 'suspended');
    const url = `http://${headers.host}${path}?limit=${size}`;
    const goesOn = cut.length >= (isRelative ? 1 : size);
    const links = [
      ...(goesOn ? [`<${url}&max_id=${NEWEST_ROW + 1 - start - cut.length}>; rel="next"`] : []),
      ...(cut.length > 0 ? [`<${url}&since_id=${NEWEST_ROW - start}>; rel="prev"`] : []),
    ];
    return { status: 200, body: page.map(view), headers: links.length > 0 ? { link: links.join(', ') } : {} };
  }

  function several(ids: readonly string[]): MockReply {
    if (isRelative || variant === 'mastodon-4.2') return NOT_FOUND;
    if (ids.length > 40) return { status: 422, body: { error: 'Mastodon::ValidationError' } };
    const nodes = ids.flatMap((id) => find(id) ?? []);
    return { status: 200, body: nodes.sort((a, b) => a - b).map(view) };
  }

  /** GoToSocial has none. */
  function directory({ query }: MockRequest): MockReply {
    if (variant === 'gotosocial') return NOT_FOUND;
    const start = sizeOf(query.get('offset'), 0, Number.POSITIVE_INFINITY);
    const page = network.directory().subarray(start, start + sizeOf(query.get('limit'), 40, 80));
    return { status: 200, body: Array.from(page, view) };
  }

  function lookUp({ query, headers }: MockRequest): number | undefined {
    const [name, host = headers.host] = (query.get('acct') ?? '').split('@');
    const node = names.find(name);
    if (node === undefined) return undefined;
    return host === (network.standing(node) === 'extra' ? 'elsewhere.test' : headers.host)
      ? find(idOf(node))
      : undefined;
  }

  return {
    idOf,
    handleOf: (node) => `@${names.of(node)}`,
    limitsLaterPages: !isRelative,
    unauthorized: { status: 401, body: { error: 'This API requires an authenticated user' } },
    throttle: () => ({ status: 429, body: { error: 'Too many requests' } }),
    quotaHeaders: ({ limit, remaining, resetAtMs }) => ({
      'x-ratelimit-limit': `${limit}`,
      'x-ratelimit-remaining': `${remaining}`,
      'x-ratelimit-reset': new Date(resetAtMs).toISOString().replace('Z', '000Z'),
    }),
    serve(request) {
      if (request.path === '/api/v1/accounts') return several(request.query.getAll('id[]'));
      if (request.path === '/api/v1/directory') return directory(request);
      const [, id = '', side] =
        /^\/api\/v1\/accounts\/(\w+)(?:\/(following|followers))?$/.exec(request.path) ?? [];
      const node = id === 'lookup' ? lookUp(request) : find(id);
      if (node === undefined) return NOT_FOUND;
      if (side !== 'following' && side !== 'followers') return { status: 200, body: view(node) };
      if (network.standing(node) === 'broken') return BROKEN;
      const isHidden = hides(node, side) || network.standing(node) === 'suspended';
      return isHidden ? { status: 200, body: [] } : list(network.list(node, side), request);
    },
  };
}

function htmlOf(text: string): string {
  const escaped = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  return escaped && `<p>${escaped.replaceAll('\n', '<br />')}</p>`;
}
