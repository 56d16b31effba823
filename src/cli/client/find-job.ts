import type { Job } from '../../jobs/job.js';
import { note } from '../output.js';
import { UsageError } from '../usage.js';

/** Ids begin with the time, so a shorter prefix would more likely be a slip than a choice. */
const SHORTEST_PREFIX = 4;
const MOST_SHOWN = 5;

/** What a name means that several jobs have. A command that cannot be undone refuses it. */
export type SharedName = 'newest' | 'refuse';

/** The id of the job that has this name, or whose id begins so. `jobs` are newest first. */
export function findJob(
  typed: string,
  jobs: readonly Pick<Job, 'id' | 'name' | 'state'>[],
  sharedName: SharedName,
): string {
  const matches = jobs.filter(
    ({ id, name }) => name === typed || (typed.length >= SHORTEST_PREFIX && id.startsWith(typed)),
  );
  if (matches.length === 1) return matches[0].id;
  const quoted = JSON.stringify(typed);
  if (sharedName === 'newest' && matches.length > 1 && matches.every(({ name }) => name === typed)) {
    note(`${matches.length} jobs are named ${quoted}. This is the newest, ${matches[0].id}.`);
    return matches[0].id;
  }
  if (matches.length === 0) {
    throw new Error(
      `There is no job ${quoted}. Give its name, its id or the first ${SHORTEST_PREFIX} or more characters of it, as waddle list shows them.`,
    );
  }
  const lines = matches
    .slice(0, MOST_SHOWN)
    .map(({ id, name = '', state }) => `  ${id}  ${state}  ${name}`.trimEnd());
  throw new UsageError([`${quoted} fits ${matches.length} jobs. Give one id, such as:`, ...lines].join('\n'));
}
