import { mutualOf } from '../../graph/both-lists.js';
import type { AccountId, Lookup } from '../../graph/lookup.js';
import type { ListRequest, Source } from '../../sources/source.js';
import { keyOf } from './keys.js';

/** A lookup as it is cached. Entries of format 1 have no `pagesNeeded`, directions or outline. */
export type ListEntry = Lookup & {
  readonly pagesNeeded?: number;
  /** Of the rules that its labels were made by. */
  readonly labelsKey?: string;
};

/**
 * Where one account's lookup is cached, and which entries answer a request for it. An entry serves only if the
 * source would give the same, so that a job's estimates do not depend on what other jobs have fetched.
 */
export class WantedList {
  /** For what was found within a page limit. */
  private readonly listKey: string;
  /** For what was found of an account over a limit. */
  private readonly outlineKey: string;
  /** All the keys that may hold an answer. */
  readonly keys: readonly string[];
  private readonly edges: ListRequest['edges'];

  constructor(
    private readonly source: Source,
    id: AccountId,
    private readonly request: ListRequest,
    /** Of the labels that an entry must have, if any. */
    private readonly labelsKey?: string,
  ) {
    this.edges = source.edges && (request.edges ?? source.edges);
    this.listKey = keyOf(source, 'list', id, this.edges);
    this.outlineKey = keyOf(source, 'outline', id, this.edges);
    const bothLists = this.edges === 'mutual' ? [keyOf(source, 'list', id, 'either')] : [];
    this.keys = [this.listKey, this.outlineKey, ...bothLists];
  }

  /** Where this request's answer belongs, given what the entry tells of the account's size. */
  keyFor(entry: ListEntry): string {
    const { maxPages } = this.request;
    const pages = entry.pagesNeeded ?? this.guessPages(entry);
    return maxPages !== undefined && pages > maxPages ? this.outlineKey : this.listKey;
  }

  /** The answer that the entry under one of `keys` gives, or null if it gives none. */
  read(entry: ListEntry, key: string): Lookup | null {
    const { pagesNeeded: _, labelsKey, ...lookup } = entry;
    if (this.labelsKey !== undefined && labelsKey !== this.labelsKey) return null;
    // Earlier versions did not tally how much of a celebrity's lists lies outside the network.
    const isUntallied = lookup.kind === 'unreadable' && lookup.outline && !lookup.outline.tallies;
    if (isUntallied && this.source.paging.leavesOut) return null;
    if (this.keyFor(entry) === this.outlineKey) return key === this.outlineKey ? lookup : null;
    if (key === this.outlineKey) return null;
    if (key !== this.listKey) return underMutual(lookup);
    // A job of format 1 names no rule, and needs no directions whatever its source's rule is now.
    return this.request.edges === 'directed' && lookup.kind === 'listed' && !lookup.directions
      ? null
      : lookup;
  }

  private guessPages(lookup: Lookup): number {
    const { pageSize, maxPages } = this.source.paging;
    if (lookup.kind === 'listed') return Math.min(Math.ceil(lookup.neighbors.length / pageSize), maxPages);
    return lookup.reason === 'too-large' ? Infinity : 0;
  }
}

/** A list that is too large or broken may not be needed for the mutual follows. */
function underMutual(lookup: Lookup): Lookup | null {
  if (lookup.kind === 'unreadable') return ['too-large', 'broken'].includes(lookup.reason) ? null : lookup;
  const { directions, counts: _, ...rest } = lookup;
  return directions ? { ...rest, ...mutualOf(lookup.neighbors, directions) } : null;
}
