import type { Evidence } from '../../evidence/evidence.js';
import { renumber } from '../../evidence/lists.js';
import {
  LEFT_OUT,
  STEPS,
  sumWithout,
  TRIANGLES,
  WALKER_COUNT,
  type WrwSample,
} from '../../evidence/wrw-sample.js';
import type { RaisedWarning } from '../../statistics/warning-codes.js';
import { protocolOf, rulesOf, type SizeProtocol } from '../../walk/wrw/protocol.js';
import { rankGraph } from '../plus/ranked-graph.js';
import { unlistedWarning } from '../report/celebrity-warnings.js';
import { countSeen } from '../report/counted.js';
import type { Findings } from '../report/findings.js';
import { type Moments, mixingWarnings } from '../report/mixing.js';
import { HeaviestFinds } from './heaviest.js';
import { measureNetwork, type NetworkMeasurement } from './network.js';
import { sizeWarnings } from './size-warnings.js';

/** A few heavy finds can outweigh many light ones, so finds are counted as (Σ w)² / Σ w². */
const MIN_EFFECTIVE_FINDS = 10;
const MAX_LOG_ERROR = 0.5;
/** Where one find that the lists allow would outweigh a motif's total by more, the total is often far too low. */
const MAX_UNSEEN_WEIGHT = { window: 100, waddle: 10 };

/** For triads and degrees, whose finds are not counted. */
const MIN_STEADY_STEPS = 1000;
const MAX_STEADY_LOG_ERROR = 0.15;

export function findWrw(evidence: Evidence<WrwSample>): Findings {
  const { plan, sample } = evidence;
  const lists = renumber(evidence.lists);
  const protocol = protocolOf(plan.sizes, plan.motifs);
  const networks = measureNetwork(lists, sample, plan.edges === 'directed');
  const [whole, ...leftOut] = networks.map((network, i) => ({
    ...network,
    // A job of format 1 has these sums for only a part of its steps.
    ...(!plan.walkFormat && { degreeProducts: Number.NaN }),
    densities: new Map(protocol.map((size) => [size.k, densitiesOf(size, sample, network, LEFT_OUT[i])])),
  }));
  const firstSlots = new Map(protocol.map(({ k, firstSlot }) => [k, firstSlot]));
  const visits = { walkerCount: WALKER_COUNT, counts: sample.visits };
  const heaviest = new HeaviestFinds(lists);
  const mixing = mixingWarnings(evidence, lists, visits, [triangleMoments(sample)]);
  const celebrities = evidence.celebrities.accounts.map(({ lookup }) => lookup);
  const isSeenEnough = (k: number, index: number): boolean => {
    const slot = (firstSlots.get(k) ?? 0) + index;
    const total = sumWithout(sample.weights, slot);
    const { tree } = rulesOf(k)[index];
    return (
      total ** 2 / sample.squares[slot] >= MIN_EFFECTIVE_FINDS &&
      heaviest.of(tree) <= MAX_UNSEEN_WEIGHT[tree.windowLength === k ? 'window' : 'waddle'] * total
    );
  };
  return {
    lists,
    lookups: [...lists.readable.keys()],
    whole,
    leftOut,
    steps: whole.steps,
    widening: 1,
    perturbed: [],
    alternatives: [],
    isCensus: false,
    counted: countSeen(rankGraph(lists, celebrities), plan),
    isRaisedToCounted: false,
    standard: (motif) => {
      if (!motif) {
        return {
          maxError: MAX_STEADY_LOG_ERROR,
          doubts: whole.steps < MIN_STEADY_STEPS ? ['short-walk'] : [],
        };
      }
      return { maxError: MAX_LOG_ERROR, doubts: isSeenEnough(motif.k, motif.index) ? [] : ['few-sightings'] };
    },
    allowances: () => [],
    unseenWeight: (degree) => 1 / (degree * whole.steps),
    notes: [],
    unreadableShare: 1 - whole.readable,
    warnings: [
      ...(celebrities.length > 0
        ? [unlistedWarning(evidence, 'The method wrw cannot count around them.')]
        : []),
      ...mixing,
      ...sizeWarnings(plan.sizes),
      ...protocol.filter((size) => size.measured.includes(false)).map(countsOnlyWarning),
    ],
  };
}

/**
 * A step's weight for a motif has mean count · divisor / D. If only a share q of the accounts is readable,
 * each node that must be read, beyond the first, costs a factor q. The last waddled node is not read, so
 * nothing confirms its edge, and the share of edges that are confirmed stands in.
 */
function densitiesOf(
  size: SizeProtocol,
  sample: WrwSample,
  network: NetworkMeasurement,
  out: number,
): Float64Array {
  const { k, firstSlot, measured } = size;
  const { steps, readable, confirmed } = network;
  return Float64Array.from(rulesOf(k), ({ tree, divisor }, index) => {
    if (!measured[index]) return Number.NaN;
    const scale = tree.windowLength === k ? readable ** (1 - k) : readable ** (2 - k) * confirmed;
    return (scale * sumWithout(sample.weights, firstSlot + index, out)) / (divisor * steps);
  });
}

function triangleMoments({ statistics }: WrwSample): Moments[] {
  return Array.from({ length: WALKER_COUNT }, (_, walker) => {
    const triangles = statistics[TRIANGLES * WALKER_COUNT + walker];
    return { count: statistics[STEPS * WALKER_COUNT + walker], sum: triangles, squares: triangles };
  });
}

function countsOnlyWarning({ k }: SizeProtocol): RaisedWarning {
  return {
    code: 'counts-only',
    sizes: [k],
    message: `A concentration is a share of all motifs of its size, and this job skips the waddles for some of ${k} nodes. The chosen ones have counts only. Leave out "motifs" to get concentrations.`,
  };
}
