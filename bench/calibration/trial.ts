import { type ExactDocument, exactDocument } from '../../src/cli/exact-document.js';
import { computeEstimates } from '../../src/estimation/compute/compute.js';
import type { Estimates } from '../../src/estimation/estimates.js';
import { walkGraph } from '../../src/estimation/local.js';
import { makePlan } from '../../src/estimation/make-plan.js';
import type { Method } from '../../src/estimation/plan.js';
import { networkFigures } from '../../src/estimation/statistics/declarations.js';
import { type Figure, figureOf, isReliable } from '../../src/estimation/statistics/figure.js';
import { Engine } from '../../src/estimation/walk/engine.js';
import { degreeOf, type Graph } from '../../src/graph/graph.js';
import { readLargestComponent } from '../../src/graph/read.js';
import { FIRST_CONNECTED_TRIAD } from '../../src/motifs/triads.js';
import { rehearse } from '../../src/rehearsal/rehearse.js';
import { readDirected } from '../accuracy/directed-trial.js';
import { holds } from '../accuracy/score.js';

export const KINDS = ['shares', 'counts', 'ratios', 'network', 'degrees'] as const;

/** One crawl of one graph. */
export type Trial = {
  readonly file: string;
  readonly seed: number;
  readonly method: Method;
  readonly draws: boolean;
} & (
  | { readonly part: 'intervals'; readonly requests: number }
  | { readonly part: 'triads'; readonly lookedUpShare: number }
  | {
      readonly part: 'stops';
      readonly motif: string;
      readonly relativeError: number;
      readonly lookups: number;
    }
  | { readonly part: 'bound'; readonly lookups: number }
);

/** One claim of a crawl, beside the truth. */
export interface Verdict {
  readonly kind: string;
  readonly isClaimed: boolean;
  readonly isRight: boolean;
}

export interface Outcome {
  readonly verdicts: readonly Verdict[];
  /** The relative error of each concentration of four nodes that the graph holds. */
  readonly errors?: readonly number[];
}

interface Subject {
  readonly graph: Graph;
  readonly exact: ExactDocument;
}

let latest: (Subject & { readonly file: string }) | undefined;

export async function runTrial(trial: Trial): Promise<Outcome> {
  const { file, part, seed, method } = trial;
  if (latest?.file !== file) {
    const graph = await (part === 'triads' ? readDirected(file) : readLargestComponent(file));
    latest = { file, graph, exact: exactDocument(graph, part === 'triads' ? [3] : [3, 4]) };
  }
  const { graph, exact } = latest;
  const options = { seed, method, draws: trial.draws && undefined };
  if (part === 'bound') return checkBound(graph, seed, trial.lookups);
  if (part === 'intervals') {
    const stop = { requests: trial.requests };
    return checkIntervals(await rehearse(graph, { ...options, as: 'plain', k: [3, 4], stop }), exact);
  }
  if (part === 'triads') {
    const stop = { lookups: Math.round(trial.lookedUpShare * graph.nodeCount) };
    const { triads = [] } = await rehearse(graph, {
      ...options,
      as: 'bluesky',
      edges: 'directed',
      k: 3,
      stop,
    });
    const verdicts = triads.slice(FIRST_CONNECTED_TRIAD).flatMap((triad, index) => {
      const truth = exact.triads?.[FIRST_CONNECTED_TRIAD + index];
      return [
        verdictOn('shares', figureOf(triad, 'concentration'), truth?.concentration),
        verdictOn('counts', figureOf(triad, 'count'), truth?.count),
      ];
    });
    return { verdicts };
  }
  const { motif, relativeError, lookups } = trial;
  const stop = { relativeError, lookups };
  const { motifs, progress } = await rehearse(graph, {
    ...options,
    as: 'plain',
    k: 4,
    motifs: [motif],
    stop,
  });
  const value = motifs[0].concentration ?? 0;
  const truth = exact.motifs.find(({ id }) => id === motif)?.concentration ?? 0;
  const isRight = Math.abs(value - truth) <= relativeError * value;
  return { verdicts: [{ kind: 'stops', isClaimed: progress.lookups < lookups, isRight }] };
}

function checkIntervals({ motifs, network, degrees, warnings }: Estimates, exact: ExactDocument): Outcome {
  const verdicts = [
    ...motifs.flatMap((motif, index) => [
      verdictOn('shares', figureOf(motif, 'concentration'), exact.motifs[index].concentration),
      verdictOn('counts', figureOf(motif, 'count'), exact.motifs[index].count),
      verdictOn('ratios', figureOf(motif, 'ratio'), exact.motifs[index].ratio),
    ]),
    ...networkFigures(false).map((id) => verdictOn('network', figureOf(network, id), exact.network[id])),
    // That every account has a link needs no estimate. A point past the largest degree has a true share of 0.
    ...(degrees?.total ?? [])
      .map((point, index) =>
        verdictOn('degrees', figureOf(point, 'share'), exact.degrees?.total[index]?.share ?? 0),
      )
      .slice(1),
    { kind: 'warned', isClaimed: true, isRight: warnings.some(({ code }) => code === 'hubs-unchecked') },
  ];
  const errors = exact.motifs.flatMap(({ k, concentration }, index) =>
    k === 4 && concentration ? [(motifs[index].concentration ?? 0) / concentration - 1] : [],
  );
  return { verdicts, errors };
}

function verdictOn(kind: string, figure: Figure, truth: number | null | undefined): Verdict {
  const [isRight = false] = holds(figure.interval, truth ?? Number.NaN);
  return { kind, isClaimed: isReliable(figure) && typeof truth === 'number', isRight };
}

/** Whether every account that was not looked up is within the bound, named in a list or not. */
function checkBound(graph: Graph, seed: number, lookups: number): Outcome {
  const engine = new Engine(makePlan<number>({ k: 3, seed, frame: { perRequest: 100, isFair: true } }));
  walkGraph(engine, graph, { lookups });
  const bound = computeEstimates(engine.evidence()).draws?.largestUnseenDegree ?? 0;
  let largest = 0;
  for (let node = 0; node < graph.nodeCount; node++)
    if (!engine.lists.isUsed(node)) largest = Math.max(largest, degreeOf(graph, node));
  return { verdicts: [{ kind: 'bound', isClaimed: true, isRight: largest <= bound }] };
}
