import { digest } from '../digest.js';

/** A `list` holds an account's neighbours, and a `handle` the id of an account as someone typed it. */
export type EntryKind = 'list' | 'handle';

/**
 * The start of the keys of a source's entries, or of those for one name. Digests keep keys short and free of
 * a platform's text. The graph comes last, so that a purge also finds what earlier settings left behind.
 */
export function keyPrefix(source: string, kind: EntryKind, name?: string): string {
  return `${digest(source).slice(0, 8)}.${kind[0]}.${name === undefined ? '' : digest(name).slice(0, 20)}`;
}

export function keyOf(source: { name: string; graphKey: string }, kind: EntryKind, name: string): string {
  return keyPrefix(source.name, kind, name) + digest(source.graphKey).slice(0, 8);
}
