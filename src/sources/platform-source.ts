import { hash } from 'node:crypto';
import type { AccountId, Answer, EdgeRule, Paging, Query } from '../graph/lookup.js';
import { CLOSED } from './frames/frames.js';
import { type Ask, Unreadable } from './http/call.js';
import type { Client } from './http/client.js';
import type { Sender } from './http/sender.js';
import type { Pauses } from './limits/pauses.js';
import type { ListFetch, PagedPlatform } from './lists/fetch.js';
import { Journal } from './lists/journal.js';
import { lookUp } from './lists/look-up.js';
import { answerQuery, pagingOf } from './lists/queries.js';
import { nullIfUnreadable } from './platforms/platform.js';
import {
  type FetchContext,
  type Fetched,
  type ListRequest,
  type PageLog,
  type Source,
  SourceRefusedError,
  type SourceStatus,
} from './source.js';

export interface SourceParts extends PagedPlatform {
  readonly description: Omit<SourceStatus, 'graph' | 'waiting'>;
  readonly client: Client;
  readonly sender: Sender;
  readonly pauses: Pauses;
  readonly maxReplyBytes: number;
}

const EDGES_IN_WORDS = {
  mutual: 'Mutual follows',
  either: 'Follows in either direction',
  directed: 'Follows, with their direction,',
  undirected: 'Undirected links',
} as const;

/** A source made of a platform's protocol and a client that speaks it. */
export class PlatformSource implements Source {
  readonly name: string;
  readonly paging: Paging;
  readonly edges: EdgeRule | undefined;
  readonly labelsKey: string | undefined;
  readonly draw: Source['draw'];

  constructor(private readonly parts: SourceParts) {
    const { name, edges } = parts.description;
    this.name = name;
    this.paging = pagingOf(parts);
    this.edges = edges === 'undirected' ? undefined : edges;
    const { frame, labeller } = parts.platform;
    this.labelsKey = labeller?.key;
    // A frame that keeps failing while the lists are served must not hold up the walk.
    this.draw =
      frame &&
      (async (seed, context) =>
        (await frame.draw(seed, this.askFor(context)).catch(nullIfUnreadable)) ?? CLOSED);
  }

  graphKey(edges?: EdgeRule): string {
    const { description, platform, pageSize, maxPages, maxReplyBytes } = this.parts;
    const rule = this.ruleOf(edges) ?? 'undirected';
    const links = rule === 'directed' ? 'either' : rule;
    // The caps are part of it because they decide which lists are too large.
    const graph = [
      description.type,
      description.url,
      links,
      platform.variant,
      pageSize * maxPages,
      maxReplyBytes,
      ...(platform.labeller?.group ? [platform.labeller.group.settings] : []),
    ];
    return hash('sha256', JSON.stringify(graph)).slice(0, 16);
  }

  async status(rule?: EdgeRule): Promise<SourceStatus> {
    const { description, platform, pauses, sender } = this.parts;
    await pauses.refresh();
    const edges = this.ruleOf(rule) ?? 'undirected';
    const { frame, labeller, accounts } = platform;
    const group = labeller?.group ? `, limited to those whose ${labeller.group.words}` : '';
    return {
      ...description,
      edges,
      graph: `${EDGES_IN_WORDS[edges]} among ${accounts}${group}`,
      ...(frame && { frame: { description: frame.description, isFair: frame.isFair } }),
      ...(labeller?.key && { labels: labeller.names }),
      waiting: sender.fault ?? pauses.current('general') ?? pauses.current('graphql') ?? pauses.outage(),
    };
  }

  async resolve(handle: string, context: FetchContext): Promise<AccountId | null> {
    // Apps wrap a handle in direction marks, which are copied with it.
    const typed = handle.replace(/[\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069]/g, '').trim();
    if (typed === '' || /\p{Cs}/u.test(typed)) return null;
    const { platform } = this.parts;
    const { members, labeller } = platform;
    const ask = this.askFor(context);
    try {
      const id = await platform.resolve(typed, ask);
      if (id === null || !labeller?.group || !members || (await members.among([id], ask)).ids.length > 0)
        return id;
      throw new SourceRefusedError(
        `Source "${this.name}" keeps to the accounts whose ${labeller.group.words}, and ${JSON.stringify(typed)} is not one of them. Start from one that is.`,
      );
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      if (error.reason === 'gone') return null;
      throw new SourceRefusedError(
        `Source "${this.name}" will not look up ${JSON.stringify(typed)} (${error.reason}). Start from another account.`,
      );
    }
  }

  async fetchList(
    account: AccountId,
    pages: PageLog,
    context: FetchContext,
    request: ListRequest = {},
  ): Promise<Fetched> {
    const { platform, pageSize, maxPages } = this.parts;
    const journal = await Journal.open(pages);
    const ask = this.askFor(context);
    // A page that was saved under other rules has other labels.
    const suffix = this.labelsKey ? ` ${this.labelsKey}` : '';
    const step: ListFetch['step'] = (name, find) => journal.step(name + suffix, () => find(ask));
    const fetch = { account, platform, pageSize, maxPages, step };
    const fetched = await lookUp(fetch, { ...request, edges: this.ruleOf(request.edges) });
    const { lookup } = fetched;
    if (lookup.kind === 'listed' || lookup.reason !== 'broken' || !journal.isResumed) return fetched;
    // A saved cursor may have expired since, so the list gets one fresh start.
    await pages.clear();
    return this.fetchList(account, { ...NO_PAGES, append: (entry) => pages.append(entry) }, context, request);
  }

  answer(query: Query, context: FetchContext): Promise<Answer> {
    return answerQuery(this.parts.platform, query, this.askFor(context));
  }

  close(): Promise<void> {
    return this.parts.client.close();
  }

  private askFor(context: FetchContext): Ask {
    const { platform, client } = this.parts;
    for (const memory of platform.memories ?? []) memory.forgetBefore(context.oldestMs ?? 0);
    return (call) => client.ask(call, context);
  }

  private ruleOf(edges: EdgeRule | undefined): EdgeRule | undefined {
    return this.edges && (edges ?? this.edges);
  }
}

/** A page log for a fetch that need not outlive its process. */
export const NO_PAGES: PageLog = { read: async () => [], append: async () => {}, clear: async () => {} };
