import { isDeepStrictEqual } from 'node:util';
import type { AccountId, Answer, Draw, Labels, Lookup, Query, UnreadableReason } from '../graph/lookup.js';
import type { CrawledEdge, CrawledNode, UnreadableAccount } from './crawled.js';
import type { WalkProgress } from './estimates.js';
import type { Evidence } from './evidence/evidence.js';
import type { Budget, CrawlPlan } from './plan.js';
import { aligned, bytesOf, chain, damaged, fromFrame, toFrame } from './walk/checkpoint.js';
import { edgesOf, nodesOf, unreadableOf } from './walk/contents.js';
import type { Batch } from './walk/draws.js';
import { type EndReason, Engine, type EngineState } from './walk/engine.js';
import { type LabelChange, withLabels } from './walk/labels.js';
import { IdTable } from './walk/lists/id-table.js';
import type { ProfileChange } from './walk/profiles.js';
import { supplyDraw, supplyLookup } from './walk/supply.js';

export type { Evidence } from './evidence/evidence.js';
export { CheckpointError } from './walk/checkpoint.js';

export type CrawlOutcome =
  | { readonly kind: 'waiting' }
  | { readonly kind: 'yielded' }
  | { readonly kind: 'ended'; readonly reason: EndReason }
  | { readonly kind: 'failed'; readonly code: string; readonly message: string };

export interface Checkpoint {
  /** Replaces the last head. */
  readonly head: Uint8Array;
  /** To be appended to the earlier segments. It is empty, and need not be kept, when nothing is new. */
  readonly segment: Uint8Array;
}

export interface Restoring {
  add(segment: Uint8Array): void;
  finish(): Crawl;
}

interface Head {
  readonly engine: EngineState;
  readonly sampler: unknown;
  readonly segmentChecksum: number;
}

interface Segment extends Record<'ids' | 'idLengths' | 'supplied' | 'targets' | 'used' | 'log', Uint8Array> {
  /** These two are absent in format 1. */
  readonly directions?: Uint8Array;
  readonly profiles?: readonly ProfileChange[];
  /** These two are absent before format 3. */
  readonly draws?: readonly Batch[];
  readonly labels?: readonly LabelChange[];
}

const START_FAULTS: Record<UnreadableReason | 'no-neighbors', string> = {
  gone: 'does not exist on the source. Check the spelling, or start',
  private: 'is private. Start',
  'opted-out': 'has opted out of being read. Start',
  'too-large': 'has a longer list than the source may fetch. Raise its page cap, or start',
  broken: 'has a list that the source fails to serve. Start',
  'no-neighbors': 'has no neighbours. Start',
};

/** One job's walk, over account ids. It fetches nothing: it says which lists it wants, and is given them. */
export class Crawl {
  private readonly engine: Engine;
  /** The start accounts come from the plan, so a checkpoint holds only the ids after them. */
  private savedIdCount: number;
  private segmentChecksum = 0;

  private constructor(
    plan: CrawlPlan,
    private readonly ids = new IdTable(),
  ) {
    const start = [...new Set(plan.start.map((id) => this.ids.keyOf(id)))];
    this.engine = new Engine({ ...plan, start });
    this.savedIdCount = this.ids.size;
  }

  static start(plan: CrawlPlan, ids?: IdTable): Crawl {
    return new Crawl(plan, ids);
  }

  /** Throws a `CheckpointError` if the checkpoint is damaged or of a newer format. */
  static restore(plan: CrawlPlan, head: Uint8Array, segments: Iterable<Uint8Array>): Crawl {
    const restoring = Crawl.restoring(plan, head);
    for (const segment of segments) restoring.add(segment);
    return restoring.finish();
  }

  /** The same in pieces, for a caller that must not hold up its event loop. */
  static restoring(plan: CrawlPlan, head: Uint8Array): Restoring {
    const { engine, sampler, segmentChecksum } = fromFrame<Head>(head);
    const crawl = new Crawl(plan);
    return {
      add: (segment) => {
        if (segment.length > 0) crawl.replay(segment);
      },
      finish: () => {
        if (crawl.segmentChecksum !== segmentChecksum) throw damaged('its parts do not belong together');
        Object.assign(crawl.engine.state, engine);
        crawl.engine.celebrities.restore();
        if (sampler !== null) crawl.engine.sampler.load(sampler);
        return crawl;
      },
    };
  }

  get progress(): WalkProgress {
    return this.engine.progress;
  }

  get isBetweenSteps(): boolean {
    return this.engine.isBetweenSteps;
  }

  /** Walks until it needs a list, ends, or has taken `maxSteps`. An ended crawl goes on under a larger budget. */
  advance(budget: Budget, maxSteps: number): CrawlOutcome {
    const outcome = this.engine.advance(budget, maxSteps);
    if (outcome.kind === 'waiting') return { kind: 'waiting' };
    if (outcome.kind === 'bad-frame') {
      const message =
        "The source's frame gives no random account that has a link. Check its `draws` setting and resume the job, or post one with a start and no draws.";
      return { kind: 'failed', code: 'frame-empty', message };
    }
    if (outcome.kind !== 'bad-start') return outcome;
    const account = JSON.stringify(this.ids.idOf(outcome.key));
    return {
      kind: 'failed',
      code: `start-${outcome.reason === 'gone' ? 'unknown' : outcome.reason}`,
      message: `The start account ${account} ${START_FAULTS[outcome.reason]} from another account.`,
    };
  }

  /** Lists not yet supplied that the job is sure to use within the budget, most urgent first. */
  wanted(budget: Budget, limit: number): AccountId[] {
    return this.engine.wanted(budget, limit).map((key) => this.ids.idOf(key));
  }

  /** The most pages of one list that this account is worth. A start gets all that the source allows. */
  maxPagesFor(id: AccountId): number {
    const { start, listPages = Infinity } = this.engine.plan;
    return start.includes(this.ids.keyOf(id)) ? Infinity : listPages;
  }

  /** Lists may come at any time, with their entries in any order. The first one for an account is kept. */
  supply(id: AccountId, lookup: Lookup): void {
    supplyLookup(this.engine, this.ids, id, lookup);
  }

  /** The walk waits for the answers to these. */
  queries(): Query[] {
    return Array.from(this.engine.profiles.pending, (index) => this.queryAt(index));
  }

  answer(query: Query, answer: Answer): void {
    const { profiles } = this.engine;
    const index = [...profiles.pending].find((each) => isDeepStrictEqual(this.queryAt(each), query));
    if (index !== undefined) profiles.answer(index, answer);
  }

  /** The seeds of the draws that the walk waits for, or soon will. */
  wantedDraws(): number[] {
    const { draws } = this.engine;
    return Array.from(draws.wanted, (stream) => draws.nextSeedOf(stream));
  }

  supplyDraw(seed: number, draw: Draw): void {
    const { draws } = this.engine;
    const stream = [...draws.wanted].find((each) => draws.nextSeedOf(each) === seed);
    if (stream !== undefined) supplyDraw(this.engine, this.ids, stream, draw);
  }

  /** For a job that may fetch no more. Uses the lists that came while a walker waited for a longer one. */
  drain(): void {
    this.engine.drain();
  }

  checkpoint(): Checkpoint {
    const ids = this.ids.pack(this.savedIdCount);
    const { supplied, targets, directions, used } = this.engine.lists.takeChanges();
    const { sampler, hasStarts } = this.engine;
    const { state, log } = hasStarts ? sampler.save() : { state: null, log: new Uint8Array() };
    const parts: Segment = {
      ids: ids.bytes,
      idLengths: bytesOf(ids.lengths),
      supplied: bytesOf(supplied),
      targets: bytesOf(targets),
      used: bytesOf(used),
      log,
      directions,
      profiles: this.engine.profiles.takeChanges(),
      draws: this.engine.draws.takeChanges(),
      labels: this.engine.labels.takeChanges(),
    };
    let segment: Uint8Array = new Uint8Array();
    if (Object.values(parts).some((part) => part.length > 0)) {
      segment = toFrame(parts);
      this.markSaved(segment);
    }
    const head: Head = { engine: this.engine.state, sampler: state, segmentChecksum: this.segmentChecksum };
    return { head: toFrame(head), segment };
  }

  /** A table's labels are added to the crawl's own, and replace those of the same name. */
  evidence(table?: Labels): Evidence {
    const idOf = (key: number): AccountId => this.ids.idOf(key);
    const evidence = this.engine.evidence(idOf);
    return table ? withLabels(evidence, table, idOf) : evidence;
  }

  edges(): Iterable<CrawledEdge> {
    return edgesOf(this.engine, this.ids);
  }

  nodes(): Iterable<CrawledNode> {
    return nodesOf(this.engine, this.ids);
  }

  unreadableAccounts(): Iterable<UnreadableAccount> {
    return unreadableOf(this.engine, this.ids);
  }

  private queryAt(index: number): Query {
    const { kind, keys } = this.engine.profiles.queries[index];
    const ids = keys.map((key) => this.ids.idOf(key));
    return kind === 'counts' ? { kind, ids } : { kind, id: ids[0], others: ids.slice(1) };
  }

  private replay(segment: Uint8Array): void {
    const parts = fromFrame<Segment>(segment);
    const integers = (part: Uint8Array): Int32Array => new Int32Array(aligned(part));
    try {
      this.ids.unpack({ bytes: parts.ids, lengths: integers(parts.idLengths) });
      this.engine.lists.replay({
        supplied: integers(parts.supplied),
        targets: integers(parts.targets),
        directions: parts.directions ?? new Uint8Array(),
        used: integers(parts.used),
      });
      this.engine.profiles.replay(parts.profiles ?? []);
      this.engine.draws.replay(parts.draws ?? []);
      this.engine.labels.replay(parts.labels ?? []);
      if (parts.log.length > 0) this.engine.sampler.replay(parts.log);
    } catch (error) {
      throw damaged(`a part cannot be read (${error})`);
    }
    this.markSaved(segment);
  }

  private markSaved(segment: Uint8Array): void {
    this.savedIdCount = this.ids.size;
    this.segmentChecksum = chain(this.segmentChecksum, segment);
  }
}
