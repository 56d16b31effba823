import type { Digraph, Graph } from '../graph/graph.js';
import type { Labels } from '../graph/lookup.js';
import type { Arcs, LabeledGraph } from '../graph/read.js';
import type { MockReply, MockRequest } from './protocols/messages.js';

export const MOCK_TYPES = ['plain', 'bluesky', 'mastodon', 'github'] as const;
export type MockType = (typeof MOCK_TYPES)[number];

/** During an outage requests get a 503, have their connection cut, or are never answered. */
export const OUTAGES = ['error', 'reset', 'hang'] as const;
export type Outage = (typeof OUTAGES)[number];

/** Other servers and versions that speak a protocol, each with the type that it is a variant of. */
export const VARIANTS = {
  'bluesky-2025': 'bluesky',
  'mastodon-4.2': 'mastodon',
  glitch: 'mastodon',
  akkoma: 'mastodon',
  gotosocial: 'mastodon',
} as const;

export interface MockLogin {
  readonly identifier: string;
  readonly password: string;
}

export interface MockLimit {
  readonly requests: number;
  readonly perSeconds: number;
}

export interface MockOptions {
  /** A graph without labels has the accounts `0`, `1` and so on. An undirected edge is a mutual follow. */
  readonly graph: Graph | Digraph | LabeledGraph | Arcs;
  /** What the accounts' profiles say, by the names that the graph gives them. */
  readonly labels?: Labels;
  readonly type?: MockType;
  readonly variant?: keyof typeof VARIANTS;
  /** Makes `plain` keep directions, and serve `following` and `followers` in place of `neighbors`. */
  readonly directed?: boolean;
  /** A free port when absent. */
  readonly port?: number;
  readonly host?: string;
  /** The most entries on a page, whatever is asked for. */
  readonly pageSize?: number;
  readonly latencyMs?: number;
  /** Up to this much is added to the latency, at random. */
  readonly jitterMs?: number;
  readonly rateLimit?: MockLimit;
  /** A second limit, on a list's later pages. No header tells of it until it refuses. */
  readonly pagingLimit?: MockLimit;
  /** GitHub's limits on requests a minute, requests at once and time to answer. */
  readonly secondaryLimits?: boolean;
  /** The time that a GraphQL query takes for each list in it, and after how long it is cut off. */
  readonly listMs?: number;
  readonly queryTimeoutMs?: number;
  /** Whether answers are compressed for those who accept it. */
  readonly gzip?: boolean;
  /** The share of requests that fail, in one of several ways. */
  readonly errorRate?: number;
  /** The share of accounts that are private, drawn from the seed. */
  readonly privateRate?: number;
  /** Accounts by their labels. Gone and broken ones stay on the lists of others. */
  readonly privateAccounts?: readonly string[];
  readonly goneAccounts?: readonly string[];
  readonly brokenAccounts?: readonly string[];
  readonly suspendedAccounts?: readonly string[];
  /** On Bluesky, the share of pairs in which one blocks the other. */
  readonly blockRate?: number;
  /** Demanded as a bearer token. */
  readonly token?: string;
  /** On Bluesky, demands a session from this login. */
  readonly login?: MockLogin;
  readonly loginLimit?: MockLimit;
  readonly sessionSeconds?: number;
  /** Whether pages of the plain protocol give the length of their list. True when absent. */
  readonly totals?: boolean;
  /** Whether a platform's lists hold accounts to pass over, and its counts run above them. True when absent. */
  readonly quirks?: boolean;
  /** On Mastodon, the share of an account's follows that are local, for the accounts named. The others draw theirs. */
  readonly localShares?: Readonly<Record<string, number>>;
  /** Decides the order of lists, the private accounts and the errors. */
  readonly seed?: number;
  /** Answers in the mock's place. `serve` gives the answer that the mock would have given. */
  readonly intercept?: (request: MockRequest, serve: () => MockReply) => MockReply;
}
