import { MAX_SIZE } from '../motifs/catalogue.js';
import type { Estimates } from './estimates.js';
import type { ListStore } from './lists/list-store.js';
import type { CrawlPlan, Method } from './plan.js';
import { MAX_BASE_SIZE } from './plus/base.js';
import { estimatePlus } from './plus/estimator.js';
import { PlusSampler } from './plus/sampler.js';
import type { Evidence, Sampler } from './sampler.js';
import { estimateWrw } from './wrw/estimator.js';
import { WrwSampler } from './wrw/sampler.js';

export interface MethodEntry<Sample = unknown> {
  readonly name: Method;
  readonly maxSize: number;
  createSampler(plan: CrawlPlan<number>, lists: ListStore): Sampler<Sample>;
  estimate(evidence: Evidence<Sample>): Estimates;
}

/** Best first. The default for a job is the first that handles its sizes. */
export const METHODS: readonly MethodEntry[] = [
  {
    name: 'wrw-plus',
    maxSize: MAX_BASE_SIZE + 1,
    createSampler: (plan, lists) => new PlusSampler(plan, lists),
    estimate: estimatePlus,
  },
  {
    name: 'wrw',
    maxSize: MAX_SIZE,
    createSampler: (plan, lists) => new WrwSampler(plan, lists),
    estimate: estimateWrw,
  },
];

export function methodOf(name: Method): MethodEntry {
  const method = METHODS.find((entry) => entry.name === name);
  if (!method) throw new RangeError(`There is no method "${name}".`);
  return method;
}
