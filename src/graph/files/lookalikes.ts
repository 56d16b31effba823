import { excerpt } from './errors.js';

/** A warning of two names that differ only in case, width, spacing or punctuation, if there are such. */
export function lookalikeWarning(names: Iterable<string>, things: string): string | undefined {
  const seen = new Map<string, string>();
  for (const name of names) {
    const lower = name.normalize('NFKC').toLowerCase();
    const folded = lower.replace(/[\s\p{P}]/gu, '');
    const twin = seen.get(folded);
    if (twin) return `${excerpt(twin)} and ${excerpt(name)} look alike, but are read as two ${things}.`;
    if (/\p{L}/u.test(folded)) seen.set(folded, name);
  }
  return undefined;
}
