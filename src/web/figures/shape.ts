import type { MotifEstimate, TriadEstimate } from '../../estimation/estimates.js';
import { TRIAD_NAMES } from '../../summary/words.js';

/** A motif or a triad, as it is drawn and named. */
export interface Shape {
  readonly id: string;
  readonly name: string;
  readonly k: number;
  /** A triad's run from their first node to their second. */
  readonly edges: MotifEstimate['edges'];
  readonly isDirected: boolean;
}

export function motifShape({
  id,
  name,
  k,
  edges,
}: Pick<MotifEstimate, 'id' | 'name' | 'k' | 'edges'>): Shape {
  return { id, name: name ?? `${edges.length} edges`, k, edges, isDirected: false };
}

export function triadShape({ id, arcs }: Pick<TriadEstimate, 'id' | 'arcs'>): Shape {
  return { id, name: TRIAD_NAMES[id], k: 3, edges: arcs, isDirected: true };
}
