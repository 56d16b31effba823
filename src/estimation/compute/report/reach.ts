import { neighborsOf } from '../../../graph/graph.js';
import type { CrawledLists, Visits } from '../../evidence/lists.js';
import type { RaisedWarning } from '../../statistics/warning-codes.js';

/** Walkers that have met this often among themselves would have met the others, had they shared a component. */
const MIN_MEETINGS = 30;
/** In a small world, a crawl that has met itself holds short paths from its start to all of it. */
const FAR_STEPS = 10;
const MIN_DRIFT = 1.15;
const MIN_EARLY_EXCESS = 1.5;

/**
 * Warns of walkers that have not reached one another's part of the network, or not left the start's. The
 * lookups before `first` were drawn in the search for a start, and may lie anywhere.
 */
export function reachWarnings(lists: CrawledLists, visits: Visits, first: number): RaisedWarning[] {
  const lookups = lists.readable.length;
  if (lookups <= first) return [];
  if (isSplit(lists, first)) {
    const message =
      'The start accounts lie in parts of the network that the crawl has found no link between. The estimates mix those parts without regard to their sizes, and none is marked reliable. Crawl each part as a job of its own.';
    return [{ code: 'separate-components', message }];
  }
  const early = [lookups >> 3, lookups >> 1] as const;
  const late = [lookups - (lookups >> 2), lookups] as const;
  const distances = distancesFrom(first, lists);
  const meanDistance = (range: Range): number => meanOver(range, (node) => distances[node]);
  if (!(meanDistance(late) >= Math.max(FAR_STEPS, MIN_DRIFT * meanDistance(early)))) return [];
  const meetings = findMeetings(lists, visits);
  const rate = (range: Range): number => meanOver(range, (node) => meetings[node]);
  if (rate(early) * (early[1] - early[0]) < MIN_MEETINGS || rate(early) < MIN_EARLY_EXCESS * rate(late))
    return [];
  const message =
    'The walkers are still moving away from the start, and meet each other less the further they go. The estimates describe the region that they have reached, and the counts are likely too low. Crawl further, or start from several distant accounts.';
  return [{ code: 'start-not-forgotten', message }];
}

/** Of lookups, by their order. */
type Range = readonly [from: number, to: number];

function meanOver([from, to]: Range, of: (node: number) => number): number {
  let sum = 0;
  for (let node = from; node < to; node++) sum += of(node);
  return sum / (to - from);
}

/** Whether the lists fall into pieces, two of which are each complete or have met themselves often. */
function isSplit({ nodeCount, offsets, targets, readable }: CrawledLists, first: number): boolean {
  const parents = new Int32Array(nodeCount).map((_, node) => node);
  let pieceCount = nodeCount;
  const rootOf = (start: number): number => {
    let node = start;
    while (parents[node] !== node) node = parents[node] = parents[parents[node]];
    return node;
  };
  for (let node = 0; node < readable.length; node++) {
    for (let i = offsets[node]; i < offsets[node + 1]; i++) {
      const a = rootOf(node);
      const b = rootOf(targets[i]);
      if (a !== b) pieceCount--;
      parents[Math.max(a, b)] = Math.min(a, b);
    }
  }
  if (pieceCount === 1) return false;
  const pieces = new Map<number, { entries: number; frontier: number; toFrontier: number }>();
  for (let node = 0; node < nodeCount; node++) {
    const piece = pieces.get(rootOf(node)) ?? { entries: 0, frontier: 0, toFrontier: 0 };
    pieces.set(rootOf(node), piece);
    if (node >= readable.length) piece.frontier++;
    for (let i = offsets[node]; i < offsets[node + 1]; i++) {
      piece.entries++;
      if (targets[i] >= readable.length) piece.toFrontier++;
    }
  }
  const walked = new Set(Array.from(readable.subarray(first), (_, node) => pieces.get(rootOf(first + node))));
  const real = [...pieces.values()].filter((piece) => piece.entries > 0 && walked.has(piece));
  const isComplete = real.some(({ frontier }) => frontier === 0);
  // Friends of friends recur along any one path, so a piece has met itself only when much of its frontier does.
  const crowded = real.filter(({ frontier, toFrontier }) => toFrontier >= 1.5 * frontier + MIN_MEETINGS);
  return real.length > 1 && (isComplete || crowded.length > 1);
}

/** The length of the shortest path from one lookup to each other lookup, over the lists in hand. */
function distancesFrom(first: number, lists: CrawledLists): Float64Array {
  const lookups = lists.readable.length;
  const distances = new Float64Array(lookups).fill(Number.NaN);
  distances[first] = 0;
  const queue = [first];
  for (const node of queue) {
    for (const other of neighborsOf(lists, node)) {
      if (other >= lookups || distances[other] >= 0) continue;
      distances[other] = distances[node] + 1;
      queue.push(other);
    }
  }
  return distances;
}

/** For each lookup that a walker visited, 1 if another walker has been on it or next to it. */
function findMeetings(lists: CrawledLists, { walkerCount, counts }: Visits): Uint8Array {
  const walkersOn = lists.readable.map((_, node) => {
    let walkers = 0;
    for (let walker = 0; walker < walkerCount; walker++)
      if (counts[node * walkerCount + walker]) walkers |= 1 << walker;
    return walkers;
  });
  return walkersOn.map((own, node) => {
    const near = neighborsOf(lists, node).reduce((walkers, other) => walkers | (walkersOn[other] ?? 0), own);
    return Number(own !== 0 && (near & (near - 1)) !== 0);
  });
}
