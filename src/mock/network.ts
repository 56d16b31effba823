import { ArcList, graphFromArcs } from '../graph/build.js';
import { neighborsOf } from '../graph/graph.js';
import { Random } from '../graph/random.js';
import type { MockOptions } from './options.js';

/** An `extra` is no part of the graph: a deactivated account, a remote one or an organisation, by platform. */
export type Standing = 'public' | 'private' | 'gone' | 'broken' | 'extra';

const STREAMS = { order: 1, privacy: 2, extras: 3 } as const;
const EXTRA_ACCOUNTS = 200;
const EXTRAS_AN_ARC = 0.03;

/** Who follows whom, and what state each account is in. Accounts are numbered, with the extras last. */
export class Network {
  readonly labels: readonly string[];
  readonly size: number;
  private readonly numbers: Map<string, number>;
  private readonly standings: Standing[];
  private readonly out: Rows;
  private readonly in: Rows;

  constructor(options: MockOptions) {
    const { type = 'plain', seed = 1, quirks = true, privateRate = 0 } = options;
    const { labels, ends, directed } = arcsOf(options.graph);
    this.labels = labels;
    this.numbers = new Map(labels.map((label, node) => [label, node]));
    const hasExtras = quirks && type !== 'plain';
    this.size = labels.length + (hasExtras ? EXTRA_ACCOUNTS : 0);

    const order = new Random(seed, STREAMS.order);
    if (type === 'plain') {
      this.out = this.in = shuffled(graphFromArcs(this.size, ends), order);
    } else {
      const arcs = new ArcList(ends.length);
      for (let i = 0; i < ends.length; i += directed ? 2 : 1) arcs.add(ends[i], ends[i ^ 1]);
      if (hasExtras) addExtras(arcs, labels.length, new Random(seed, STREAMS.extras));
      this.out = shuffled(rowsOf(this.size, arcs.ends(), 0), order);
      this.in = shuffled(rowsOf(this.size, arcs.ends(), 1), order);
    }

    const privacy = new Random(seed, STREAMS.privacy);
    this.standings = labels.map(() => (privacy.next() < privateRate ? 'private' : 'public'));
    for (const standing of ['private', 'gone', 'broken'] as const) {
      for (const label of options[`${standing}Accounts`] ?? [])
        this.standings[this.numberOf(label)] = standing;
    }
  }

  find(label: string): number | undefined {
    return this.numbers.get(label);
  }

  numberOf(label: string): number {
    const node = this.find(label);
    if (node === undefined) throw new RangeError(`The graph has no account ${JSON.stringify(label)}.`);
    return node;
  }

  standing(node: number): Standing {
    return this.standings[node] ?? 'extra';
  }

  following(node: number): Int32Array {
    return this.out.targets.subarray(this.out.offsets[node], this.out.offsets[node + 1]);
  }

  followers(node: number): Int32Array {
    return this.in.targets.subarray(this.in.offsets[node], this.in.offsets[node + 1]);
  }

  mutualCount(node: number): number {
    const following = new Set(this.following(node));
    return this.followers(node).filter((other) => following.has(other) && this.standing(other) === 'public')
      .length;
  }

  follows(from: number, to: number): boolean {
    const [following, followers] = [this.following(from), this.followers(to)];
    return following.length < followers.length ? following.includes(to) : followers.includes(from);
  }
}

interface Rows {
  readonly offsets: Uint32Array;
  readonly targets: Int32Array;
}

function arcsOf(input: MockOptions['graph']): {
  labels: readonly string[];
  ends: Int32Array;
  directed: boolean;
} {
  if ('ends' in input) return input;
  const graph = 'graph' in input ? input.graph : input;
  const labels =
    'labels' in input ? input.labels : Array.from({ length: graph.nodeCount }, (_, node) => `${node}`);
  const arcs = new ArcList(graph.edgeCount);
  for (let node = 0; node < graph.nodeCount; node++) {
    for (const neighbor of neighborsOf(graph, node)) if (node < neighbor) arcs.add(node, neighbor);
  }
  return { labels, ends: arcs.ends(), directed: false };
}

/** Extras follow and are followed alike, so a crawler that keeps them finds edges that the graph lacks. */
function addExtras(arcs: ArcList, firstExtra: number, random: Random): void {
  for (let i = 2 * arcs.length - 1; i >= 0; i--) {
    if (random.next() >= EXTRAS_AN_ARC / 2) continue;
    const extra = firstExtra + random.below(EXTRA_ACCOUNTS);
    arcs.add(arcs.endAt(i), extra);
    arcs.add(extra, arcs.endAt(i));
  }
}

/** For each node, the other ends of the arcs that have it at this `end`. Repeats go, and self-follows stay. */
function rowsOf(size: number, ends: Int32Array, end: 0 | 1): Rows {
  const keys = Float64Array.from(
    { length: ends.length / 2 },
    (_, i) => ends[2 * i + end] * size + ends[2 * i + 1 - end],
  );
  const distinct = keys.sort().filter((key, i) => key !== keys[i - 1]);
  const offsets = new Uint32Array(size + 1);
  for (const key of distinct) offsets[Math.floor(key / size) + 1]++;
  for (let node = 0; node < size; node++) offsets[node + 1] += offsets[node];
  return { offsets, targets: Int32Array.from(distinct, (key) => key % size) };
}

function shuffled(rows: Rows, random: Random): Rows {
  const { offsets, targets } = rows;
  for (let node = 0; node + 1 < offsets.length; node++) {
    for (let i = offsets[node + 1] - 1; i > offsets[node]; i--) {
      const j = offsets[node] + random.below(i - offsets[node] + 1);
      [targets[i], targets[j]] = [targets[j], targets[i]];
    }
  }
  return rows;
}
