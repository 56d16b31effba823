import type { Estimates } from './estimates.js';
import { methodOf } from './methods.js';
import type { Evidence } from './sampler.js';

/** A pure function of the evidence. It can take seconds, so a service calls it on a worker thread. */
export function estimate(evidence: Evidence): Estimates {
  return methodOf(evidence.plan.method).estimate(evidence);
}
