import { createRequire } from 'node:module';
import type { GraphQLError, GraphQLSchema } from 'graphql';
import { unpack } from 'msgpackr';
import type { ListSide, Network } from '../network.js';
import type { MockOptions } from '../options.js';
import type { MockReply } from './messages.js';
import { cursorAt, offsetOf } from './protocol.js';

/** How the REST side names and counts accounts. */
export interface Users {
  find(number: string): number | undefined;
  view(node: number): { readonly login: string; readonly id: number };
  profileOf(node: number): { readonly name: string; readonly bio: string | null; readonly createdAt: string };
  listOf(node: number, side: ListSide): Int32Array;
  countOf(node: number, side: ListSide): number;
}

interface Library {
  readonly graphql: typeof import('graphql');
  readonly schema: GraphQLSchema;
}

const CONNECTIONS_A_POINT = 100;
const TIME_OUT = {
  data: null,
  errors: [
    { message: 'Something went wrong while executing your query. This may be the result of a timeout.' },
  ],
};

/** The part of GitHub's schema that the source uses. */
const SCHEMA = `
  type Query { node(id: ID!): Node }
  interface Node { id: ID! }
  type Organization implements Node { id: ID! }
  type User implements Node {
    id: ID!, databaseId: Int, login: String!, createdAt: String!, isHireable: Boolean!
    name: String, bio: String, company: String, location: String, websiteUrl: String
    following(first: Int, after: String): Connection!
    followers(first: Int, after: String): Connection!
  }
  type Connection { totalCount: Int!, pageInfo: PageInfo!, nodes: [User] }
  type PageInfo { hasNextPage: Boolean!, endCursor: String }`;

let library: Library | undefined;

/** Runs queries, and charges for them, as GitHub does. */
export function graphqlEndpoint(
  network: Network,
  users: Users,
  options: MockOptions,
): (body: string) => MockReply {
  const { pageSize = 100, listMs = 0, queryTimeoutMs = 10_000 } = options;
  const asked = { connections: 0, lists: 0 };

  function connection(
    node: number,
    side: ListSide,
    { first, after }: { first?: number; after?: string },
  ): object {
    asked.connections++;
    const totalCount = users.countOf(node, side);
    if (first === undefined) {
      const refuse = () =>
        fault('MISSING_PAGINATION_BOUNDARIES', `You must provide \`first\` for \`${side}\`.`);
      return { totalCount, nodes: refuse, pageInfo: refuse };
    }
    if (first > 100)
      return fault('EXCESSIVE_PAGINATION', `Requesting ${first} records exceeds the limit of 100.`);
    if (network.standing(node) === 'broken') return fault('INTERNAL', 'Something went wrong.');
    const start = offsetOf(after ?? null);
    if (start === undefined) return fault('INVALID_CURSOR_ARGUMENTS', 'That is not a valid cursor.');
    asked.lists++;
    // The schema has room for users alone, so organisations are left out before a page is cut.
    const all = users.listOf(node, side).filter((other) => network.standing(other) !== 'extra');
    const end = Math.min(start + Math.min(first, pageSize), all.length);
    const pageInfo = { hasNextPage: end < all.length, endCursor: end > start ? cursorAt(end) : null };
    return { totalCount, pageInfo, nodes: Array.from(all.subarray(start, end), user) };
  }

  function user(node: number): object {
    const { login, id } = users.view(node);
    return {
      __typename: network.standing(node) === 'extra' ? 'Organization' : 'User',
      login,
      databaseId: id,
      ...users.profileOf(node),
      isHireable: false,
      following: (page: object) => connection(node, 'following', page),
      followers: (page: object) => connection(node, 'followers', page),
    };
  }

  const rootValue = {
    node({ id }: { id: string }): object {
      const node = users.find(numberIn(id));
      return node === undefined
        ? fault('NOT_FOUND', `Could not resolve to a node with the global id of '${id}'`)
        : user(node);
    },
  };

  return (body) => {
    library ??= loadLibrary();
    const { graphql, schema } = library;
    const request = parseOrUndefined(body);
    if (typeof request?.query !== 'string')
      return { status: 400, body: { message: 'Problems parsing JSON' } };
    Object.assign(asked, { connections: 0, lists: 0 });
    const { data, errors } = graphql.graphqlSync({
      schema,
      rootValue,
      source: request.query,
      variableValues: request.variables,
    });
    const points = Math.max(Math.round(asked.connections / CONNECTIONS_A_POINT), 1);
    const workMs = asked.lists * listMs;
    // A query that times out costs more, by an amount that GitHub does not publish.
    if (workMs > queryTimeoutMs)
      return { status: 502, body: TIME_OUT, points: 2 * points, workMs: queryTimeoutMs };
    return { status: 200, body: { data, errors: errors?.map(typed) }, points, workMs };
  };
}

/** The library takes a while to load, which only a mock that is sent a query should pay. */
function loadLibrary(): Library {
  const graphql: Library['graphql'] = createRequire(import.meta.url)('graphql');
  return { graphql, schema: graphql.buildSchema(SCHEMA) };
}

/** A resolver that gives an error fails its own field. */
function fault(type: string, message: string): Error {
  return Object.assign(new Error(message), { type });
}

function typed(error: GraphQLError): object {
  return { type: (error.originalError as { type?: string } | undefined)?.type, ...error.toJSON() };
}

function numberIn(globalId: string): string {
  try {
    return globalId.startsWith('U_') ? `${unpack(Buffer.from(globalId.slice(2), 'base64url'))[1]}` : '';
  } catch {
    return '';
  }
}

function parseOrUndefined(
  body: string,
): { query?: unknown; variables?: Record<string, unknown> } | undefined {
  try {
    return JSON.parse(body);
  } catch {
    return undefined;
  }
}
