import { MUTUAL } from '../../../graph/lookup.js';
import { Random } from '../../../graph/random.js';
import { catalogue } from '../../../motifs/catalogue.js';
import { classifier } from '../../../motifs/classify.js';
import { maskOf, neighborSets, pairCount } from '../../../motifs/edge-mask.js';
import { isConnected } from '../../../motifs/small-graph.js';
import { TRIADS, triadOf } from '../../../motifs/triads.js';
import type { CrawlPlan } from '../../plan.js';
import { KNOWN, MAX_BASE_SIZE } from '../plus/base.js';
import { BaseCounter, type BaseReader } from '../plus/base-counter.js';
import { READING_COST } from '../plus/growth.js';
import { KnownPart } from '../plus/known-part.js';
import type { RankedGraph } from '../plus/ranked-graph.js';
import type { Counted } from './findings.js';

/** How many list entries the count of one size may scan, which takes about a tenth of a second. */
const WORK = 20e6;

/** Counts what the lists show for certain. */
export function countSeen(graph: RankedGraph, plan: Pick<CrawlPlan, 'sizes' | 'edges'>): Counted {
  const isDirected = plan.edges === 'directed';
  return {
    ...countLinks(graph),
    motifs: countMotifs(graph, plan.sizes),
    triads: isDirected ? countTriads(graph) : new Float64Array(TRIADS.length),
  };
}

/** A link between two readable accounts is in both of their lists. */
function countLinks(graph: RankedGraph): Pick<Counted, 'nodes' | 'edges' | 'arcs'> {
  const isLinked = new Uint8Array(graph.nodeCount);
  const isLinkedCelebrity = new Uint8Array(graph.lookupCount);
  let edges = 0;
  let mutual = 0;
  for (const rows of [graph, graph.toCelebrities]) {
    for (let node = 0; node < graph.readableCount; node++) {
      for (let i = rows.offsets[node]; i < rows.offsets[node + 1]; i++) {
        const share = rows === graph && rows.targets[i] < graph.readableCount ? 0.5 : 1;
        edges += share;
        if (rows.directions[i] === MUTUAL) mutual += share;
        isLinked[node] = 1;
        (rows === graph ? isLinked : isLinkedCelebrity)[rows.targets[i]] = 1;
      }
    }
  }
  const ones = (flags: Uint8Array): number => flags.reduce((sum, flag) => sum + flag, 0);
  return { nodes: ones(isLinked) + ones(isLinkedCelebrity), edges, arcs: Math.floor(edges + mutual) };
}

/** The motifs whose accounts have all been looked up but for one at most, so that all their links are known. */
function countMotifs(graph: RankedGraph, sizes: readonly number[]): Map<number, Float64Array> {
  const motifs = new Map<number, Float64Array>();
  const isRead = new Uint8Array(graph.lookupCount).fill(1, 0, graph.readableCount);
  for (const k of sizes.filter((size) => size <= MAX_BASE_SIZE + 1)) {
    if (leastWork(graph, k - 1) > WORK) break;
    const part = new KnownPart(graph, new BaseCounter([k], [seenReader(k)]), new Random(0));
    part.limit(WORK, isRead);
    if (!part.isExact) break;
    motifs.set(k, part.count(isRead).slice(0, catalogue(k).length).map(Math.round));
  }
  return motifs;
}

/** An account and any size − 1 of its links are a base, which is thus found at most `size` times. */
function leastWork({ readableCount, offsets, linksEnd }: RankedGraph, size: number): number {
  let bases = 0;
  for (let node = 0; node < readableCount; node++) {
    let ways = 1;
    for (let i = 1; i < size; i++) ways *= Math.max(0, linksEnd[node] - offsets[node] - i + 1) / i;
    bases += ways;
  }
  return (READING_COST * bases) / size;
}

/** A motif with an unread account has one base. One with none has a base for each account that it can do without. */
function seenReader(k: number): BaseReader {
  const motifs = catalogue(k);
  const baseCounts = motifs.map(({ edges }) => {
    const graph = neighborSets(k, maskOf(edges));
    return graph.filter((_, node) => isConnected(graph, (1 << k) - 1 - (1 << node))).length;
  });
  const classify = classifier(k);
  return {
    baseSizes: motifs.map(() => k - 1),
    read({ size, edges, classSizes }, weight, reading) {
      if (size !== k - 1) return;
      for (let nodeClass = 2; nodeClass < 2 << size; nodeClass++) {
        if (classSizes[nodeClass] === 0) continue;
        const motif = classify(edges | ((nodeClass >> 1) << pairCount(size)));
        reading[motif] += (weight * classSizes[nodeClass]) / (nodeClass & KNOWN ? baseCounts[motif] : 1);
      }
    },
  };
}

/**
 * Follows each path a, b, c whose first two accounts were read. That finds a triangle 2 or 6 times, and an open
 * triad once or twice, as c was not read or was. It stops when the work is used up.
 */
function countTriads({
  readableCount,
  nodeCount,
  offsets,
  linksEnd,
  targets,
  directions,
}: RankedGraph): Float64Array {
  const sixths = new Float64Array(TRIADS.length);
  const directionTo = new Uint8Array(nodeCount);
  let work = 0;
  for (let a = 0; a < readableCount && work < WORK; a++) {
    for (let i = offsets[a]; i < offsets[a + 1]; i++) directionTo[targets[i]] = directions[i];
    for (let i = offsets[a]; i < linksEnd[a]; i++) {
      const b = targets[i];
      work += offsets[b + 1] - offsets[b];
      for (let j = offsets[b]; j < offsets[b + 1]; j++) {
        const c = targets[j];
        if (c === a) continue;
        const finds = directionTo[c] ? (c < readableCount ? 6 : 2) : c < readableCount ? 2 : 1;
        sixths[triadOf(directions[i], directionTo[c], directions[j])] += 6 / finds;
      }
    }
    for (let i = offsets[a]; i < offsets[a + 1]; i++) directionTo[targets[i]] = 0;
  }
  return sixths.map((count) => Math.floor(count / 6));
}
