import type { Labels } from '../../graph/lookup.js';
import { computeEstimates } from '../compute/compute.js';
import type { Crawl, Evidence } from '../crawl.js';
import type { Estimates } from '../estimates.js';
import { relativeErrorOf } from '../precision.js';
import { type CrawlOptions, driveCrawl, type Supplier } from './fetcher.js';

/** Estimates a walk in this thread. Those that pass a check of precision are its last, and are not made twice. */
export class Estimator {
  private latest: Estimates | undefined;

  constructor(private readonly walk: { evidence(): Evidence }) {}

  readonly measure = (): number | null => {
    const evidence = this.walk.evidence();
    this.latest = computeEstimates(evidence);
    return relativeErrorOf(this.latest, evidence.plan);
  };

  after(end: { kind: string; reason?: string } | null): Estimates {
    return (end?.reason === 'relativeError' && this.latest) || computeEstimates(this.walk.evidence());
  }
}

/** Drives a crawl to its end. Rejects with an error that has a `code` if the crawl cannot start. */
export async function estimateCrawl(
  crawl: Crawl,
  supplier: Supplier,
  options: Omit<CrawlOptions, 'measure'> & { readonly labels?: Labels },
): Promise<Estimates> {
  const estimator = new Estimator({ evidence: () => crawl.evidence(options.labels) });
  const end = await driveCrawl(crawl, supplier, { ...options, measure: estimator.measure });
  if (end === null) throw options.signal?.reason;
  options.onPause?.();
  if (end.kind === 'failed') throw Object.assign(new Error(end.message), { code: end.code });
  return estimator.after(end);
}
