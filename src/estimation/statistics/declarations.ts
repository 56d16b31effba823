import { weightedSum } from '../compute/report/sums.js';
import type { Counted, Measurement } from './measurement.js';

/** What values a statistic can take: a whole number, 0 to 1, anything above 0, or −1 to 1. */
export type Scale = 'count' | 'share' | 'positive' | 'correlation';

export interface Statistic {
  /** In running text and the command line's tables. */
  readonly name: string;
  readonly description: string;
  readonly scale: Scale;
}

export interface NetworkStatistic extends Statistic {
  /** In the dashboard and the report. */
  readonly heading: string;
  /** Whether it is given only under the edge rule `directed`. */
  readonly isDirected?: boolean;
  /** It gets the allowances of a count of patterns with this many nodes. The default is 2, that of the edges. */
  readonly size?: number;
  /** It is given, and not measured, when the user knows all of these sizes. */
  readonly givenBy?: readonly ('nodes' | 'edges')[];
  of(measurement: Measurement): number;
  /** The least that it can be, by what the crawl has seen. */
  least?(counted: Counted): number;
}

const NETWORK = {
  nodes: {
    name: 'nodes',
    heading: 'Accounts',
    description: 'The number of accounts.',
    scale: 'count',
    givenBy: ['nodes'],
    of: ({ degreeSum, meanDegree }) => degreeSum / meanDegree,
    least: ({ nodes }) => nodes,
  },
  edges: {
    name: 'edges',
    heading: 'Edges',
    description: 'The number of linked pairs of accounts.',
    scale: 'count',
    givenBy: ['edges'],
    of: ({ degreeSum }) => degreeSum / 2,
    least: ({ edges }) => edges,
  },
  arcs: {
    name: 'arcs',
    heading: 'Follows',
    description: 'The number of follows, under the edge rule `directed`.',
    scale: 'count',
    isDirected: true,
    of: (measurement) => (measurement.degreeSum * (1 + mutualShareOf(measurement))) / 2,
    least: ({ arcs }) => arcs,
  },
  meanDegree: {
    name: 'mean degree',
    heading: 'Mean degree',
    description: 'The mean number of neighbours.',
    scale: 'positive',
    givenBy: ['nodes', 'edges'],
    of: ({ meanDegree }) => meanDegree,
  },
  leafShare: {
    name: 'share with one link',
    heading: 'Share with one link',
    description: 'The share of accounts that have exactly one neighbour.',
    scale: 'share',
    of: ({ accounts: { weights, degrees } }) =>
      weightedSum(weights, (node) => Number(degrees[node] === 1)) / weightedSum(weights, () => 1),
  },
  globalClustering: {
    name: 'global clustering',
    heading: 'Global clustering',
    description: 'The share of two-link paths that close.',
    scale: 'share',
    size: 3,
    of: ({ globalClustering }) => globalClustering,
  },
  averageClustering: {
    name: 'average clustering',
    heading: 'Average clustering',
    description: 'The mean local clustering, which is 0 below degree 2.',
    scale: 'share',
    of: ({ averageClustering }) => averageClustering,
  },
  reciprocity: {
    name: 'reciprocity',
    heading: 'Reciprocity',
    description: 'The share of follows that are returned, under the edge rule `directed`.',
    scale: 'share',
    isDirected: true,
    of: (measurement) => 2 / (1 + 1 / mutualShareOf(measurement)),
  },
  assortativity: {
    name: 'assortativity',
    heading: 'Degree assortativity',
    description: "The correlation of the degrees at an edge's two ends.",
    scale: 'correlation',
    size: 4,
    of: assortativityOf,
  },
} as const satisfies Record<string, NetworkStatistic>;

export type NetworkFigure = keyof typeof NETWORK;
export type DirectedFigure = {
  [Id in NetworkFigure]: (typeof NETWORK)[Id] extends { isDirected: true } ? Id : never;
}[NetworkFigure];

/**
 * The figures of the whole network, in the order of tables. An entry gives the figure's estimate, schema, place in a
 * blank or older document, table rows and comparison. `motifs/exact/network.ts` must count it too.
 */
export const NETWORK_STATISTICS: Readonly<Record<NetworkFigure, NetworkStatistic>> = NETWORK;

/** The ids of those that a network has. */
export function networkFigures(isDirected: boolean): NetworkFigure[] {
  return idsOf(NETWORK_STATISTICS).filter((id) => isDirected || !NETWORK_STATISTICS[id].isDirected);
}

/** The figures of each motif and triad. */
export const PATTERN_STATISTICS = {
  concentration: {
    name: 'concentration',
    description: 'Its share among the connected subgraphs of its size.',
    scale: 'share',
  },
  count: { name: 'count', description: 'How many induced copies the network holds.', scale: 'count' },
  expected: {
    name: 'expected count',
    description: 'Its count in a random network with the same degrees.',
    scale: 'positive',
  },
  ratio: { name: 'ratio to chance', description: 'The count over the expected count.', scale: 'positive' },
} as const satisfies Record<string, Statistic>;

/** The figures of each group, which is the accounts that have one value of a label. */
export const GROUP_STATISTICS = {
  share: { name: 'share', description: 'Its share of all accounts.', scale: 'share' },
  size: { name: 'size', description: 'The number of its accounts.', scale: 'count' },
  meanDegree: {
    name: 'mean degree',
    description: 'The mean number of neighbours of its accounts, in any group.',
    scale: 'positive',
  },
} as const satisfies Record<string, Statistic>;

/** The figures of each label. */
export const LABEL_STATISTICS = {
  assortativity: {
    name: 'assortativity',
    description: 'It is 1 when all links stay within groups, and 0 when as many do as by chance.',
    scale: 'correlation',
  },
} as const satisfies Record<string, Statistic>;

/** The figures of each cell of a label's mixing matrix. */
export const MIXING_STATISTICS = {
  share: {
    name: 'share of links',
    description:
      'The share of follows that run from the one group to the other. A link with no direction counts half each way.',
    scale: 'share',
  },
} as const satisfies Record<string, Statistic>;

/** The figures of each point of a degree distribution. */
export const DEGREE_STATISTICS = {
  share: { name: 'share', description: 'The share of accounts with at least this degree.', scale: 'share' },
} as const satisfies Record<string, Statistic>;

export function idsOf<Id extends string>(statistics: Readonly<Record<Id, Statistic>>): Id[] {
  return Object.keys(statistics) as Id[];
}

/** Something for each of these ids. */
export function byId<Id extends string, Value>(ids: readonly Id[], of: (id: Id) => Value): Record<Id, Value> {
  return Object.fromEntries(ids.map((id) => [id, of(id)])) as Record<Id, Value>;
}

/** The share of the edges that are followed both ways. */
function mutualShareOf({ accounts: { weights, directed } }: Measurement): number {
  return directed ? weightedSum(weights, (node) => directed.mutual[node]) : Number.NaN;
}

/** Newman's correlation between the degrees at the two ends of an edge. Where all are equal there is none. */
function assortativityOf({ accounts: { weights, degrees }, degreeProducts }: Measurement): number {
  const mean = weightedSum(weights, (node) => degrees[node] ** 2);
  const variance = weightedSum(weights, (node) => degrees[node] * (degrees[node] - mean) ** 2);
  return variance > 1e-9 ? (2 * degreeProducts - mean ** 2) / variance : Number.NaN;
}
