import type { Estimates } from '../estimates.js';
import type { Evidence } from '../evidence/evidence.js';
import { methodOf } from '../methods.js';
import { report } from './report/report.js';

/** A pure function of the evidence. It can take seconds, so a service calls it on a worker thread. */
export function computeEstimates(evidence: Evidence): Estimates {
  return report(evidence, methodOf(evidence.plan.method).find(evidence));
}
