import { computeEstimates } from '../../src/estimation/compute/compute.js';
import { Crawl } from '../../src/estimation/crawl.js';
import { makePlan, type PlanRequest } from '../../src/estimation/make-plan.js';
import type { Budget } from '../../src/estimation/plan.js';
import { type Graph, neighborsOf } from '../../src/graph/graph.js';
import type { Draw, Lookup } from '../../src/graph/lookup.js';
import { Random } from '../../src/graph/random.js';

/** What a source would answer for each account. */
export type Network = ((id: string) => Lookup) & { draw?: (seed: number) => Draw };

export const FAIR = { perRequest: 10, isFair: true };

/** The same network with a frame of numbered places, of which those from `accounts` up are empty. */
export function withFrame(
  network: Network,
  accounts: number,
  places = accounts,
  tellsPlaces = true,
): Network {
  const draw = (seed: number): Draw => {
    const random = new Random(seed);
    const numbers = Array.from({ length: FAIR.perRequest }, () => random.below(places));
    const ids = numbers.filter((number) => number < accounts).map(String);
    return { ids, tried: numbers.length, places: tellsPlaces ? places : null };
  };
  return Object.assign((id: string) => network(id), { draw });
}

export function networkOf(graph: Graph, isHidden = (_node: number) => false): Network {
  return (id) =>
    isHidden(Number(id))
      ? { kind: 'unreadable', reason: 'private' }
      : { kind: 'listed', neighbors: Array.from(neighborsOf(graph, Number(id)), String) };
}

export function networkFrom(lists: Record<string, string[] | 'private'>): Network {
  return (id) => {
    const list = lists[id] ?? 'gone';
    return Array.isArray(list) ? { kind: 'listed', neighbors: list } : { kind: 'unreadable', reason: list };
  };
}

/** Gives a crawl its most urgent list, one at a time, until it ends or fails. */
export function finish(crawl: Crawl, network: Network, budget: Budget) {
  for (;;) {
    const outcome = crawl.advance(budget, Infinity);
    if (outcome.kind !== 'waiting') return outcome;
    const [id] = crawl.wanted(budget, 1);
    if (id !== undefined) crawl.supply(id, network(id));
    for (const seed of crawl.wantedDraws()) crawl.supplyDraw(seed, network.draw?.(seed) as Draw);
  }
}

export function crawlNetwork(network: Network, request: Partial<PlanRequest>, budget: Budget) {
  const crawl = Crawl.start(makePlan({ start: '0', k: 4, method: 'wrw', seed: 1, ...request }));
  const outcome = finish(crawl, network, budget);
  const estimates = computeEstimates(crawl.evidence());
  return { crawl, outcome, estimates, warnings: estimates.warnings.map((warning) => warning.code) };
}
