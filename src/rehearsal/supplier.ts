import type { Supplier } from '../estimation/drive/fetcher.js';
import type { AccountId, Answer, Draw, EdgeRule, Lookup, Query } from '../graph/lookup.js';
import type { Ask } from '../sources/http/call.js';
import type { ListFetch, PagedPlatform } from '../sources/lists/fetch.js';
import { lookUp } from '../sources/lists/look-up.js';
import { answerQuery } from '../sources/lists/queries.js';
import { askInMemory } from './calls.js';

class OutOfRequests extends Error {}

/** Runs a source's list logic on a platform in memory, and counts its requests. */
export class RehearsalSupplier implements Supplier {
  readonly concurrency = 1;
  requests = 0;
  laterPages = 0;
  /** The requests that went to a directory on another host, which has limits of its own. */
  directoryRequests = 0;

  constructor(
    private readonly paged: PagedPlatform,
    private readonly edges: EdgeRule | undefined,
    private readonly budget = Infinity,
    /** A drawn account for which this is false counts as a miss. */
    private readonly isMeasured: (account: AccountId) => boolean = () => true,
  ) {}

  get requestsLeft(): number {
    return this.budget - this.requests;
  }

  lookUp(account: AccountId, maxPages: number): Promise<Lookup | null> {
    const fetch: ListFetch = { ...this.paged, account, step: (_name, find) => find(this.ask) };
    const request = { edges: this.edges, maxPages: Math.min(maxPages, this.paged.maxPages) };
    return lookUp(fetch, request).then(({ lookup }) => lookup, nullIfSpent);
  }

  answer(query: Query): Promise<Answer | null> {
    return answerQuery(this.paged.platform, query, this.ask).catch(nullIfSpent);
  }

  async draw(seed: number): Promise<Draw | null> {
    const { frame } = this.paged.platform;
    if (!frame) throw new Error('The platform cannot draw random accounts.');
    const draw = await frame.draw(seed, this.ask).catch(nullIfSpent);
    if (!draw) return null;
    const isKept = (_: unknown, i: number): boolean => this.isMeasured(draw.ids[i]);
    return { ...draw, ids: draw.ids.filter(isKept), counts: draw.counts?.filter(isKept) };
  }

  private readonly ask: Ask = (call) => {
    if (call.known) return askInMemory(call);
    if (this.requestsLeft <= 0) return Promise.reject(new OutOfRequests());
    this.requests++;
    if (call.isLaterPage) this.laterPages++;
    if (call.route === 'directory') this.directoryRequests++;
    return askInMemory(call);
  };
}

function nullIfSpent(error: unknown): null {
  if (error instanceof OutOfRequests) return null;
  throw error;
}
