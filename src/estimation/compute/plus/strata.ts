import { visitRate } from '../../evidence/jumps.js';
import { sumOf } from '../report/sums.js';
import type { Crossings } from './crossings.js';
import { BLOCK_COUNT, type Walks } from './windows.js';

/** Nodes fall into bins by the square of their number of known neighbours, one bin to a doubling. */
const BIN_COUNT = 64;
/** With a frame of known size, the nodes that no known list names have this bin, in which each counts 1. */
const UNNAMED = BIN_COUNT - 1;
/** Bins are merged into strata until each has had this many visits, and the last twice as many. */
const MIN_VISITS = 20;

/** What one walker met of the unknown nodes. */
interface Border {
  /** By rank. */
  readonly bins: Uint8Array;
  /** By bin, the sum of those squares, which the known lists tell exactly. */
  readonly sizes: Float64Array;
  /** By block and bin: the walker's own measure of that sum, times its frequency. */
  readonly seen: readonly Float64Array[];
  /** By bin, the visits to nodes that have a known neighbour. */
  readonly hits: Float64Array;
  /** In the bin `UNNAMED`, the sum of the squares of what was seen: by all steps, and by those that found no link. */
  readonly unnamedSquares: { all: number; empty: number };
}

/**
 * Post-stratifies the unknown nodes by how many known neighbours they have. The size of each stratum can be read
 * from the known lists, so the walkers' visits to it show how much they lingered there, as they do in a dense core.
 */
export class Strata {
  /** What a visit to each stratum is multiplied by. The best linked stratum is first. */
  readonly factors: readonly number[];
  /** How often all the walkers together cross a given directed edge. */
  readonly frequency: number;
  /** The same by walker and block. */
  readonly frequencies: readonly (readonly number[])[];
  /** By walker and rank. */
  private readonly ofNode: readonly Uint8Array[];
  /** By stratum, walker and block: the block's share of the frequency there. */
  private readonly shares: readonly (readonly (readonly number[])[])[];

  /** `crossings` are by walker and block. */
  constructor(walks: Walks, knowns: readonly Uint8Array[], crossings: readonly (readonly Crossings[])[]) {
    const borders = knowns.map((known, walker) => measureBorder(walks, walker, known));
    const stratumOf = mergeBins(borders);
    const last = stratumOf[0];
    const onBorder = crossings.map((blocks) => blocks.map(({ frequency }) => frequency));
    const blends = walks.sample.jumps?.places
      ? blendWithFrame(borders, crossings, walks.graph.alpha)
      : undefined;
    this.frequencies = blends?.overall ?? onBorder;
    const local = Array.from({ length: last + 1 }, (_, stratum) => {
      const within = (bins: Float64Array): number =>
        bins.reduce(
          (sum, value, bin) => (stratumOf[bin] === stratum && bin !== UNNAMED ? sum + value : sum),
          0,
        );
      if (last === 0) return this.frequencies;
      return borders.map(({ seen, sizes }) => seen.map((bins) => within(bins) / within(sizes) || 0));
    });
    if (blends) stratumOf[UNNAMED] = local.push(blends.unnamed) - 1;
    const totals = local.map((walkers) => sumOf(walkers.flat()));
    this.ofNode = borders.map(({ bins }) => bins.map((bin) => stratumOf[bin]));
    this.frequency = sumOf(this.frequencies.flat());
    this.factors = totals.map((total) => (total > 0 ? this.frequency / total : 1));
    this.shares = local.map((walkers, stratum) =>
      walkers.map((blocks) => blocks.map((own) => own / totals[stratum] || 0)),
    );
  }

  of(walker: number, node: number): number {
    return this.ofNode[walker][node];
  }

  /** A block's share of the frequency, in one stratum or over all. */
  share(walker: number, block: number, stratum?: number): number {
    if (stratum !== undefined) return this.shares[stratum][walker][block];
    return this.frequencies[walker][block] / this.frequency || 0;
  }

  frequencyOf(walker: number): number {
    return sumOf(this.frequencies[walker]);
  }
}

/**
 * The frame tells how many places no known list names, so the visits to those measure the frequency too. Gives two
 * blends of that measure with the border's, each weighted by the inverse of its variance. For the unnamed nodes' own
 * stratum, the noise of visiting them cancels in the estimate, so there only that of the empty places counts.
 */
function blendWithFrame(
  borders: readonly Border[],
  crossings: readonly (readonly Crossings[])[],
  alpha: number,
): Record<'overall' | 'unnamed', number[][]> {
  const size = sumOf(borders.map(({ sizes }) => sizes[UNNAMED])) / borders.length;
  // One more jump to an empty place keeps a variance from being 0 by luck.
  const inFrame = (of: 'all' | 'empty'): number =>
    (sumOf(borders.map(({ unnamedSquares }) => unnamedSquares[of])) + 1 / alpha ** 2) / size ** 2;
  const onBorder = sumOf(crossings.flat().map(({ squares }) => squares));
  const collisions = sumOf(crossings.flat().map(({ collisions }) => collisions));
  const blend = (variance: number): number[][] => {
    const share = collisions < MIN_VISITS ? Number(size > 0) : onBorder / (onBorder + variance);
    return borders.map(({ seen, sizes }, walker) =>
      seen.map((bins, block) => {
        const { frequency } = crossings[walker][block];
        return sizes[UNNAMED] > 0
          ? frequency + share * (bins[UNNAMED] / sizes[UNNAMED] - frequency)
          : frequency;
      }),
    );
  };
  return { overall: blend(inFrame('all')), unnamed: blend(inFrame('empty')) };
}

function measureBorder(walks: Walks, walker: number, known: Uint8Array): Border {
  const { nodeCount, lookupCount, readableCount, offsets, targets, degrees, alpha } = walks.graph;
  const places = walks.sample.jumps?.places;
  const links = new Int32Array(nodeCount);
  for (let node = 0; node < readableCount; node++) {
    if (known[node]) for (let i = offsets[node]; i < offsets[node + 1]; i++) links[targets[i]]++;
  }
  const sizes = new Float64Array(BIN_COUNT);
  let named = 0;
  for (let node = 0; node < nodeCount; node++) {
    const isKnown = node < lookupCount && known[node];
    if (!isKnown) sizes[binOf(links[node])] += links[node] ** 2;
    if (isKnown || links[node] > 0) named++;
  }
  if (places) sizes[UNNAMED] = Math.max(0, places - named);
  const bins = Uint8Array.from(links.subarray(0, lookupCount), (count) =>
    places && count === 0 ? UNNAMED : binOf(count),
  );
  const seen = Array.from({ length: BLOCK_COUNT }, () => new Float64Array(BIN_COUNT));
  const hits = new Float64Array(BIN_COUNT);
  const unnamedSquares = { all: 0, empty: 0 };
  walks.eachWindow(walker, (window, live, block, tried) => {
    const node = window[0];
    if (places) {
      const isUnnamed = !known[node] && links[node] === 0;
      const isLinked = live > 0 && degrees[node] > 0;
      const linked = isUnnamed && isLinked ? 1 / visitRate(degrees[node], alpha) : 0;
      const empty = tried && (tried - Number(!isUnnamed || isLinked)) / alpha;
      seen[block][UNNAMED] += linked + empty;
      unnamedSquares.all += (linked + empty) ** 2;
      unnamedSquares.empty += empty ** 2;
    }
    if (known[node] || (live === 0 && tried > 0)) return;
    // A dead end has no degree, so there the step counts if it came from a known node.
    const crossed = live > 0 ? links[node] / visitRate(degrees[node], alpha) : known[window[1]];
    seen[block][bins[node]] += crossed * links[node];
    if (crossed * links[node] > 0) hits[bins[node]]++;
  });
  return { bins, sizes, seen, hits, unnamedSquares };
}

function binOf(links: number): number {
  return links < 2 ? 0 : Math.floor(Math.log2(links * links));
}

/** The stratum of each bin. */
function mergeBins(borders: readonly Border[]): Uint8Array {
  const hits = Array.from({ length: BIN_COUNT }, (_, bin) =>
    sumOf(borders.map((border) => border.hits[bin])),
  );
  const stratumOf = new Uint8Array(BIN_COUNT);
  let left = sumOf(hits);
  for (let bin = BIN_COUNT - 1, stratum = 0, held = 0; bin >= 0; bin--) {
    if (held >= MIN_VISITS && left >= 2 * MIN_VISITS) {
      stratum++;
      held = 0;
    }
    stratumOf[bin] = stratum;
    held += hits[bin];
    left -= hits[bin];
  }
  return stratumOf;
}
