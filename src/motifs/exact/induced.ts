import { catalogue } from '../catalogue.js';
import { classifier } from '../classify.js';
import { pairBit } from '../edge-mask.js';

/** The edges of each pattern that is counted by formula, as pairs of digits. */
const PATTERNS = {
  wedge: '01 02',
  triangle: '01 02 12',

  path: '01 12 23',
  star: '01 02 03',
  cycle: '01 12 23 03',
  paw: '01 02 12 03',
  diamond: '01 02 12 03 13',
  clique: '01 02 12 03 13 23',

  longPath: '01 12 23 34',
  fork: '01 02 03 34',
  wideStar: '01 02 03 04',
  bull: '01 02 12 03 14',
  longPaw: '01 02 12 03 34',
  cricket: '01 02 12 03 04',
  pentagon: '01 12 23 34 04',
  banner: '01 12 23 03 04',
  dart: '01 02 12 03 13 04',
  bowtie: '01 02 12 03 04 34',
  kite: '01 02 12 03 13 24',
  biclique: '02 03 04 12 13 14',
  house: '01 12 23 03 04 14',
  book: '01 02 12 03 13 04 14',
  tailedClique: '01 02 12 03 13 23 04',
  gem: '01 12 23 04 14 24 34',
  bracedBiclique: '02 03 04 12 13 14 23',
  hattedClique: '01 02 12 03 13 23 04 14',
  wheel: '01 12 23 03 04 14 24 34',
  nearClique: '01 02 12 03 13 23 04 14 24',
  fullClique: '01 02 12 03 13 23 04 14 24 34',
} as const;

/** How often each pattern occurs as a subgraph, whether induced or not. */
export type Copies = { readonly [pattern in keyof typeof PATTERNS]?: bigint };

/**
 * Turns the copies of every pattern on k nodes into induced counts, in catalogue order. Each copy lies in
 * exactly one induced subgraph, so from the densest motif down, the copies inside denser ones are taken away.
 */
export function inducedCounts(k: number, copies: Copies): bigint[] {
  const classify = classifier(k);
  const patterns = Object.entries(copies).map(([name, count]) => {
    const pairs = PATTERNS[name as keyof Copies].split(' ');
    const mask = pairs.reduce((bits, [i, j]) => bits | pairBit(Number(i), Number(j)), 0);
    return { count, mask, edgeCount: pairs.length };
  });
  const counts = catalogue(k).map(() => 0n);
  for (const { count, mask } of patterns.sort((a, b) => b.edgeCount - a.edgeCount)) {
    const induced = counts[classify(mask)] + count;
    counts[classify(mask)] = induced;
    for (let part = (mask - 1) & mask; part > 0; part = (part - 1) & mask) {
      const sparser = classify(part);
      if (sparser >= 0) counts[sparser] -= induced;
    }
  }
  return counts;
}
