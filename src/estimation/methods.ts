import { MAX_SIZE } from '../motifs/catalogue.js';
import { MAX_BASE_SIZE } from './compute/plus/base.js';
import { findPlus } from './compute/plus/estimator.js';
import type { Findings } from './compute/report/findings.js';
import { findWrw } from './compute/wrw/estimator.js';
import type { Evidence } from './evidence/evidence.js';
import type { CrawlPlan, Method } from './plan.js';
import { PlusSampler } from './walk/plus/sampler.js';
import type { Sampler, Stores } from './walk/sampler.js';
import { WrwSampler } from './walk/wrw/sampler.js';

export interface MethodEntry<Sample = unknown> {
  readonly name: Method;
  readonly maxSize: number;
  createSampler(plan: CrawlPlan<number>, stores: Stores): Sampler<Sample>;
  find(evidence: Evidence<Sample>): Findings;
}

/** Best first. The default for a job is the first that handles its sizes. */
export const METHODS: readonly MethodEntry[] = [
  {
    name: 'wrw-plus',
    maxSize: MAX_BASE_SIZE + 1,
    createSampler: (plan, stores) => new PlusSampler(plan, stores),
    find: findPlus,
  },
  {
    name: 'wrw',
    maxSize: MAX_SIZE,
    createSampler: (plan, { lists }) => new WrwSampler(plan, lists),
    find: findWrw,
  },
];

export function methodOf(name: Method): MethodEntry {
  const method = METHODS.find((entry) => entry.name === name);
  if (!method) throw new RangeError(`There is no method "${name}".`);
  return method;
}
