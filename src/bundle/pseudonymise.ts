import type { AccountId } from '../graph/lookup.js';
import { encodeEstimates, type Stamped } from '../jobs/estimates/document.js';
import type { JobRecord } from '../jobs/stored/record.js';
import { asBuffer, type JobCopy, resultsOf } from './copy.js';
import { numberCrawl } from './numbered-crawl.js';
import { restore } from './restore.js';

/** With the true seed, anyone could repeat the job's draws and steps on the live source. */
const WITHHELD_SEED = 0;
const WITHHELD_MESSAGE = 'The message is withheld, since it could name an account.';
/** A word that has a dot or a colon inside it, as an address does. */
const ADDRESS = /\S+[.:]\S*\w|localhost/g;
const QUOTED = /"(?:[^"\\]|\\.)*"/g;

/** The same job with numbers for its accounts, and without what else would lead back to them. */
export async function pseudonymise(copy: JobCopy): Promise<JobCopy> {
  const { record, parts } = copy;
  if (record.pseudonymised) return copy;
  const crawl = await restore(copy);
  const { head, segments = [], numbers = new Map(), count = 0 } = crawl ? numberCrawl(crawl) : {};
  // A start that was never looked up is in no table, so any number after the crawl's own will do.
  const start = (record.accounts ?? record.plan.start).map(
    (id, i) => numbers.get(id) ?? String(count + i + 1),
  );
  const celebrities = Array.from(crawl?.unreadableAccounts() ?? [])
    .filter(({ reason }) => reason === 'too-large')
    .map(({ id }) => [JSON.stringify(id), JSON.stringify(numbers.get(id))] as const);
  const { latest } = resultsOf(copy);
  return {
    record: { ...withheld(record, start), segments: segments.length },
    parts: {
      ...(head && { head: asBuffer(head) }),
      ...(latest && { estimates: reworded(latest, new Map(celebrities)) }),
      ...(parts.history && { history: parts.history }),
    },
    segments,
  };
}

function withheld(record: JobRecord, start: readonly AccountId[]): JobRecord {
  const { plan, accounts, source, error } = record;
  return {
    ...record,
    pseudonymised: true,
    name: undefined,
    plan: { ...plan, start, seed: WITHHELD_SEED },
    accounts: accounts && start,
    source: { ...source, graph: source.graph.replace(ADDRESS, '(address withheld)') },
    // These are digests of the source's address and of its rules, which could be guessed.
    graphKey: '',
    labelsKey: undefined,
    error: error && { code: error.code, message: WITHHELD_MESSAGE },
  };
}

/** An estimator is told no id but a celebrity's, and a warning names that in quotes. */
function reworded({ stamp, estimates }: Stamped, quotedNumbers: ReadonlyMap<string, string>): Buffer {
  const warnings = estimates.warnings.map((warning) => ({
    ...warning,
    message: warning.message.replace(QUOTED, (quoted) => quotedNumbers.get(quoted) ?? quoted),
  }));
  return encodeEstimates(stamp, JSON.stringify({ ...estimates, seed: WITHHELD_SEED, warnings }));
}
