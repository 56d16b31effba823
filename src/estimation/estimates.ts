import type { EdgeRule, UnreadableReason } from '../graph/lookup.js';
import type { Method } from './plan.js';

/** A 95% interval, lower end first. */
export type Interval = readonly [number, number];

export interface WalkProgress {
  readonly steps: number;
  readonly lookups: number;
  /** How many of the lookups found no readable list. */
  readonly unreadable: number;
}

/** A count against that of a random network with the same degrees. Estimates of format 1 have none of these. */
export interface AgainstChance {
  readonly expected?: number | null;
  readonly expectedInterval?: Interval | null;
  /** The count over the expected count. */
  readonly ratio?: number | null;
  readonly ratioInterval?: Interval | null;
  readonly ratioReliable?: boolean;
  /** Its entry in the normalised ratio profile of its size. */
  readonly profile?: number | null;
}

/** What is measured of a motif or a triad. */
export interface PatternEstimate extends AgainstChance {
  readonly id: string;
  readonly concentration: number | null;
  readonly interval: Interval | null;
  /** False when its intervals are not to be trusted. A warning then says why. */
  readonly reliable: boolean;
  readonly count: number | null;
  readonly countInterval: Interval | null;
}

export interface MotifEstimate extends PatternEstimate {
  readonly k: number;
  readonly name: string | null;
  readonly edges: readonly (readonly [number, number])[];
}

/** Its concentration is its share of the 13 connected types, and null for the other three. */
export interface TriadEstimate extends PatternEstimate {
  /** Each runs from its first node to its second. */
  readonly arcs: readonly (readonly [number, number])[];
}

/** A point of a complementary cumulative distribution: the share of accounts with at least this degree. */
export interface DegreePoint {
  readonly degree: number;
  readonly share: number | null;
  readonly interval: Interval | null;
  readonly reliable: boolean;
}

/** The last three are given under the edge rule `directed`. */
export interface DegreeDistributions {
  readonly total: readonly DegreePoint[];
  readonly in?: readonly DegreePoint[];
  readonly out?: readonly DegreePoint[];
  readonly mutual?: readonly DegreePoint[];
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
  readonly assortativity?: number | null;
  readonly assortativityInterval?: Interval | null;
  /** These four are given under the edge rule `directed`. */
  readonly arcs?: number | null;
  readonly arcsInterval?: Interval | null;
  readonly reciprocity?: number | null;
  readonly reciprocityInterval?: Interval | null;
}

export interface Warning {
  /** Stable and in kebab-case, for programs. */
  readonly code: string;
  readonly message: string;
  /** The motif sizes that it concerns, when it does not concern the whole job. */
  readonly sizes?: readonly number[];
}

/** A value that cannot be estimated yet is null, never 0 or NaN. */
export interface Estimates {
  readonly method: Method;
  readonly seed: number;
  readonly progress: WalkProgress;
  /** Absent for an undirected network. */
  readonly edges?: EdgeRule;
  readonly motifs: readonly MotifEstimate[];
  /** All 16 types, under the edge rule `directed`. */
  readonly triads?: readonly TriadEstimate[];
  readonly network: NetworkEstimate;
  readonly degrees?: DegreeDistributions;
  /** How many lookups found no list, by reason. */
  readonly unreadable?: Readonly<Record<UnreadableReason, number>>;
  /** Absent when no random accounts were drawn. The bound is null on an unfair frame. */
  readonly draws?: { readonly accounts: number; readonly largestUnseenDegree: number | null };
  readonly warnings: readonly Warning[];
}
