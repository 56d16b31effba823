import type { UnreadableReason } from '../../graph/lookup.js';
import type { WalkProgress } from '../estimates.js';
import type { CrawlPlan } from '../plan.js';
import type { CelebrityEvidence } from './celebrities.js';
import type { LabelColumn } from './labels.js';
import type { ListSnapshot } from './lists.js';

/** All that an estimate is made from. It can be sent to a worker thread. */
export interface Evidence<Sample = unknown> {
  readonly plan: Omit<CrawlPlan, 'start'>;
  readonly progress: WalkProgress;
  /** Whether the crawl ended because it could find no more accounts. */
  readonly exhausted: boolean;
  /** How many accounts are in the lists and have not been looked up. */
  readonly frontierSize: number;
  /** How many random accounts were looked up before the first step. Absent in a crawl that draws none. */
  readonly drawn?: number;
  readonly lists: ListSnapshot;
  readonly unreadable: Readonly<Record<UnreadableReason, number>>;
  readonly celebrities: CelebrityEvidence;
  /** Empty when the accounts have no labels. */
  readonly labels: readonly LabelColumn[];
  readonly sample: Sample;
}
