import { createHash } from 'node:crypto';
import type { AccountId, Lookup } from '../graph/lookup.js';
import { type Ask, Unreadable } from './http/call.js';
import type { Client } from './http/client.js';
import type { Sender } from './http/sender.js';
import type { Pauses } from './limits/pauses.js';
import { DirectedLists } from './lists/directed.js';
import type { ListFetch } from './lists/fetch.js';
import { Journal } from './lists/journal.js';
import { Pager } from './lists/pager.js';
import type { Platform } from './platforms/platform.js';
import {
  type FetchContext,
  type PageLog,
  type Source,
  SourceRefusedError,
  type SourceStatus,
} from './source.js';

export interface SourceParts {
  readonly description: Omit<SourceStatus, 'graph' | 'waiting'>;
  readonly platform: Platform;
  readonly client: Client;
  readonly sender: Sender;
  readonly pauses: Pauses;
  readonly pageSize: number;
  readonly maxPages: number;
  readonly maxReplyBytes: number;
}

const EDGES_IN_WORDS = {
  mutual: 'Mutual follows',
  either: 'Follows in either direction',
  undirected: 'Undirected links',
} as const;

/** A source made of a platform's protocol and a client that speaks it. */
export class PlatformSource implements Source {
  readonly name: string;
  readonly graphKey: string;

  constructor(private readonly parts: SourceParts) {
    const { description, platform, pageSize, maxPages, maxReplyBytes } = parts;
    const { name, type, url, edges } = description;
    this.name = name;
    // The caps are part of it because they decide which lists are too large.
    const identity = JSON.stringify([type, url, edges, platform.variant, pageSize * maxPages, maxReplyBytes]);
    this.graphKey = createHash('sha256').update(identity).digest('hex').slice(0, 16);
  }

  async status(): Promise<SourceStatus> {
    const { description, platform, pauses } = this.parts;
    await pauses.refresh();
    const graph = `${EDGES_IN_WORDS[description.edges]} among ${platform.accounts}`;
    return { ...description, graph, waiting: pauses.current() ?? pauses.outage() };
  }

  async resolve(handle: string, context: FetchContext): Promise<AccountId | null> {
    // Apps wrap a handle in direction marks, which are copied with it.
    const typed = handle.replace(/[\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069]/g, '').trim();
    if (typed === '' || /\p{Cs}/u.test(typed)) return null;
    try {
      return await this.parts.platform.resolve(typed, (call) => this.parts.client.ask(call, context));
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      if (error.reason === 'gone') return null;
      throw new SourceRefusedError(
        `Source "${this.name}" will not look up ${JSON.stringify(typed)} (${error.reason}). Start from another account.`,
      );
    }
  }

  async fetchList(id: AccountId, pages: PageLog, context: FetchContext): Promise<Lookup> {
    const journal = await Journal.open(pages);
    try {
      const ids = [...(await this.neighborsOf(id, journal, context))].sort();
      return {
        kind: 'listed',
        neighbors: ids.filter((other, i) => other !== id && (i === 0 || other !== ids[i - 1])),
      };
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      if (error.reason !== 'broken' || !journal.isResumed)
        return { kind: 'unreadable', reason: error.reason };
      // A saved cursor may have expired since, so the list gets one fresh start.
      await pages.clear();
      return this.fetchList(id, { ...NO_PAGES, append: (entry) => pages.append(entry) }, context);
    }
  }

  close(): Promise<void> {
    return this.parts.sender.close();
  }

  private neighborsOf(
    account: AccountId,
    journal: Journal,
    context: FetchContext,
  ): Promise<Iterable<AccountId>> {
    const { description, platform, client, pageSize, maxPages } = this.parts;
    const ask: Ask = (call) => client.ask(call, context);
    const step: ListFetch['step'] = (name, find) => journal.step(name, () => find(ask));
    const fetch: ListFetch = { account, platform, pageSize, maxPages, step };
    if (description.edges === 'undirected') return new Pager(fetch, 'neighbors').readAll();
    return new DirectedLists(fetch)[description.edges]();
  }
}

/** A page log for a fetch that need not outlive its process. */
export const NO_PAGES: PageLog = { read: async () => [], append: async () => {}, clear: async () => {} };
