import { membersOf } from '../../../motifs/small-graph.js';
import { passChance, visitRate } from '../../evidence/jumps.js';
import { WALKER_COUNT } from '../../evidence/plus-sample.js';
import { type Route, routesTo } from './anchors.js';
import { type Base, MAX_BASE_SIZE } from './base.js';
import type { BaseCounter } from './base-counter.js';
import type { RankedGraph } from './ranked-graph.js';
import type { StandIns } from './stand-ins.js';
import type { Strata } from './strata.js';
import { BLOCK_COUNT } from './windows.js';

const MEMBERS = Array.from({ length: 1 << MAX_BASE_SIZE }, (_, set) => membersOf(set));
const routeTable: (Route[] | undefined)[] = new Array(1 << 13).fill(undefined);

/**
 * Weighs the bases that a walker sees. A base can be seen by several routes, and a sighting by any of them
 * weighs one over the sum of their rates, so that the base's mean weight is 1.
 */
export class Sightings {
  /** By block, counting through all walkers, and by stratum: what its anchors have read. */
  readonly readings: Float64Array[][];
  /** The same for what its visits have added to other walkers' readings as stand-ins. */
  readonly lent: Float64Array[][];
  /** Whose step the present anchor ends with. */
  walker = 0;
  block = 0;
  private reading: Float64Array = new Float64Array(0);
  private readonly degrees = new Float64Array(MAX_BASE_SIZE);
  private readonly rates = new Float64Array(MAX_BASE_SIZE);

  constructor(
    private readonly graph: RankedGraph,
    private readonly counter: BaseCounter,
    private readonly standIns: StandIns,
    private readonly strata: Strata,
  ) {
    const empty = (): Float64Array[][] =>
      Array.from({ length: WALKER_COUNT * BLOCK_COUNT }, () =>
        strata.factors.map(() => new Float64Array(counter.slotCount)),
      );
    this.readings = empty();
    this.lent = empty();
  }

  /** The base's first `anchorLength` members are its anchor. `thinned` makes up for thinning. */
  read(base: Base, anchorLength: number, unknown: number, thinned: number): void {
    const { standIns, strata, degrees, rates, walker } = this;
    let offered = 0;
    // A walker on a small node often goes on to the hub itself, so stand-ins serve only among large ones.
    let isSmall = false;
    let stratum = strata.factors.length;
    for (let member = 0; member < base.size; member++) {
      const node = base.members[member];
      degrees[member] = this.graph.degrees[node];
      rates[member] = standIns.rateOf(node);
      if (member >= anchorLength && standIns.blocks[node] >= 0) offered |= 1 << member;
      if (!(unknown & (1 << member))) continue;
      stratum = Math.min(stratum, strata.of(walker, node));
      isSmall ||= rates[member] === 0;
    }
    if (isSmall) {
      rates.fill(0);
      offered = 0;
    }
    const weight = thinned * strata.factors[stratum];
    this.reading = this.readings[walker * BLOCK_COUNT + this.block][stratum];
    this.counter.read(base, unknown, weight / this.totalRate(base, unknown), this.reading);
    for (let chosen = offered; chosen > 0; chosen = (chosen - 1) & offered) {
      this.readWithStandIns(base, unknown, chosen, weight / symmetry(anchorLength === 1, chosen));
    }
  }

  private readWithStandIns(base: Base, unknown: number, chosen: number, weight: number): void {
    const { blocks, visits } = this.standIns;
    const members = MEMBERS[chosen];
    let product = weight / this.totalRate(base, unknown | chosen);
    let walkers = 0;
    for (let i = 0; i < members.length; i++) {
      const node = base.members[members[i]];
      // One walker's visits are not independent, so each stand-in must come from another.
      const walker = 1 << Math.floor(blocks[node] / BLOCK_COUNT);
      if (walkers & walker) return;
      walkers |= walker;
      product *= (visits[node] * (WALKER_COUNT - 1)) / (WALKER_COUNT - 1 - i);
    }
    if (!Number.isFinite(product)) return;
    this.counter.read(base, unknown | chosen, product, this.reading);
    for (const member of members) {
      const node = base.members[member];
      this.counter.read(base, unknown | chosen, product, this.lent[blocks[node]][this.standIns.strata[node]]);
    }
  }

  /** How often the base is seen by all its routes, for each time that the walker crosses a given edge. */
  private totalRate({ size, edges }: Base, unknown: number): number {
    const { degrees, rates } = this;
    const { alpha } = this.graph;
    const kind = (((size << 4) | unknown) << 6) | edges;
    routeTable[kind] ??= routesTo(size, edges, unknown);
    let total = 0;
    for (const { single, inner, standIns } of routeTable[kind]) {
      let rate = single < 0 ? 1 : visitRate(degrees[single], alpha) / symmetry(true, standIns);
      for (const member of MEMBERS[inner]) rate *= passChance(degrees[member], alpha);
      for (const member of MEMBERS[standIns]) rate *= rates[member];
      total += rate;
    }
    return total;
  }
}

/** Visits to single nodes by several walkers are one event, which each of those walkers sees. */
function symmetry(isSingle: boolean, standIns: number): number {
  return isSingle ? MEMBERS[standIns].length + 1 : 1;
}
