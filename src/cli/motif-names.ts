import { catalogue, type Motif } from '../motifs/catalogue.js';
import { TRIADS } from '../motifs/triads.js';
import { UsageError } from './usage.js';

const NAMED_SIZES = [3, 4, 5];

function motifsCalled(word: string): Motif[] {
  const fold = (name: string | null): string | undefined => name?.toLowerCase().replace(/[ _-]|s$/g, '');
  return NAMED_SIZES.flatMap((k) => catalogue(k)).filter(({ name }) => fold(name) === fold(word));
}

export function isTriad(word: string): boolean {
  return TRIADS.some(({ id }) => id === word.toUpperCase());
}

/** The size that a name or a triad implies. An id, and a name that several sizes share, take the usual one. */
export function sizeOfMotif(word: string, usual: number): number {
  if (isTriad(word)) return 3;
  const sizes = motifsCalled(word).map(({ k }) => k);
  return sizes.length === 0 || sizes.includes(usual) ? usual : sizes[0];
}

/** The ids that a word of `--motifs` stands for. A word that is no name is left for the plan to judge. */
export function motifIds(word: string, sizes: readonly number[]): string[] {
  const called = motifsCalled(word);
  if (called.length === 0) return [/^g\d+$/.test(word) || isTriad(word) ? word.toUpperCase() : word];
  const ids = called.filter(({ k }) => sizes.includes(k)).map(({ id }) => id);
  if (ids.length > 0) return ids;
  const own = called.map(({ k }) => k).join(' or ');
  throw new UsageError(`--motifs: "${word}" has ${own} nodes, and --k is ${sizes}. Add ${own} to --k.`);
}
