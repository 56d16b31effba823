/**
 * A walk with jumps (Avrachenkov, Ribeiro and Towsley) treats every account as if it had α more links, all to one
 * imaginary account. A walker that takes such a link lands on a random account. It still crosses every directed edge
 * equally often, f times, and now does so in every component. α is 0 for a walk that cannot draw.
 */

/** The chance that a walker which came to an account of this degree along an edge jumps from it. */
export function jumpChance(degree: number, alpha: number): number {
  return alpha / (degree + Math.max(0, alpha - 1));
}

/** The chance that a walker which landed on an account of this degree leaves it along an edge. */
export function stayChance(degree: number, alpha: number): number {
  return degree === 0 ? 0 : degree / (degree + Math.max(0, alpha - 1));
}

/** An account of this degree is visited f times this. */
export function visitRate(degree: number, alpha: number): number {
  return degree + alpha;
}

/** The chance that a walker which came to an account along one edge leaves it along a given other one. */
export function passChance(degree: number, alpha: number): number {
  return (1 - jumpChance(degree, alpha)) / (degree - 1);
}

/** What a walk with jumps drew. */
export interface Jumps {
  readonly alpha: number;
  /** How many places the frame has, or null if it does not say. */
  readonly places: number | null;
  /** For each walker: the steps that were jumps, as places in its path, and how many places of the frame were tried for each. */
  readonly steps: readonly Int32Array[];
  readonly tried: readonly Float64Array[];
  /** The accounts that were drawn before the first step, and how many places were tried for them. */
  readonly pilot: { readonly lookups: Int32Array; readonly tried: number };
  /** Whether the draws have stopped finding accounts with links. */
  readonly isExhausted: boolean;
}
