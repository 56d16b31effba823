import { degreeOf, neighborsOf } from '../../../../graph/graph.js';
import { pairBit } from '../../../../motifs/edge-mask.js';
import { triadOf } from '../../../../motifs/triads.js';
import type { Base } from '../base.js';
import type { BaseReader } from '../base-counter.js';
import { CLUSTERING, EDGE_SLOT_COUNT, perTriangle, TRIANGLE_TYPES } from '../edge-reader.js';
import { firstLinkAfter, type RankedGraph } from '../ranked-graph.js';
import { type Bits, type CelebrityLinks, countCommon, has } from './links.js';
import type { Terms } from './terms.js';

const [
  TRIANGLES,
  WALKS,
  PAWS,
  /** The part of the paws whose tails hang on a celebrity, and so go with its degree. */
  CELEBRITY_TAILS,
  EDGE_CYCLES,
  EDGE_DIAMONDS,
  EDGE_CLIQUES,
  TRIPLE_CYCLES,
  TRIPLE_DIAMONDS,
  TRIPLE_CLIQUES,
] = Array.from({ length: 10 }, (_, slot) => EDGE_SLOT_COUNT + slot);

const TRIANGLE = 0b111;

/**
 * Reads the motifs that hold two or three linked accounts that are listed, and celebrities for the rest. Each
 * list names its celebrities, so all their edges are known. It must be a counter's second reader.
 */
export class CelebrityReader implements BaseReader {
  readonly baseSizes = [2, 2, 2, 2, 2, 2, 2, 3, 3, 3];
  /** By rank, the celebrities that a listed account is linked to. */
  private readonly sets: Bits[];

  /** `degrees` are those of the listed accounts, and `sizes` those of the celebrities before weights are known. */
  constructor(
    private readonly graph: RankedGraph,
    private readonly links: CelebrityLinks,
    private readonly degrees: Float64Array,
    private readonly sizes: Float64Array,
  ) {
    const none = links.setOf([]);
    const { toCelebrities } = graph;
    this.sets = Array.from(degrees, (_, node) =>
      degreeOf(toCelebrities, node) ? links.setOf(neighborsOf(toCelebrities, node)) : none,
    );
  }

  read(base: Base, weight: number, reading: Float64Array): void {
    if (base.size === 2) this.readEdge(base, weight, reading);
    else if (base.size === 3) this.readTriple(base, weight, reading);
  }

  /** Adds a reading to the terms, given the celebrities' degrees as they are now taken to be. */
  addTo(terms: Terms, reading: Float64Array, degrees: Float64Array): void {
    const sum = (of: Float64Array): number =>
      this.sizes.reduce((total, size, celebrity) => total + size * of[celebrity], 0);
    terms.triangles += reading[TRIANGLES];
    terms.walks += reading[WALKS];
    terms.pawCopies += reading[PAWS] + (reading[CELEBRITY_TAILS] * sum(degrees)) / sum(this.sizes);
    terms.cycles += reading[EDGE_CYCLES] + reading[TRIPLE_CYCLES];
    terms.diamonds += reading[EDGE_DIAMONDS] + reading[TRIPLE_DIAMONDS];
    terms.cliques += reading[EDGE_CLIQUES] + reading[TRIPLE_CLIQUES];
  }

  private readEdge(base: Base, weight: number, reading: Float64Array): void {
    const { degrees, sets, links } = this;
    const { offsets, targets } = this.graph.toCelebrities;
    const u = base.members[0];
    const v = base.members[1];
    const ofU = offsets[u + 1] - offsets[u];
    const ofV = offsets[v + 1] - offsets[v];
    reading[WALKS] +=
      weight * ((degrees[u] - 1) * (degrees[v] - 1) - (degrees[u] - ofU - 1) * (degrees[v] - ofV - 1));
    reading[PAWS] += (weight * base.countTouching(0b11) * (ofU + ofV)) / 2;
    if (ofU === 0 || ofV === 0) return;

    const common = countCommon(sets[u], sets[v]);
    for (let i = offsets[u]; i < offsets[u + 1]; i++) {
      const others = links.sets[targets[i]];
      const toCommon = countCommon(others, sets[u], sets[v]);
      const toVOnly = countCommon(others, sets[v]) - toCommon;
      if (!has(sets[v], targets[i])) {
        reading[EDGE_DIAMONDS] += weight * toCommon;
        reading[EDGE_CYCLES] += weight * toVOnly;
        continue;
      }
      // `addSharedFollowers` counts u and v with two common celebrities as if they were not linked. This corrects that.
      const apart = common - 1 - toCommon;
      reading[EDGE_CLIQUES] += (weight * toCommon) / 2;
      reading[EDGE_DIAMONDS] += weight * (toVOnly + (apart - toCommon) / 2);
      reading[EDGE_CYCLES] -= (weight * apart) / 2;
      this.readTriangle(u, v, i, weight, reading);
    }
  }

  /** `entry` is the celebrity's index in `toCelebrities`, in the row of u. */
  private readTriangle(u: number, v: number, entry: number, weight: number, reading: Float64Array): void {
    const { graph, degrees } = this;
    const { offsets, targets, directions } = graph.toCelebrities;
    reading[TRIANGLES] += weight;
    reading[PAWS] += weight * (degrees[u] + degrees[v] - 6);
    reading[CELEBRITY_TAILS] += weight * this.sizes[targets[entry]];
    reading[CLUSTERING] +=
      weight *
      (perTriangle(degrees[u]) +
        perTriangle(degrees[v]) +
        perTriangle(Math.max(2, this.sizes[targets[entry]])));
    if (directions.length === 0) return;
    const between = graph.directions[firstLinkAfter(graph, u, v - 1)];
    const type = triadOf(between, directions[entry], directions[targets.indexOf(targets[entry], offsets[v])]);
    reading[TRIANGLE_TYPES + type] += weight;
  }

  private readTriple({ members, edges }: Base, weight: number, reading: Float64Array): void {
    const a = this.sets[members[0]];
    const b = this.sets[members[1]];
    const c = this.sets[members[2]];
    const all = countCommon(a, b, c);
    if (edges === TRIANGLE) {
      reading[TRIPLE_CLIQUES] += weight * all;
      reading[TRIPLE_DIAMONDS] +=
        weight * (countCommon(a, b) + countCommon(a, c) + countCommon(b, c) - 3 * all);
      return;
    }
    const atEnds = countCommon(
      edges & pairBit(0, 1) ? c : a,
      edges & pairBit(0, 1) && edges & pairBit(1, 2) ? a : b,
    );
    reading[TRIPLE_DIAMONDS] += weight * all;
    reading[TRIPLE_CYCLES] += weight * (atEnds - all);
  }
}
