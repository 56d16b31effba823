import { IN, OUT } from '../graph/lookup.js';

export interface Triad {
  /** Its name after Holland and Leinhardt: the numbers of mutual, one-way and absent links, and a letter. */
  readonly id: string;
  /** Among the nodes 0 to 2. Each runs from its first node to its second. */
  readonly arcs: readonly (readonly [number, number])[];
}

const ARCS: readonly (readonly [id: string, arcs: string])[] = [
  ['003', ''],
  ['012', '01'],
  ['102', '01 10'],
  ['021D', '10 12'],
  ['021U', '01 21'],
  ['021C', '01 12'],
  ['111D', '02 20 12'],
  ['111U', '02 20 21'],
  ['030T', '01 02 21'],
  ['030C', '02 21 10'],
  ['201', '01 10 02 20'],
  ['120D', '10 12 02 20'],
  ['120U', '01 21 02 20'],
  ['120C', '01 12 02 20'],
  ['210', '01 12 21 02 20'],
  ['300', '01 10 02 20 12 21'],
];

/** The 16 types, in the order of igraph and networkx. */
export const TRIADS: readonly Triad[] = ARCS.map(([id, arcs]) => ({
  id,
  arcs: (arcs.match(/\d\d/g) ?? []).map(([from, to]) => [Number(from), Number(to)] as const),
}));

/** The types from this index on are connected. */
export const FIRST_CONNECTED_TRIAD = 3;

/** The direction of the link from one of a triad's nodes to another, or 0 if there is none. */
export function directionIn({ arcs }: Triad, a: number, b: number): number {
  const has = (from: number, to: number): boolean => arcs.some((arc) => arc[0] === from && arc[1] === to);
  return (has(a, b) ? OUT : 0) | (has(b, a) ? IN : 0);
}

const TYPES = new Uint8Array(64);
TRIADS.forEach((triad, type) => {
  for (const order of ['012', '021', '102', '120', '201', '210']) {
    const direction = (a: number, b: number): number =>
      directionIn(triad, Number(order[a]), Number(order[b]));
    TYPES[direction(0, 1) | (direction(0, 2) << 2) | (direction(1, 2) << 4)] = type;
  }
});

/** The index in `TRIADS` of three nodes a, b and c, given the directions from a to b, a to c and b to c. */
export function triadOf(ab: number, ac: number, bc: number): number {
  return TYPES[ab | (ac << 2) | (bc << 4)];
}
