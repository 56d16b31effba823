import { degreeOf } from '../../../graph/graph.js';
import type { Evidence } from '../../evidence/evidence.js';
import type { CrawledLists } from '../../evidence/lists.js';
import type { PlusSample } from '../../evidence/plus-sample.js';
import { WALKER_COUNT, type WrwSample } from '../../evidence/wrw-sample.js';

/** A fair sample of the links, with both ends of each looked up. */
export interface CrossedLinks {
  /** The account in whose list each is, and its position in `targets`. Their order does not depend on a list's. */
  readonly entries: readonly (readonly [node: number, position: number])[];
  /** Beside `entries`: for all walkers, and then without each. Every link of the network has the same mean weight. */
  readonly weights: readonly Float64Array[];
}

/** The weight of the link from one account to another, with one walker left out, or −1 for none. */
type Weigh = (from: number, to: number, out: number) => number;

export function crossedLinks({ plan, sample }: Evidence, lists: CrawledLists): CrossedLinks {
  const { offsets, targets, readable } = lists;
  const weigh =
    plan.method === 'wrw'
      ? byVisits(sample as WrwSample, lists)
      : bySteps(sample as PlusSample, readable.length);
  const entries: [number, number][] = [];
  for (let node = 0; node < readable.length; node++) {
    const positions: number[] = [];
    for (let i = offsets[node]; i < offsets[node + 1]; i++)
      if (readable[targets[i]] && weigh(node, targets[i], -1) > 0) positions.push(i);
    for (const position of positions.sort((a, b) => targets[a] - targets[b])) entries.push([node, position]);
  }
  const weights = Array.from({ length: 1 + WALKER_COUNT }, (_, replicate) =>
    Float64Array.from(entries, ([node, position]) => weigh(node, targets[position], replicate - 1)),
  );
  return { entries, weights };
}

/** A walker crosses every link equally often. */
function bySteps({ paths, minBurnIn, jumps }: PlusSample, lookups: number): Weigh {
  const crossers = new Map<number, number[]>();
  paths.forEach((path, walker) => {
    const jumped = new Set(jumps?.steps[walker]);
    for (let step = 1 + minBurnIn; step < path.length; step++) {
      if (jumped.has(step)) continue;
      const pair = path[step - 1] * lookups + path[step];
      const walkers = crossers.get(pair);
      if (walkers) walkers.push(walker);
      else crossers.set(pair, [walker]);
    }
  });
  return (from, to, out) => crossers.get(from * lookups + to)?.filter((walker) => walker !== out).length ?? 0;
}

/**
 * `wrw` keeps its visits and not its steps. Two walkers are independent, so one is on u and the other on v with a chance
 * in proportion to d(u) · d(v). Each such pair of visits to the ends of a link is divided by that.
 */
function byVisits({ visits }: WrwSample, lists: CrawledLists): Weigh {
  return (from, to, out) => {
    let [atFrom, atTo, bySameWalker] = [0, 0, 0];
    for (let walker = 0; walker < WALKER_COUNT; walker++) {
      if (walker === out) continue;
      const [a = 0, b = 0] = [visits[from * WALKER_COUNT + walker], visits[to * WALKER_COUNT + walker]];
      atFrom += a;
      atTo += b;
      bySameWalker += a * b;
    }
    return (atFrom * atTo - bySameWalker) / (degreeOf(lists, from) * degreeOf(lists, to));
  };
}
