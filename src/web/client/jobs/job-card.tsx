import type { JSX } from 'preact';
import { HOME_LINK, jobLink } from '../links.js';
import { Notice } from '../notice.js';
import type { ServiceError } from '../service/request.js';
import type { LiveRun } from '../service/use-run.js';
import { Actions } from './actions.js';
import { Status } from './status.js';
import { planOf, StateBadge, titleOf } from './summary.js';

/** `series` is the job's letter in a comparison. */
export function JobCard({
  live: { run, error, restart },
  series,
}: {
  live: LiveRun;
  series?: string;
}): JSX.Element {
  const isGone = (error as ServiceError | undefined)?.status === 404;
  const trouble = error && (
    <Notice tone="error">
      {error.message} {isGone ? <a href={HOME_LINK}>See all jobs.</a> : 'Trying again.'}
    </Notice>
  );
  if (!run) return <section class="card">{trouble ?? <p class="empty">Loading…</p>}</section>;
  const { job } = run;
  return (
    <section class="card job" aria-label={series ? `Job ${series}` : 'Job'}>
      <header>
        <div class="heading">
          {series ? (
            <h2>
              <span class={`series-${series}`}>{series}</span> <a href={jobLink(job.id)}>{titleOf(job)}</a>
            </h2>
          ) : (
            <h1>{titleOf(job)}</h1>
          )}
          <span role="status">
            <StateBadge job={job} />
          </span>
          <small>{planOf(job)}</small>
        </div>
        <Actions job={job} onChange={restart} onDelete={() => location.assign(HOME_LINK)} />
      </header>
      <Status run={run} />
      {trouble}
    </section>
  );
}
