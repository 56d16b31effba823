import type { Random } from '../../../graph/random.js';
import { WALKER_COUNT } from '../../evidence/plus-sample.js';
import type { BaseCounter } from './base-counter.js';
import type { Crossings } from './crossings.js';
import { KnownPart } from './known-part.js';
import type { RankedGraph } from './ranked-graph.js';
import type { Fold } from './tally.js';

/** How many list entries a census may scan for each size of base. The floor is a second or two. */
const MIN_WORK = 300e6;
const WORK_PER_LOOKUP = 30_000;

/**
 * Measures a component that has been looked up whole, so that all of it is known. Gives one fold when every
 * base can be read. Otherwise each fold is a sample of the bases, and their spread gives the error.
 */
export function takeCensus(graph: RankedGraph, counter: BaseCounter, random: Random): Fold[] {
  const known = new Uint8Array(graph.lookupCount).fill(1);
  const work = Math.max(MIN_WORK, WORK_PER_LOOKUP * graph.lookupCount);
  const crossings = crossEveryEdge(graph);
  const nodeWeights = Float64Array.from(graph.degrees.subarray(0, graph.readableCount), Math.sign);
  const knownPart = new KnownPart(graph, counter, random);
  const count = (): Fold => ({ blocks: [{ ...crossings, reading: knownPart.count(known) }], nodeWeights });
  knownPart.limit(work, known);
  if (knownPart.isExact) return [count()];
  knownPart.limit(work / WALKER_COUNT, known);
  return Array.from({ length: WALKER_COUNT }, count);
}

function crossEveryEdge({
  readableCount,
  degrees,
  offsets,
  linksEnd,
  toCelebrities,
}: RankedGraph): Crossings {
  const entries = degrees.reduce((sum, degree) => sum + degree, 0) - toCelebrities.targets.length;
  const kept = offsets[readableCount];
  const links = linksEnd.reduce((sum, end, node) => sum + end - offsets[node], 0);
  return {
    frequency: 1,
    squares: 0,
    collisions: Infinity,
    entries,
    unreadable: kept - links,
  };
}
