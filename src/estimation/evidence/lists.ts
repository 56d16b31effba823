/** The lists that a crawl has used, in order of use, still under the keys of their store. */
export interface ListSnapshot {
  readonly keyCount: number;
  readonly keys: Int32Array;
  /** Where each list starts in `targets`. */
  readonly starts: Int32Array;
  /** −1 for an unreadable list. */
  readonly degrees: Int32Array;
  readonly targets: Int32Array;
  /** Beside `targets`. It is 0, or ends early, where a list came without directions. */
  readonly directions: Uint8Array;
}

/** The lists that a crawl has looked up. Nodes below `readable.length` are numbered in order of lookup. */
export interface CrawledLists {
  /** Looked up or only listed. */
  readonly nodeCount: number;
  readonly offsets: Uint32Array;
  readonly targets: Int32Array;
  /** Beside `targets`, and 0 where they are not known. Empty if none is. */
  readonly directions: Uint8Array;
  readonly readable: Uint8Array;
  /** By key, its node, or −1 for an account that no used list names. */
  readonly nodeOf: Int32Array;
}

/**
 * Numbers the nodes in a way that is the same in every run of a job: the lookups in their order, then the
 * frontier in order of first mention. Each list keeps its canonical order.
 */
export function renumber(snapshot: ListSnapshot): CrawledLists {
  const { keys, starts, degrees } = snapshot;
  const nodeOf = new Int32Array(snapshot.keyCount).fill(-1);
  const offsets = new Uint32Array(keys.length + 1);
  keys.forEach((key, node) => {
    nodeOf[key] = node;
    offsets[node + 1] = offsets[node] + Math.max(0, degrees[node]);
  });

  const targets = new Int32Array(offsets[keys.length]);
  const directions = new Uint8Array(snapshot.directions.length > 0 ? targets.length : 0);
  let nodeCount = keys.length;
  for (let node = 0; node < keys.length; node++) {
    if (directions.length > 0 && degrees[node] > 0) {
      directions.set(snapshot.directions.subarray(starts[node], starts[node] + degrees[node]), offsets[node]);
    }
    for (let i = 0; i < degrees[node]; i++) {
      const key = snapshot.targets[starts[node] + i];
      if (nodeOf[key] < 0) nodeOf[key] = nodeCount++;
      targets[offsets[node] + i] = nodeOf[key];
    }
  }
  return {
    nodeCount,
    offsets,
    targets,
    directions,
    nodeOf,
    readable: Uint8Array.from(degrees, (degree) => Number(degree >= 0)),
  };
}

/** How often each walker was on each looked-up node: walker w on node v is at v · `walkerCount` + w. */
export interface Visits {
  readonly walkerCount: number;
  readonly counts: Uint32Array;
}
