import { Crawl } from '../estimation/crawl.js';
import { estimateCrawl } from '../estimation/drive/in-process.js';
import type { Stop } from '../estimation/drive/loop.js';
import type { Estimates, WalkProgress } from '../estimation/estimates.js';
import { type LocalOptions, randomNodes } from '../estimation/local.js';
import { makePlan, PlanError } from '../estimation/make-plan.js';
import { degreeOf, type Graph } from '../graph/graph.js';
import type { AccountId, EdgeRule } from '../graph/lookup.js';
import { Network } from '../mock/network.js';
import type { MockOptions, MockType } from '../mock/options.js';
import { DEFAULT_MAX_PAGES } from '../sources/config.js';
import { secondsFor } from '../sources/limits/pace.js';
import type { PagedPlatform } from '../sources/lists/fetch.js';
import { pagingOf } from '../sources/lists/queries.js';
import { NodeIds } from './node-ids.js';
import { platformInMemory } from './platform.js';
import { RehearsalSupplier } from './supplier.js';

export interface RehearsalOptions extends Omit<LocalOptions, 'paging' | 'requests'> {
  readonly as: MockType;
  readonly stop: Stop & { readonly requests?: number };
  /** The platform's own when absent. */
  readonly pageSize?: number;
  /** The source's cap. */
  readonly maxPages?: number;
  /** False for a platform that tells no counts. */
  readonly counts?: boolean;
  /** As the mock takes them, by node number. */
  readonly localShares?: MockOptions['localShares'];
  /** The nodes that the crawl is to describe, such as the largest component under its rule. All when absent. */
  readonly component?: Int32Array;
}

export interface Rehearsed extends Estimates {
  readonly progress: WalkProgress & { readonly requests: number };
  readonly rehearsal: {
    readonly as: MockType;
    readonly pageSize: number;
    readonly maxPages: number;
    readonly counts: boolean;
    /** How long the platform's default limits would make the requests take. Null when it has none. */
    readonly seconds: number | null;
  };
}

/** The mock's seed decides the order of lists and how far counts run above them, and is a small integer. */
const MOCK_SEEDS = 2 ** 24;
const START_ATTEMPTS = 1000;

/**
 * Crawls a graph in memory as the service would crawl a mock platform that serves it, and charges the same
 * requests. On a directed platform the rule is `mutual` unless another is named, and a graph without directions
 * is all mutual follows. Plain serves every link, and takes no rule.
 */
export async function rehearse(graph: Graph, options: RehearsalOptions): Promise<Rehearsed> {
  const { as, stop, seed, counts = true, maxPages = DEFAULT_MAX_PAGES } = options;
  const network = new Network({ graph, type: as, seed: seed % MOCK_SEEDS, localShares: options.localShares });
  const platform = platformInMemory(as, network, counts, options.pageSize);
  const paged = { platform, pageSize: options.pageSize ?? platform.defaults.pageSize, maxPages };
  if (!platform.isDirected && options.edges === 'directed') {
    throw new PlanError('edges', 'The plain protocol has no direction. Rehearse as another platform.');
  }
  const edges = platform.isDirected ? (options.edges ?? 'mutual') : undefined;
  const start = `${listableStart(graph, network, paged, options)}`;
  const plan = makePlan({ ...options, start, edges, paging: pagingOf(paged), requests: stop.requests });
  const supplier = new RehearsalSupplier(
    paged,
    edges,
    stop.requests,
    measuredBy(graph, network, edges, options.component),
  );
  const labels = options.labels && { ...options.labels, ids: options.labels.ids.map((_, node) => `${node}`) };
  const estimates = await estimateCrawl(Crawl.start(plan, new NodeIds()), supplier, { stop, labels });
  const { requests, laterPages, directoryRequests } = supplier;
  const ofLists = secondsFor(requests - directoryRequests, laterPages, platform.defaults.rateLimits);
  const ofDraws = secondsFor(directoryRequests, 0, platform.directory?.rateLimits ?? []);
  const seconds = ofLists === null ? null : Math.max(ofLists, ofDraws ?? 0);
  return {
    ...estimates,
    progress: { ...estimates.progress, requests },
    rehearsal: { as, pageSize: paged.pageSize, maxPages, counts, seconds },
  };
}

/** Draws would bring in other components. Isolated accounts stay, since they change no estimate and do cost requests. */
function measuredBy(
  graph: Graph,
  network: Network,
  edges: EdgeRule | undefined,
  component: Int32Array | undefined,
): ((account: AccountId) => boolean) | undefined {
  if (!component) return undefined;
  const isInside = new Uint8Array(graph.nodeCount);
  for (const node of component) isInside[node] = 1;
  const linksOf = (node: number): number =>
    edges === 'mutual' ? network.mutualCount(node) : degreeOf(graph, node);
  return (account) => isInside[+account] === 1 || linksOf(+account) === 0;
}

/** The start that the seed has without a platform, unless that is past the cap: a user would name another. */
function listableStart(
  graph: Graph,
  network: Network,
  { pageSize, maxPages }: PagedPlatform,
  { seed, component }: RehearsalOptions,
): number {
  let attempts = 0;
  for (const node of randomNodes(graph, seed, component)) {
    const longest = Math.max(network.count(node, 'following'), network.count(node, 'followers'));
    if (longest < pageSize * maxPages) return node;
    if (++attempts === START_ATTEMPTS) break;
  }
  throw new PlanError('max-pages', 'Hardly any list fits in so few pages, so the crawl cannot start.');
}
