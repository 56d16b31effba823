import { yieldToEventLoop } from '../../async/waiting.js';
import { Crawl } from '../../estimation/crawl.js';
import { rulesOf } from '../../estimation/walk/wrw/protocol.js';
import type { AccountId } from '../../graph/lookup.js';
import { catalogue } from '../../motifs/catalogue.js';
import { classifier } from '../../motifs/classify.js';
import { explainStart, type StartFault } from '../../sources/start-faults.js';
import type { JobError } from '../job.js';
import type { JobRecord } from '../stored/record.js';
import type { Ending } from './ending.js';
import type { JobSupplier } from './supplier.js';

export interface StartedCrawl {
  readonly crawl: Crawl;
  readonly accounts: readonly AccountId[];
}

/** A process builds these tables once. At k 8 they take most of a second together, so it answers requests between them. */
export async function buildTables(sizes: readonly number[]): Promise<void> {
  for (const k of sizes) {
    for (const build of [catalogue, rulesOf, classifier]) {
      await yieldToEventLoop();
      build(k);
    }
  }
}

/** Finds the start accounts and begins a crawl from them, or says why the job ends before that. */
export async function startCrawl(
  { plan, source }: JobRecord,
  supplier: JobSupplier,
): Promise<StartedCrawl | Ending> {
  const accounts: AccountId[] = [];
  for (const handle of plan.start) {
    let id: AccountId | null;
    try {
      id = await supplier.resolve(handle);
    } catch (error) {
      if (supplier.isSpent) return { kind: 'completed', stoppedBy: 'requests' };
      throw error;
    }
    if (id === null) return failedStart(handle, 'gone', source);
    accounts.push(id);
  }
  return { crawl: Crawl.start({ ...plan, start: accounts }), accounts };
}

/** A crawl knows its starts only as ids. This finds the one that it failed on, and names it as it was typed. */
export function startFailure(
  { plan, source }: JobRecord,
  { crawl, accounts }: StartedCrawl,
  error: JobError,
): Ending {
  for (const { id, degree, unreadable } of crawl.nodes()) {
    const fault = unreadable ?? 'no-neighbors';
    if (!degree && accounts.includes(id) && codeOf(fault) === error.code)
      return failedStart(plan.start[accounts.indexOf(id)], fault, source);
  }
  return { kind: 'failed', error };
}

function failedStart(typed: string, fault: StartFault, source: JobRecord['source']): Ending {
  return { kind: 'failed', error: { code: codeOf(fault), message: explainStart(typed, fault, source) } };
}

function codeOf(fault: StartFault): string {
  return `start-${fault === 'gone' ? 'unknown' : fault}`;
}
