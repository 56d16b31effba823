import type { Method } from './plan.js';

/** A 95% interval, lower end first. */
export type Interval = readonly [number, number];

export interface WalkProgress {
  readonly steps: number;
  readonly lookups: number;
  /** How many of the lookups found no readable list. */
  readonly unreadable: number;
}

export interface MotifEstimate {
  readonly k: number;
  readonly id: string;
  readonly name: string | null;
  readonly edges: readonly (readonly [number, number])[];
  readonly concentration: number | null;
  readonly interval: Interval | null;
  /** False when the motif was seen too rarely for its intervals to be trusted. */
  readonly reliable: boolean;
  readonly count: number | null;
  readonly countInterval: Interval | null;
}

export interface NetworkEstimate {
  readonly nodes: number | null;
  readonly nodesInterval: Interval | null;
  readonly edges: number | null;
  readonly edgesInterval: Interval | null;
  readonly meanDegree: number | null;
  readonly meanDegreeInterval: Interval | null;
  readonly globalClustering: number | null;
  readonly globalClusteringInterval: Interval | null;
  readonly averageClustering: number | null;
  readonly averageClusteringInterval: Interval | null;
}

export interface Warning {
  /** Stable and in kebab-case, for programs. */
  readonly code: string;
  readonly message: string;
}

/** A value that cannot be estimated yet is null, never 0 or NaN. */
export interface Estimates {
  readonly method: Method;
  readonly seed: number;
  readonly progress: WalkProgress;
  readonly motifs: readonly MotifEstimate[];
  readonly network: NetworkEstimate;
  readonly warnings: readonly Warning[];
}
