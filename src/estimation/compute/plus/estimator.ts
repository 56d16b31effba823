import { degreeOf } from '../../../graph/graph.js';
import { Random } from '../../../graph/random.js';
import type { Estimates } from '../../estimates.js';
import type { Evidence } from '../../evidence/evidence.js';
import { type CrawledLists, renumber, type Visits } from '../../evidence/lists.js';
import { type PlusSample, stepCount, WALKER_COUNT } from '../../evidence/plus-sample.js';
import { type Measurement, WEDGE_SIZE } from '../report/findings.js';
import { mixingWarnings } from '../report/mixing.js';
import { SEPARATE_COMPONENTS } from '../report/reach.js';
import { report } from '../report/report.js';
import { deadEndWarnings } from '../report/warnings.js';
import { BaseCounter } from './base-counter.js';
import { CelebrityCounter } from './celebrities/count.js';
import { type NetworkTotals, withCelebrities } from './celebrities/findings.js';
import { takeCensus } from './census.js';
import { EdgeReader } from './edge-reader.js';
import { measureFolds } from './folds.js';
import { findKnowers, newcomerShare } from './known.js';
import { rankGraph } from './ranked-graph.js';
import { isSizeSure } from './size.js';
import { oneSidedShare, sumTallies, unreadableShare } from './tally.js';
import { listedDegrees, measure, sumFolds, type Totals } from './totals.js';
import { unseenDegreeBound } from './unseen-degree.js';
import { unseenHubError } from './unseen-hubs.js';
import { Walks } from './windows.js';

/** Walkers take the random streams from 0 up. */
const THINNING_STREAM = -2;

/**
 * Folds share their known nodes, so what all walkers missed adds error and no spread. This much more width
 * brings the intervals to about 95% on real graphs.
 */
const WIDENING = 1.3;
/** A collision between two walkers counts for both, so their estimates of the size err together even more. */
const SIZE_WIDENING = 1.17;

const MIN_RELIABLE_STEPS = 300;
const MAX_LOG_ERROR = 0.35;

export function estimatePlus(evidence: Evidence<PlusSample>): Estimates {
  const { plan, sample, frontierSize } = evidence;
  const lists = renumber(evidence.lists);
  const celebrityLookups = evidence.celebrities.accounts.map(({ lookup }) => lookup);
  const graph = rankGraph(lists, celebrityLookups, sample.jumps?.alpha);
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
  const isCensus = frontierSize === 0 && (sample.jumps?.isExhausted ?? true);
  const walks = new Walks(sample, graph);
  const knowers = findKnowers(sample, graph);
  const folds = isCensus ? takeCensus(graph, counter, random) : measureFolds(walks, knowers, counter, random);

  const sum = sumTallies(folds.flatMap(({ blocks }) => blocks));
  const listed = sumFolds(folds, counter, degrees, sample.jumps !== undefined);
  const steps = stepCount(sample);
  const isExact = folds.length === 1 && unreadableShare(sum) === 0 && !celebrities;
  const facts = {
    isSizeSure: isSizeSure(
      listed.map((totals) => measure(totals, isExact)),
      folds,
      steps,
      Boolean(sample.jumps?.places),
    ),
    newcomerShare: celebrities && !isCensus ? newcomerShare(walks, knowers) : 0,
  };
  const totals: NetworkTotals = celebrities
    ? withCelebrities(evidence, celebrities, listed, facts)
    : { replicates: listed, perturbed: [], alternatives: [], maxTrustedSize: Infinity, warnings: [] };
  const measurementOf = (some: Totals): Measurement => ({
    ...measure(some, isExact),
    ...(!facts.isSizeSure && { degreeSum: Number.NaN }),
  });
  const [whole, ...leftOut] = totals.replicates.map(measurementOf);
  const mixing = isCensus
    ? []
    : mixingWarnings(lists, countVisits(sample, walks, lists)).filter(
        ({ code }) => !sample.jumps || code === 'poor-mixing',
      );
  const isSteady = (logError: number): boolean =>
    (isCensus || steps >= MIN_RELIABLE_STEPS) && logError <= MAX_LOG_ERROR;
  const estimates = report(evidence, {
    whole,
    leftOut: leftOut.map((replicate) => ({
      ...replicate,
      degreeSum: whole.degreeSum + SIZE_WIDENING * (replicate.degreeSum - whole.degreeSum),
    })),
    widening: WIDENING,
    perturbed: totals.perturbed.map(measurementOf),
    alternatives: totals.alternatives.map(measurementOf),
    isTrusted: (k) => k <= totals.maxTrustedSize && !mixing.some(({ code }) => code === SEPARATE_COMPONENTS),
    isSteady,
    isReliable: (_k, _index, logError) => isSteady(logError),
    unseenHubError: (k) => (isCensus ? 0 : unseenHubError(totals.replicates[0], graph.readableCount, k)),
    // One more visit would weigh this much, if it found an account that was still unknown.
    unseenWeight: (degree) =>
      isCensus ? 0 : Math.exp((-degree * sum.frequency) / 2) / (degree * sum.entries),
    unreadableShare: unreadableShare(sum),
    warnings: [...totals.warnings, ...deadEndWarnings(unreadableShare(sum), oneSidedShare(sum)), ...mixing],
  });
  return sample.jumps ? { ...estimates, draws: unseenDegreeBound(sample, graph) } : estimates;
}

function countVisits({ paths }: PlusSample, { burnIns }: Walks, lists: CrawledLists): Visits {
  const counts = new Uint32Array(lists.readable.length * WALKER_COUNT);
  paths.forEach((path, walker) => {
    for (const node of path.subarray(1 + burnIns[walker])) {
      if (degreeOf(lists, node) > 0) counts[node * WALKER_COUNT + walker]++;
    }
  });
  return { walkerCount: WALKER_COUNT, counts };
}
