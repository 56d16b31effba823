export type Edge = [number, number];

/** The number of pairs among some nodes, which is also where the pairs of the next node start in a mask. */
export function pairCount(nodes: number): number {
  return (nodes * (nodes - 1)) >> 1;
}

/** A graph on up to 8 nodes is one integer, its edge mask. For i < j, their edge is bit j(j − 1)/2 + i. */
export function pairBit(i: number, j: number): number {
  return 1 << (i < j ? pairCount(j) + i : pairCount(i) + j);
}

export function maskOf(edges: readonly (readonly [number, number])[]): number {
  return edges.reduce((mask, [i, j]) => mask | pairBit(i, j), 0);
}

export function edgesOf(k: number, mask: number): Edge[] {
  const edges: Edge[] = [];
  for (let i = 0; i < k; i++) {
    for (let j = i + 1; j < k; j++) if (mask & pairBit(i, j)) edges.push([i, j]);
  }
  return edges;
}

/** Each node's neighbours as a set of bits. */
export function neighborSets(k: number, mask: number, sets: Uint8Array = new Uint8Array(k)): Uint8Array {
  for (let j = 0; j < k; j++) {
    sets[j] = (mask >> pairCount(j)) & ((1 << j) - 1);
    for (let i = 0; i < j; i++) sets[i] |= ((sets[j] >> i) & 1) << j;
  }
  return sets;
}

/** The graph6 format of nauty: the node count, then the mask's bits in order, six to a character. */
export function toGraph6(k: number, mask: number): string {
  const codes = [k];
  for (let first = 0; first < pairCount(k); first += 6) {
    let code = 0;
    for (let bit = first; bit < first + 6; bit++) code = (code << 1) | ((mask >>> bit) & 1);
    codes.push(code);
  }
  return String.fromCharCode(...codes.map((code) => code + 63));
}
