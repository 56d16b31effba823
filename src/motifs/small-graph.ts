/** A graph of a few nodes. Entry i is the set of node i's neighbours, and sets are bit masks. */
export type SmallGraph = Uint8Array;

export function membersOf(set: number): number[] {
  const members: number[] = [];
  for (let node = 0; set >> node; node++) if (set & (1 << node)) members.push(node);
  return members;
}

export function sizeOf(set: number): number {
  let size = 0;
  for (let rest = set; rest !== 0; rest &= rest - 1) size++;
  return size;
}

export function isConnected(graph: SmallGraph, set: number): boolean {
  let reached = set & -set;
  for (let before = 0; before !== reached; ) {
    before = reached;
    for (let node = 0; before >> node; node++) if (before & (1 << node)) reached |= graph[node] & set;
  }
  return reached === set;
}
