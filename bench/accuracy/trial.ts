import type { Interval } from '../../src/estimation/estimates.js';
import { estimateGraph, type LocalOptions } from '../../src/estimation/local.js';
import { METHODS } from '../../src/estimation/methods.js';
import type { Method } from '../../src/estimation/plan.js';
import { type RehearsalOptions, rehearse } from '../../src/rehearsal/rehearse.js';
import { mhrw } from '../rivals/mhrw.js';
import { noWaddle } from '../rivals/no-waddle.js';
import { psrw } from '../rivals/psrw.js';
import { type Rival, runRival } from '../rivals/rival.js';
import type { Loaded, Subject } from './graphs.js';
import { estimateWithHidden } from './hide.js';

const RIVALS: Record<string, Rival> = { psrw, mhrw, 'no-waddle': noWaddle };

export const METHOD_NAMES: readonly string[] = [...METHODS.map(({ name }) => name), ...Object.keys(RIVALS)];

export function isRival(method: string): boolean {
  return Object.hasOwn(RIVALS, method);
}

/** One run of one method. */
export interface Trial extends Subject {
  readonly method: string;
  readonly k: number;
  readonly seed: number;
  readonly budget: RehearsalOptions['stop'];
  /** The rivals take none of these. With a platform, the run is a rehearsal. Without one it draws no accounts, which would be free. */
  readonly platform?: Pick<RehearsalOptions, 'as' | 'edges' | 'maxPages' | 'counts' | 'draws'>;
  readonly known?: LocalOptions['known'];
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

export async function runTrial(loaded: Loaded, trial: Trial): Promise<TrialResult> {
  const before = process.cpuUsage();
  const result = await measure(loaded, trial);
  const { user, system } = process.cpuUsage(before);
  return { ...result, cpuMs: (user + system) / 1000 };
}

async function measure({ graph, component }: Loaded, trial: Trial): Promise<Omit<TrialResult, 'cpuMs'>> {
  const { method, k, seed, budget, hiddenShare, platform, known } = trial;
  if (isRival(method)) {
    const { concentrations, lookups } = runRival(RIVALS[method], graph, k, seed, budget);
    return { motifs: concentrations.map((concentration) => ({ concentration })), lookups };
  }
  const options = { k, method: method as Method, seed, motifs: trial.motifs, known, stop: budget };
  const { motifs, network, progress } = platform
    ? await rehearse(graph, { ...options, ...platform, component })
    : hiddenShare
      ? estimateWithHidden(graph, hiddenShare, options)
      : estimateGraph(graph, { ...options, draws: false });
  return {
    motifs: motifs.map((motif) => ({ ...motif, concentration: motif.concentration ?? 0 })),
    edges: network.edges,
    lookups: progress.lookups,
  };
}
