import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { summaryOf } from '../../../summary/estimates.js';
import { Found } from '../../figures/found.js';
import { titleOf } from '../../figures/job-words.js';
import { HOME_LINK } from '../links.js';
import { Trouble } from '../notice.js';
import { DownloadButton } from '../results/downloads.js';
import { jobPath } from '../service/request.js';
import type { LiveRun } from '../service/use-run.js';
import { Actions } from './actions.js';
import { Status } from './status.js';
import { planOf, StateBadge } from './summary.js';

export function JobCard({ live: { run, error, restart } }: { live: LiveRun }): JSX.Element {
  const found = useMemo(() => (run ? summaryOf(run.estimates) : []), [run?.estimates]);
  const trouble = error && <Trouble error={error} />;
  if (!run) return <section class="card">{trouble ?? <p class="empty">Loading…</p>}</section>;
  const { job } = run;
  return (
    <section class="card job" aria-label="Job">
      <header>
        <div class="heading">
          <h1>{titleOf(job)}</h1>
          <span role="status">
            <StateBadge job={job} />
          </span>
          <small>{planOf(job)}</small>
        </div>
        {job.estimatedAt && (
          <DownloadButton
            label="Report"
            path={jobPath(job.id, '/report')}
            fileName={`waddle-${job.id}-report.html`}
          >
            Report
          </DownloadButton>
        )}
        <Actions job={job} onChange={restart} onDelete={() => location.assign(HOME_LINK)} />
      </header>
      {run.estimates.estimatedAt && <Found paragraphs={found} />}
      <Status run={run} />
      {trouble}
    </section>
  );
}
