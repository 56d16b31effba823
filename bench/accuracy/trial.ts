import type { Interval } from '../../src/estimation/estimates.js';
import { estimateGraph, type LocalOptions } from '../../src/estimation/local.js';
import { METHODS } from '../../src/estimation/methods.js';
import type { Method } from '../../src/estimation/plan.js';
import type { Graph } from '../../src/graph/graph.js';
import { mhrw } from '../rivals/mhrw.js';
import { noWaddle } from '../rivals/no-waddle.js';
import { psrw } from '../rivals/psrw.js';
import { type Rival, runRival } from '../rivals/rival.js';
import { estimateWithHidden } from './hide.js';

const RIVALS: Record<string, Rival> = { psrw, mhrw, 'no-waddle': noWaddle };

export const METHOD_NAMES: readonly string[] = [...METHODS.map(({ name }) => name), ...Object.keys(RIVALS)];

export function isRival(method: string): boolean {
  return Object.hasOwn(RIVALS, method);
}

/** One run of one method. */
export interface Trial {
  readonly file: string;
  readonly method: string;
  readonly k: number;
  readonly seed: number;
  readonly budget: LocalOptions['stop'];
  /** The rivals take neither of these. */
  readonly motifs?: readonly string[];
  readonly hiddenShare?: number;
}

export interface MotifResult {
  /** 0 for a motif that was not seen. */
  readonly concentration: number;
  /** The rivals give none of these. */
  readonly interval?: Interval | null;
  readonly reliable?: boolean;
  readonly count?: number | null;
  readonly countInterval?: Interval | null;
}

export interface TrialResult {
  readonly motifs: readonly MotifResult[];
  readonly edges?: number | null;
  readonly lookups: number;
  /** The walk and the final estimate. */
  readonly cpuMs: number;
}

export function runTrial(graph: Graph, trial: Trial): TrialResult {
  const before = process.cpuUsage();
  const result = measure(graph, trial);
  const { user, system } = process.cpuUsage(before);
  return { ...result, cpuMs: (user + system) / 1000 };
}

function measure(graph: Graph, trial: Trial): Omit<TrialResult, 'cpuMs'> {
  const { method, k, seed, budget, hiddenShare } = trial;
  if (isRival(method)) {
    const { concentrations, lookups } = runRival(RIVALS[method], graph, k, seed, budget);
    return { motifs: concentrations.map((concentration) => ({ concentration })), lookups };
  }
  const options = { k, method: method as Method, seed, motifs: trial.motifs, stop: budget };
  const { motifs, network, progress } = hiddenShare
    ? estimateWithHidden(graph, hiddenShare, options)
    : estimateGraph(graph, options);
  return {
    motifs: motifs.map((motif) => ({ ...motif, concentration: motif.concentration ?? 0 })),
    edges: network.edges,
    lookups: progress.lookups,
  };
}
