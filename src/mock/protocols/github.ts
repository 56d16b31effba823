import type { ListSide, Network } from '../network.js';
import type { MockOptions } from '../options.js';
import { graphqlEndpoint, type Users } from './github-graphql.js';
import type { MockReply, MockRequest } from './messages.js';
import { BROKEN, Names, type Protocol, secondsUntil, sizeOf } from './protocol.js';

const FIRST_ID = 500_000_001;
const FIRST_SIGN_UP_MS = Date.UTC(2008, 0);
const SIGN_UPS_LAST_MS = Date.UTC(2026, 0) - FIRST_SIGN_UP_MS;
const ROUTE = /^\/(users?)\/([^/]+)(?:\/(following|followers)(?:\/([^/]+))?)?$/;
const NOT_FOUND: MockReply = { status: 404, body: { message: 'Not Found' } };

/** Private accounts show empty lists and zero counts. Extras are organisations, with gaps in their numbers. */
export function github(network: Network, options: MockOptions): Protocol {
  const { pageSize = 100 } = options;
  const names = new Names(network);
  const present = (node: number | undefined): number | undefined =>
    node === undefined || ['gone', 'suspended'].includes(network.standing(node)) ? undefined : node;
  const numberOf = (node: number): number => FIRST_ID + node + Math.max(node - network.nodeCount, 0);
  /** The first account whose number is at least this, or the network's size when there is none. */
  const nodeFrom = (number: number): number => {
    const offset = Math.max(number - FIRST_ID, 0);
    return Math.min(offset - Math.floor(Math.max(offset - network.nodeCount, 0) / 2), network.size);
  };
  const users: Users = {
    find(number) {
      const node = nodeFrom(Number(number));
      return node < network.size && `${numberOf(node)}` === number ? present(node) : undefined;
    },
    view(node) {
      const type = network.standing(node) === 'extra' ? 'Organization' : 'User';
      return { login: names.of(node), id: numberOf(node), type };
    },
    profileOf: (node) => ({
      name: `Account ${names.of(node)}`,
      bio: network.bioOf(node) || null,
      createdAt: `${new Date(FIRST_SIGN_UP_MS + (SIGN_UPS_LAST_MS * node) / network.size).toISOString().slice(0, 19)}Z`,
    }),
    listOf: (node, side) =>
      network.standing(node) === 'private' ? new Int32Array() : network.list(node, side),
    countOf: (node, side) => (network.standing(node) === 'private' ? 0 : network.count(node, side)),
  };
  const graphql = graphqlEndpoint(network, users, options);

  function list(node: number, side: ListSide, { query, headers }: MockRequest): MockReply {
    const all = users.listOf(node, side);
    const size = sizeOf(query.get('per_page'), 30, Math.min(pageSize, 100));
    const page = sizeOf(query.get('page'), 1, Number.MAX_SAFE_INTEGER);
    const last = Math.ceil(all.length / size);
    const relations = {
      ...(page > 1 && { prev: page - 1, first: 1 }),
      ...(page < last && { next: page + 1, last }),
    };
    const url = `http://${headers.host}/user/${numberOf(node)}/${side}?per_page=${size}`;
    const link = Object.entries(relations)
      .map(([rel, to]) => `<${url}&page=${to}>; rel="${rel}"`)
      .join(', ');
    const body = Array.from(all.subarray((page - 1) * size, page * size), users.view);
    return { status: 200, body, headers: link ? { link } : {} };
  }

  function since(query: URLSearchParams): MockReply {
    const size = sizeOf(query.get('per_page'), 30, 100);
    const body: object[] = [];
    let node = nodeFrom(sizeOf(query.get('since'), 0, Infinity) + 1);
    for (; node < network.size && body.length < size; node++) {
      if (present(node) !== undefined) body.push(users.view(node));
    }
    return { status: 200, body };
  }

  function rest(request: MockRequest): MockReply {
    if (request.path === '/users') return since(request.query);
    const [, by, key = '', side, target] = ROUTE.exec(request.path) ?? [];
    const node = by === 'users' ? present(names.find(key)) : users.find(key);
    if (node === undefined) return NOT_FOUND;
    if (side !== 'following' && side !== 'followers') {
      const counts = {
        following: users.countOf(node, 'following'),
        followers: users.countOf(node, 'followers'),
      };
      const { createdAt, ...texts } = users.profileOf(node);
      return { status: 200, body: { ...users.view(node), ...texts, created_at: createdAt, ...counts } };
    }
    if (target === undefined) return network.standing(node) === 'broken' ? BROKEN : list(node, side, request);
    const other = names.find(target);
    return {
      status: side === 'following' && other !== undefined && network.follows(node, other) ? 204 : 404,
    };
  }

  return {
    idOf: (node) => `${numberOf(node)}`,
    handleOf: (node) => names.of(node),
    unauthorized: { status: 401, body: { message: 'Bad credentials' } },
    throttle({ quota, resetAtMs }) {
      const message = 'API rate limit exceeded';
      if (quota === 'graphql') return { status: 200, body: { errors: [{ type: 'RATE_LIMITED', message }] } };
      if (quota !== 'secondary') return { status: 403, body: { message } };
      const headers = { 'retry-after': secondsUntil(resetAtMs) };
      return { status: 403, headers, body: { message: 'You have exceeded a secondary rate limit.' } };
    },
    quotaHeaders: ({ quota, limit, remaining, resetAtMs }) =>
      quota === 'secondary'
        ? undefined
        : {
            'x-ratelimit-limit': `${limit}`,
            'x-ratelimit-remaining': `${remaining}`,
            'x-ratelimit-used': `${limit - remaining}`,
            'x-ratelimit-reset': `${Math.floor(resetAtMs / 1000)}`,
            'x-ratelimit-resource': quota ?? 'core',
          },
    serve(request) {
      const { headers, method, path, body } = request;
      if (!headers['user-agent']) return { status: 403, body: 'A User-Agent header is required.' };
      if (path !== '/graphql' || method !== 'POST') return rest(request);
      return headers.authorization
        ? graphql(body)
        : { status: 401, body: { message: 'Requires authentication' } };
    },
  };
}
