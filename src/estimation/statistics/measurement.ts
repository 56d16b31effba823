import type { DegreeSample } from '../../graph/degree-sample.js';

/**
 * What a method makes of some of its walkers. Totals are divided by the sum of degrees, which a walk can do
 * without knowing that sum. NaN stands for a value that it cannot give.
 */
export interface Measurement {
  readonly degreeSum: number;
  /** By motif size, each motif's count, in the catalogue's order. */
  readonly densities: ReadonlyMap<number, Float64Array>;
  /** The number of triangles of each type in `TRIADS`. */
  readonly triangles: Float64Array;
  /** The sum over the edges of the product of their ends' degrees. */
  readonly degreeProducts: number;
  /** Its weights too are divided by the sum of degrees. */
  readonly accounts: DegreeSample;
  readonly meanDegree: number;
  readonly globalClustering: number;
  readonly averageClustering: number;
}

/** What the lists in hand show for certain. The network holds at least this much. */
export interface Counted {
  readonly nodes: number;
  readonly edges: number;
  readonly arcs: number;
  /** By size, in the catalogue's order. A size that would take too long to count is left out. */
  readonly motifs: ReadonlyMap<number, Float64Array>;
  /** Of each type in `TRIADS`. */
  readonly triads: Float64Array;
}
