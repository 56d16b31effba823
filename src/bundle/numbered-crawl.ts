import { hash } from 'node:crypto';
import { Packr } from 'msgpackr';
import type { Crawl, Evidence } from '../estimation/crawl.js';
import type { CrawledEdge, CrawledNode, UnreadableAccount } from '../estimation/crawled.js';
import type { WalkProgress } from '../estimation/estimates.js';
import { type CrawledLists, renumber } from '../estimation/evidence/lists.js';
import type { CrawlPlan } from '../estimation/plan.js';
import { aligned, bytesOf, fromFrame, toFrame } from '../estimation/walk/checkpoint.js';
import { edgesOf, nodesOf } from '../estimation/walk/contents.js';
import { withLabels } from '../estimation/walk/labels.js';
import { ListStore } from '../estimation/walk/lists/list-store.js';
import type { AccountId, Labels } from '../graph/lookup.js';
import { Random } from '../graph/random.js';

// A pseudonymised crawl. Renaming the ids of a checkpoint would not do: its lists and keys stand in the order of the
// ids, and its random generators tell which accounts were drawn. So only the evidence is kept, and it is renumbered.

/** What can be read of a crawl, pseudonymised or not. */
export type ReadableCrawl = Pick<Crawl, 'progress' | 'evidence' | 'edges' | 'nodes' | 'unreadableAccounts'>;

interface Head {
  readonly evidence: Omit<Evidence, 'plan' | 'lists'>;
  readonly unreadable: readonly UnreadableAccount[];
}

/** The lists of the next accounts, end to end. Account n has the key n − 1. */
type Segment = Record<'degrees' | 'targets' | 'directions', Uint8Array>;

const SEGMENT_ENTRIES = 200_000;

/** Unlike a checkpoint's, it keeps the types of typed arrays. */
const packr = new Packr({ useRecords: false, moreTypes: true });

const idOf = (key: number): AccountId => String(key + 1);

export interface Numbered {
  readonly head: Uint8Array;
  readonly segments: readonly Uint8Array[];
  /** The number of each looked-up account. */
  readonly numbers: ReadonlyMap<AccountId, AccountId>;
  /** The highest number of any account. */
  readonly count: number;
}

/**
 * Numbers the lookups from 1 in their order, and then the accounts that only their lists name, in a random order.
 * The same crawl always gets the same numbers, so its exports can be joined.
 */
export function numberCrawl(crawl: ReadableCrawl): Numbered {
  const numbers = new Map<AccountId, AccountId>();
  for (const { id, isLookedUp } of crawl.nodes()) {
    if (!isLookedUp) break;
    numbers.set(id, idOf(numbers.size));
  }
  const { plan: _, lists: snapshot, labels, celebrities, ...rest } = crawl.evidence();
  const lists = renumber(snapshot);
  // Only someone who knew every looked-up id already could repeat the shuffle.
  const secret = hash('sha256', JSON.stringify([...numbers.keys()]), 'buffer');
  const keyOf = shuffledAfter(
    numbers.size,
    lists.nodeCount,
    Random.restore(new Int32Array(aligned(secret), 0, 4)),
  );
  const head: Head = {
    evidence: {
      ...rest,
      celebrities: {
        ...celebrities,
        accounts: celebrities.accounts.map((account) => ({ ...account, id: idOf(account.lookup) })),
      },
      labels: labels.map((label) => {
        const codes = new Uint8Array(lists.nodeCount);
        label.codes.forEach((code, key) => {
          if (lists.nodeOf[key] >= 0) codes[keyOf[lists.nodeOf[key]]] = code;
        });
        return { ...label, codes };
      }),
    },
    unreadable: Array.from(crawl.unreadableAccounts(), (account) => ({
      ...account,
      id: numbers.get(account.id) as AccountId,
    })),
  };
  return {
    head: toFrame(packr.pack(head)),
    segments: [...segmentsOf(lists, keyOf)],
    numbers,
    count: lists.nodeCount,
  };
}

/** The numbers below `count`, of which the first `fixed` stay in their places. */
function shuffledAfter(fixed: number, count: number, random: Random): Int32Array {
  const order = new Int32Array(count).map((_, i) => i);
  for (let i = count - 1; i > fixed; i--) {
    const j = fixed + random.below(i - fixed + 1);
    [order[i], order[j]] = [order[j], order[i]];
  }
  return order;
}

/** Each list is sorted by the new keys, which hides the order of the ids. */
function* segmentsOf(lists: CrawledLists, keyOf: Int32Array): Generator<Uint8Array> {
  const { offsets, readable } = lists;
  const targets = lists.targets.map((node) => keyOf[node]);
  const directions = new Uint8Array(lists.directions.length);
  const directionTo = new Uint8Array(lists.nodeCount);
  const degrees = offsets.subarray(1).map((end, node) => end - offsets[node]);
  for (let node = 0, first = 0; node < readable.length; node++) {
    const [from, to] = [offsets[node], offsets[node + 1]];
    for (let i = from; i < to; i++) directionTo[targets[i]] = lists.directions[i];
    targets.subarray(from, to).sort();
    if (directions.length > 0) for (let i = from; i < to; i++) directions[i] = directionTo[targets[i]];
    if (to - offsets[first] < SEGMENT_ENTRIES && node + 1 < readable.length) continue;
    const segment: Segment = {
      degrees: bytesOf(degrees.subarray(first, node + 1)),
      targets: bytesOf(targets.subarray(offsets[first], to)),
      directions: directions.subarray(offsets[first], to),
    };
    yield toFrame(segment);
    first = node + 1;
  }
}

/** Reads what `numberCrawl` wrote, one segment at a time. */
export class NumberedCrawl implements ReadableCrawl {
  private readonly lists = new ListStore();
  private readonly head: Head;
  private readonly unreadable: ReadonlyMap<AccountId, UnreadableAccount>;

  constructor(
    private readonly plan: CrawlPlan,
    head: Uint8Array,
  ) {
    this.head = packr.unpack(fromFrame<Uint8Array>(head));
    this.unreadable = new Map(this.head.unreadable.map((account) => [account.id, account]));
  }

  add(frame: Uint8Array): void {
    const { lists } = this;
    const { degrees, targets, directions } = fromFrame<Segment>(frame);
    const entries = new Int32Array(aligned(targets));
    const { progress, frontierSize } = this.head.evidence;
    if (entries.some((key) => key < 0 || key >= progress.lookups + frontierSize))
      throw new RangeError('A list names an account that is not in the crawl.');
    let start = 0;
    for (const degree of new Uint32Array(aligned(degrees))) {
      const [key, end] = [lists.lookups, start + degree];
      const list = this.unreadable.get(idOf(key))?.reason ?? entries.subarray(start, end);
      lists.supply(key, list, directions.subarray(start, end));
      lists.use(key);
      start = end;
    }
  }

  finish(): this {
    const { progress, frontierSize } = this.head.evidence;
    if (this.lists.lookups !== progress.lookups || this.lists.frontierSize !== frontierSize)
      throw new RangeError('The lists do not belong to the head.');
    return this;
  }

  get progress(): WalkProgress {
    return this.head.evidence.progress;
  }

  evidence(table?: Labels): Evidence {
    const { start: _, ...plan } = this.plan;
    const evidence = { ...this.head.evidence, plan, lists: this.lists.snapshot() };
    return table ? withLabels(evidence, table, idOf) : evidence;
  }

  edges(): Iterable<CrawledEdge> {
    return edgesOf({ lists: this.lists }, { idOf });
  }

  nodes(): Iterable<CrawledNode> {
    return nodesOf({ lists: this.lists, labels: { snapshot: () => this.head.evidence.labels } }, { idOf });
  }

  unreadableAccounts(): Iterable<UnreadableAccount> {
    return this.head.unreadable;
  }
}
