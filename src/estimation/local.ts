import { degreeOf, type Graph, isDigraph, neighborsOf } from '../graph/graph.js';
import type { Frame, Labels } from '../graph/lookup.js';
import { Random } from '../graph/random.js';
import { Estimator } from './drive/in-process.js';
import { driveSync, type LoopEnd, type Stop } from './drive/loop.js';
import type { Estimates } from './estimates.js';
import { makePlan, PlanError, type PlanRequest } from './make-plan.js';
import { Engine, type EngineOutcome } from './walk/engine.js';

export interface LocalOptions extends Omit<PlanRequest, 'start'> {
  readonly seed: number;
  readonly stop: Stop;
  /** Row i is node i. */
  readonly labels?: Labels;
}

/** Walkers take the random streams from 0 up. */
const START_STREAM = -1;
/** A graph in memory can draw any of its nodes, for nothing. */
const FRAME: Frame = { perRequest: 100, isFair: true };

/** Crawls a graph in memory from a seeded random node. The method sees only the lists that it asks for. */
export function estimateGraph(graph: Graph, { stop, labels, ...request }: LocalOptions): Estimates {
  const plan = makePlan({ frame: FRAME, ...request, start: 0 });
  const engine = new Engine({ ...plan, start: [randomStart(graph, plan.seed)] });
  if (labels) engine.labels.supply({ ...labels, ids: labels.ids.map((_, node) => `${node}`) }, Number);
  const estimator = new Estimator(engine);
  return estimator.after(walkGraph(engine, graph, stop, estimator.measure));
}

/** Feeds an engine from a graph until it ends. */
export function walkGraph(
  engine: Engine,
  graph: Graph,
  stop: Stop,
  measure: () => number | null = () => null,
): LoopEnd<EngineOutcome> {
  const fetch = ({ key }: { key: number }): boolean => {
    if (key < 0) return drawNodes(engine, graph);
    const { offsets } = graph;
    const directions = isDigraph(graph)
      ? graph.directions.subarray(offsets[key], offsets[key + 1])
      : undefined;
    engine.lists.supply(key, neighborsOf(graph, key), directions);
    return true;
  };
  return driveSync<EngineOutcome>(engine, stop, { fetch, measure });
}

function drawNodes({ draws }: Engine, { nodeCount }: Graph): boolean {
  for (const stream of [...draws.wanted]) {
    const random = new Random(draws.nextSeedOf(stream));
    const keys = Array.from({ length: FRAME.perRequest }, () => random.below(nodeCount));
    draws.add({ stream, keys, tried: keys.length, places: nodeCount });
  }
  return true;
}

/** A node with neighbours, drawn uniformly. */
export function randomStart(graph: Graph, seed: number): number {
  return randomNodes(graph, seed).next().value;
}

/** A seed's start and the nodes that it draws after that, from the whole graph or from one component. */
export function* randomNodes(graph: Graph, seed: number, component?: Int32Array): Generator<number, never> {
  if (graph.edgeCount === 0) throw new PlanError('start', 'The graph has no edges to walk along.');
  const random = new Random(seed, START_STREAM);
  for (;;) {
    const node = component ? component[random.below(component.length)] : random.below(graph.nodeCount);
    if (degreeOf(graph, node) > 0) yield node;
  }
}
