import { grouped } from '../../../text/numbers.js';
import type { Evidence } from '../../evidence/evidence.js';
import { type CrawlPlan, jumpsIn } from '../../plan.js';
import { NETWORK_STATISTICS } from '../../statistics/declarations.js';
import type { Note } from '../../statistics/figure.js';
import type { RaisedWarning } from '../../statistics/warning-codes.js';
import type { Findings, Measurement } from './findings.js';
import { logError } from './jackknife.js';

type Known = CrawlPlan['known'];

/** A given size is doubted when the walk's own estimate is off by both this factor and this many standard errors. */
const DOUBTFUL_FACTOR = 1.5;
const DOUBTFUL_ERRORS = 6;

export const KNOWN_SIZE_NOTE: Note = {
  code: 'known-size',
  text: 'The given size of the network was assumed to have no error.',
};

/** Drops a given size that the lists disprove, and warns of that and of one that is far from the estimate. */
export function checkKnownSize(
  { plan, progress, frontierSize }: Evidence,
  { counted, whole, leftOut, isCensus }: Findings,
): { known: Known; warnings: RaisedWarning[] } {
  const known: { nodes?: number; edges?: number } = {};
  const warnings: RaisedWarning[] = [];
  const isWhole =
    (jumpsIn(plan) ? isCensus : frontierSize === 0) && progress.unreadable === 0 && counted.edges > 0;
  for (const size of ['nodes', 'edges'] as const) {
    const given = plan.known?.[size];
    if (given === undefined) continue;
    const warn = (but: string): void => {
      const message = `The network was said to have ${grouped(given)} ${size}, but ${but}`;
      warnings.push({ code: 'known-size-contradicted', message });
    };
    if (given < counted[size] || (isWhole && given > counted[size])) {
      const seen = isWhole ? 'all that can be reached has' : 'the crawl has already seen';
      warn(`${seen} ${grouped(counted[size])}. The given number was not used.`);
      continue;
    }
    known[size] = given;
    const [estimate, ...others] = [whole, ...leftOut].map(NETWORK_STATISTICS[size].of);
    const allowed = Math.max(Math.log(DOUBTFUL_FACTOR), DOUBTFUL_ERRORS * logError(estimate, others));
    if (Math.abs(Math.log(given / estimate)) > allowed) {
      warn(
        `the walk finds about ${grouped(Number(estimate.toPrecision(2)))}. Counts are scaled to the given number. Check that it is the size of the part that the walk can reach.`,
      );
    }
  }
  return { known: Object.keys(known).length > 0 ? known : undefined, warnings };
}

export function withKnownSize(measurement: Measurement, { nodes, edges }: Known = {}): Measurement {
  if (edges === undefined) {
    return nodes === undefined ? measurement : { ...measurement, degreeSum: nodes * measurement.meanDegree };
  }
  const meanDegree = nodes === undefined ? measurement.meanDegree : (2 * edges) / nodes;
  return { ...measurement, degreeSum: 2 * edges, meanDegree };
}
