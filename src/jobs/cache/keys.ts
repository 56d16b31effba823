import type { EdgeRule } from '../../graph/lookup.js';
import type { Source } from '../../sources/source.js';
import { digest } from '../digest.js';

/**
 * A `list` holds an account's neighbours, an `outline` what is known of one over a job's page limit, a `handle`
 * the id of an account as someone typed it, a `query` an answer, and a `draw` one job's batch of random accounts.
 */
export type EntryKind = 'list' | 'outline' | 'handle' | 'query' | 'draw';

const tags = new Map<string, string>();

/**
 * The start of the keys of a source's entries, or of those for one name. Digests keep keys short and free of
 * a platform's text. The graph comes last, so that a purge also finds what earlier settings left behind.
 */
export function keyPrefix(source: string, kind: EntryKind, name?: string): string {
  return `${tagOf(source)}.${kind[0]}.${name === undefined ? '' : digest(name).slice(0, 20)}`;
}

export function keyOf(
  source: Pick<Source, 'name' | 'graphKey'>,
  kind: EntryKind,
  name: string,
  edges?: EdgeRule,
): string {
  return keyPrefix(source.name, kind, name) + tagOf(source.graphKey(edges));
}

/** For the names and graphs of sources, which are few and part of every key. */
function tagOf(text: string): string {
  let tag = tags.get(text);
  if (tag === undefined) {
    tag = digest(text).slice(0, 8);
    tags.set(text, tag);
  }
  return tag;
}
