import { IN, type Labels, OUT } from '../graph/lookup.js';
import { Random } from '../graph/random.js';
import { Follows } from './follows.js';
import type { MockOptions } from './options.js';

const STANDINGS = ['public', 'private', 'gone', 'broken', 'suspended'] as const;
/** An `extra` is no part of the graph: a deactivated account, a remote one or an organisation, by platform. */
export type AccountStatus = (typeof STANDINGS)[number] | 'extra';
export type ListSide = 'following' | 'followers';

const PRIVACY_STREAM = 2;
const SAMPLE_STREAM = 5;
const FIRST_LIST_STREAM = 16;
const FEWEST_EXTRAS = 200;
/** Each account draws its own share of extras, from none to this. */
const LARGEST_SHARE_OF_EXTRAS = 0.06;
/** And likewise of entries that its counts hold and its lists lack. */
const LARGEST_SHARE_UNLISTED = 0.03;
/**
 * On Mastodon most entries are remote. An account's odds of a local entry are the median times a factor from
 * e^−spread to e^spread, which makes 9% to 66% local. At the head of its lists they differ again, by up to e^drift.
 */
const LOCAL_ODDS = { median: 3 / 7, spread: 1.5, drift: 0.35 };
const REMOTE_ACCOUNTS = 500_000_000;
const DISCOVERABLE_SHARE = 0.4;
const DRAWS = {
  share: 0,
  firstExtra: 1,
  following: 2,
  followers: 3,
  unlisted: 4,
  pair: 5,
  drift: 6,
  discoverable: 7,
} as const;
/** Lists of several pages are kept for the requests that follow, up to this many entries in all. */
const ENTRIES_KEPT = 4_000_000;
const SHORTEST_KEPT = 64;

/**
 * Who follows whom, and what state each account is in. Accounts are numbered, with the extras last. Lists are
 * made when they are asked for, so a network takes little more memory than its graph.
 */
export class Network {
  /** The accounts of the graph, without the extras. */
  readonly nodeCount: number;
  readonly size: number;
  private readonly graph: Follows;
  private readonly labels: readonly string[] | undefined;
  private numbers: Map<string, number> | undefined;
  private readonly columns: Labels['columns'];
  /** Each account's row in the table of labels, or −1. */
  private readonly rows: Int32Array;
  private readonly standings: Uint8Array;
  private readonly seed: number;
  /** By account, where they were given. Undefined unless the extras are remote accounts. */
  private readonly localShares: Map<number, number> | undefined;
  private discoverable: Int32Array | undefined;
  private readonly kept = new Map<number, Int32Array>();
  private entriesKept = 0;

  constructor(options: MockOptions) {
    const { type = 'plain', seed = 1, quirks = true, privateRate = 0, graph } = options;
    this.graph = new Follows(graph, type !== 'plain' || options.directed === true);
    this.labels = 'labels' in graph ? graph.labels : undefined;
    this.seed = seed;
    this.nodeCount = this.graph.nodeCount;
    if (type === 'mastodon' && quirks) {
      const given = Object.entries(options.localShares ?? {});
      this.localShares = new Map(given.map(([name, share]) => [this.numberOf(name), share]));
    }
    const extras = this.localShares
      ? REMOTE_ACCOUNTS
      : Math.max(FEWEST_EXTRAS, Math.ceil(LARGEST_SHARE_OF_EXTRAS * this.nodeCount));
    this.size = this.nodeCount + (quirks && type !== 'plain' ? extras : 0);

    this.columns = options.labels?.columns ?? {};
    this.rows = new Int32Array(options.labels ? this.nodeCount : 0).fill(-1);
    options.labels?.ids.forEach((name, row) => {
      const node = this.find(name);
      if (node !== undefined) this.rows[node] = row;
    });

    this.standings = new Uint8Array(this.nodeCount);
    const privacy = new Random(seed, PRIVACY_STREAM);
    for (let node = 0; privateRate > 0 && node < this.nodeCount; node++) {
      if (privacy.next() < privateRate) this.standings[node] = STANDINGS.indexOf('private');
    }
    for (const standing of ['private', 'gone', 'broken', 'suspended'] as const) {
      for (const label of options[`${standing}Accounts`] ?? [])
        this.standings[this.numberOf(label)] = STANDINGS.indexOf(standing);
    }
  }

  /** An extra has none, which is given as an empty one. */
  labelOf(node: number): string {
    return node < this.nodeCount ? (this.labels?.[node] ?? `${node}`) : '';
  }

  find(label: string): number | undefined {
    if (!this.labels) return /^(0|[1-9]\d*)$/.test(label) && +label < this.nodeCount ? +label : undefined;
    this.numbers ??= new Map(this.labels.map((name, node) => [name, node]));
    return this.numbers.get(label);
  }

  numberOf(label: string): number {
    const node = this.find(label);
    if (node === undefined) throw new RangeError(`The graph has no account ${JSON.stringify(label)}.`);
    return node;
  }

  standing(node: number): AccountStatus {
    return node < this.nodeCount ? STANDINGS[this.standings[node]] : 'extra';
  }

  /** An account's labels, by name. Undefined when it has none. */
  labelsOf(node: number): Record<string, string> | undefined {
    const row = this.rows[node] ?? -1;
    if (row < 0) return undefined;
    const given = Object.entries(this.columns).flatMap(([name, values]) =>
      values[row] === null ? [] : [[name, values[row]]],
    );
    return Object.fromEntries(given);
  }

  /** The text of its profile: a line such as `country: de` for each label. Empty when it has none. */
  bioOf(node: number): string {
    return Object.entries(this.labelsOf(node) ?? {})
      .map(([name, value]) => `${name}: ${value}`)
      .join('\n');
  }

  /** Accounts of the graph, drawn uniformly and with replacement, whatever their standing. */
  sample(size: number, seed: number): number[] {
    const random = new Random(seed, SAMPLE_STREAM);
    return Array.from({ length: size }, () => random.below(this.nodeCount));
  }

  isDiscoverable(node: number): boolean {
    return node < this.nodeCount && this.draw(node, DRAWS.discoverable) < DISCOVERABLE_SHARE;
  }

  /** Mastodon's directory: the discoverable accounts that are in good standing, newest first. */
  directory(): Int32Array {
    this.discoverable ??= new Int32Array(this.nodeCount)
      .map((_, i) => this.nodeCount - 1 - i)
      .filter((node) => this.isDiscoverable(node) && !['gone', 'suspended'].includes(this.standing(node)));
    return this.discoverable;
  }

  /** In an order that the seed decides. */
  list(node: number, side: ListSide): Int32Array {
    const key = 2 * node + Number(side === 'followers');
    const list = this.kept.get(key) ?? this.makeList(node, side, key);
    if (list.length >= SHORTEST_KEPT) this.keep(key, list);
    return list;
  }

  /** The length of `list`, extras included. */
  length(node: number, side: ListSide): number {
    return this.linkCount(node, side) + this.extraCount(node, side);
  }

  /** As a platform's counter has it, which is not brought down when an account is suspended. */
  count(node: number, side: ListSide): number {
    const share = this.size > this.nodeCount ? LARGEST_SHARE_UNLISTED * this.draw(node, DRAWS.unlisted) : 0;
    return Math.floor(this.length(node, side) * (1 + share) + (share && this.draw(node, DRAWS[side])));
  }

  mutualCount(node: number): number {
    const isMutual = (other: number): boolean =>
      this.standing(other) === 'public' && this.follows(other, node);
    return this.list(node, 'following').filter(isMutual).length;
  }

  follows(from: number, to: number): boolean {
    if (to >= this.nodeCount) return this.hasExtra(from, 'following', to);
    if (from >= this.nodeCount) return this.hasExtra(to, 'followers', from);
    return (this.graph.direction(from, to) & OUT) !== 0;
  }

  /** Uniform from 0 to 1, and the same from both ends. */
  drawForPair(a: number, b: number): number {
    return this.draw(Math.imul(Math.min(a, b), 0x2545f491) + Math.max(a, b), DRAWS.pair);
  }

  private makeList(node: number, side: ListSide, key: number): Int32Array {
    const list = new Int32Array(this.length(node, side));
    if (node >= this.nodeCount) return list;
    this.graph.copy(node, side === 'following' ? OUT : IN, list);
    const links = this.linkCount(node, side);
    for (let i = links; i < list.length; i++) {
      list[i] = this.nodeCount + ((this.firstExtra(node) + i - links) % (this.size - this.nodeCount));
    }
    const random = new Random(this.seed, FIRST_LIST_STREAM + key);
    for (let i = list.length - 1; i > 0; i--) {
      const j = random.below(i + 1);
      [list[i], list[j]] = [list[j], list[i]];
    }
    return this.localShares ? this.withDrift(node, list, random) : list;
  }

  /** Deals a list out again, with the odds of a local entry raised or lowered at its head. */
  private withDrift(node: number, list: Int32Array, random: Random): Int32Array {
    const weight = Math.exp(LOCAL_ODDS.drift * (2 * this.draw(node, DRAWS.drift) - 1));
    const locals = list.filter((entry) => entry < this.nodeCount);
    const remotes = list.filter((entry) => entry >= this.nodeCount);
    let [localsLeft, remotesLeft] = [locals.length, remotes.length];
    return list.map(() =>
      random.next() * (weight * localsLeft + remotesLeft) < weight * localsLeft
        ? locals[--localsLeft]
        : remotes[--remotesLeft],
    );
  }

  private keep(key: number, list: Int32Array): void {
    if (!this.kept.delete(key)) this.entriesKept += list.length;
    for (const [oldKey, old] of this.kept) {
      if (this.entriesKept <= ENTRIES_KEPT) break;
      this.kept.delete(oldKey);
      this.entriesKept -= old.length;
    }
    this.kept.set(key, list);
  }

  /** An extra's own lists are empty, since no crawler should ask for them. */
  private linkCount(node: number, side: ListSide): number {
    return node < this.nodeCount ? this.graph.length(node, side === 'following' ? OUT : IN) : 0;
  }

  /** Both lists draw on one run of extras, so a crawler that keeps them finds mutual follows that the graph lacks. */
  private extraCount(node: number, side: ListSide): number {
    if (this.size === this.nodeCount || node >= this.nodeCount) return 0;
    return Math.floor(this.extrasPerLink(node) * this.linkCount(node, side) + this.draw(node, DRAWS[side]));
  }

  private extrasPerLink(node: number): number {
    const draw = this.draw(node, DRAWS.share);
    if (!this.localShares) return LARGEST_SHARE_OF_EXTRAS * draw;
    const share = this.localShares.get(node);
    return share ? 1 / share - 1 : Math.exp(LOCAL_ODDS.spread * (1 - 2 * draw)) / LOCAL_ODDS.median;
  }

  private hasExtra(node: number, side: ListSide, extra: number): boolean {
    const extras = this.size - this.nodeCount;
    return (extra - this.nodeCount - this.firstExtra(node) + extras) % extras < this.extraCount(node, side);
  }

  private firstExtra(node: number): number {
    return Math.floor(this.draw(node, DRAWS.firstExtra) * (this.size - this.nodeCount));
  }

  /** Uniform from 0 to 1, and always the same for one account and purpose. */
  private draw(node: number, purpose: number): number {
    let hash = Math.imul(node + 1, 0x9e3779b1) ^ Math.imul(8 * this.seed + purpose, 0x7feb352d);
    hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
    return ((hash ^ (hash >>> 16)) >>> 0) / 2 ** 32;
  }
}
