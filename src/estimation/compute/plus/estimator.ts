import { degreeOf } from '../../../graph/graph.js';
import { Random } from '../../../graph/random.js';
import type { Evidence } from '../../evidence/evidence.js';
import { type CrawledLists, renumber, type Visits } from '../../evidence/lists.js';
import { type PlusSample, stepCount, WALKER_COUNT } from '../../evidence/plus-sample.js';
import type { Note } from '../../statistics/figure.js';
import { countSeen } from '../report/counted.js';
import { type Findings, type Measurement, WEDGE_SIZE } from '../report/findings.js';
import { mixingWarnings } from '../report/mixing.js';
import { BaseCounter } from './base-counter.js';
import { CelebrityCounter } from './celebrities/count.js';
import { withCelebrities } from './celebrities/findings.js';
import { takeCensus } from './census.js';
import { EdgeReader } from './edge-reader.js';
import { measureFolds } from './folds.js';
import { findKnowers, newcomerShare } from './known.js';
import { rankGraph } from './ranked-graph.js';
import { isSizeSure } from './size.js';
import { sumTallies, unreadableShare } from './tally.js';
import { listedDegrees, measure, sumFolds, type Totals } from './totals.js';
import { drawnSampleOf, largestUnseenDegree } from './unseen-degree.js';
import { unseenHubAllowances } from './unseen-hubs.js';
import { Walks } from './windows.js';

/** Walkers take the random streams from 0 up. */
const THINNING_STREAM = -2;

/**
 * Folds share their known nodes, so what all walkers missed adds error and no spread. Walkers that cannot jump share
 * their start too.
 */
const WIDENING = { withJumps: 1.2, without: 1.5 };

const MIN_RELIABLE_STEPS = 150;
const MAX_LOG_ERROR = 0.4;

const CELEBRITIES: Note = {
  code: 'celebrities',
  text: "The intervals allow for error in the platform's counts of the accounts too large to list, and for other plausible assumptions about their links that the walk cannot reach.",
};

export function findPlus(evidence: Evidence<PlusSample>): Findings {
  const { plan, sample, frontierSize } = evidence;
  const { jumps } = sample;
  const lists = renumber(evidence.lists);
  const celebrityLookups = evidence.celebrities.accounts.map(({ lookup }) => lookup);
  const graph = rankGraph(lists, celebrityLookups, jumps?.alpha);
  const isDirected = plan.edges === 'directed';
  const degrees = listedDegrees(graph, isDirected);
  const celebrities = celebrityLookups.length > 0 && new CelebrityCounter(evidence, lists, graph, degrees);
  const readers = [
    new EdgeReader(graph, degrees.degrees, isDirected),
    ...(celebrities ? [celebrities.reader] : []),
  ];
  // The global clustering and the triads come from the wedges and triangles, whatever sizes the job asks for.
  const counter = new BaseCounter([...new Set([WEDGE_SIZE, ...plan.sizes])], readers);
  const random = new Random(evidence.progress.steps, THINNING_STREAM);
  const isCensus = jumps ? jumps.isExhausted : frontierSize === 0;
  const walks = new Walks(sample, graph);
  const knowers = findKnowers(sample, graph);
  const folds = isCensus ? takeCensus(graph, counter, random) : measureFolds(walks, knowers, counter, random);

  const sum = sumTallies(folds.flatMap(({ blocks }) => blocks));
  const listed = sumFolds(folds, counter, degrees, jumps !== undefined);
  const steps = stepCount(sample);
  const isExact = folds.length === 1 && unreadableShare(sum) === 0 && !celebrities;
  const sizes = listed.map((totals) => measure(totals, isExact));
  const facts = {
    isSizeSure: isSizeSure(sizes, folds, steps, Boolean(jumps?.places)),
    newcomerShare: celebrities && !isCensus ? newcomerShare(walks, knowers) : 0,
  };
  const totals = celebrities
    ? withCelebrities(evidence, celebrities, listed, facts)
    : { replicates: listed, perturbed: [], alternatives: [], warnings: [] };
  const measurementOf = (some: Totals): Measurement => ({
    ...measure(some, isExact),
    ...(!facts.isSizeSure && { degreeSum: Number.NaN }),
  });
  const [whole, ...leftOut] = totals.replicates.map(measurementOf);
  const drawn = jumps && drawnSampleOf(jumps, sample.paths, graph, sizes[0].degreeSum / sizes[0].meanDegree);
  const lookups = new Array<number>(graph.readableCount);
  for (const [lookup, rank] of graph.rankOf.entries()) if (rank < lookups.length) lookups[rank] = lookup;
  return {
    lists,
    lookups: [...lookups, ...celebrityLookups],
    whole,
    leftOut,
    isCensus,
    steps,
    widening: jumps || isCensus ? WIDENING.withJumps : WIDENING.without,
    perturbed: totals.perturbed.map(measurementOf),
    alternatives: totals.alternatives.map(measurementOf),
    counted: countSeen(graph, plan),
    isRaisedToCounted: true,
    standard: () => ({
      maxError: MAX_LOG_ERROR,
      doubts: isCensus || steps >= MIN_RELIABLE_STEPS ? [] : ['short-walk'],
    }),
    allowances: isCensus ? () => [] : unseenHubAllowances(totals.replicates[0], graph, knowers, drawn),
    // One more visit would weigh this much, if it found an account that was still unknown.
    unseenWeight: (degree) =>
      isCensus ? 0 : Math.exp((-degree * sum.frequency) / 2) / (degree * sum.entries),
    unreadableShare: unreadableShare(sum),
    draws: jumps &&
      drawn && {
        accounts: drawn.accounts,
        largestUnseenDegree:
          isCensus && graph.lookupCount >= (jumps.places ?? Infinity)
            ? 0
            : largestUnseenDegree(drawn, unreadableShare(sum)),
      },
    notes: totals.alternatives.length > 0 ? [CELEBRITIES] : [],
    warnings: [
      ...totals.warnings,
      ...(isCensus ? [] : mixingWarnings(evidence, lists, countVisits(walks, lists))),
    ],
  };
}

function countVisits({ sample, burnIns }: Walks, lists: CrawledLists): Visits {
  const counts = new Uint32Array(lists.readable.length * WALKER_COUNT);
  sample.paths.forEach((path, walker) => {
    for (const node of path.subarray(1 + burnIns[walker])) {
      if (degreeOf(lists, node) > 0) counts[node * WALKER_COUNT + walker]++;
    }
  });
  return { walkerCount: WALKER_COUNT, counts };
}
