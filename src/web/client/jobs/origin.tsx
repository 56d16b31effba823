import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Job } from '../../../jobs/job.js';
import { moment, span } from '../../figures/format.js';
import { drawWords, methodWords, requestOf } from '../../figures/job-words.js';
import { editLink, jobLink } from '../links.js';
import { Notice } from '../notice.js';
import { postJson } from '../service/request.js';
import type { Run } from '../service/use-run.js';

/** What made a job's results. */
export function Origin({ run: { job, estimates } }: { run: Run }): JSX.Element {
  const [error, setError] = useState<Error>();
  const [isPosting, setPosting] = useState(false);
  const facts = {
    Job: job.id,
    Source: `${estimates.source.name} (${estimates.source.type}, ${estimates.source.edges})`,
    Graph: estimates.source.graph,
    Method: `${methodWords(job)}, Waddle ${estimates.version}`,
    Draws: drawWords(estimates),
    Started: moment(job.startedAt),
    ...(job.fetched && { 'Lists from': span(job.fetched.from, job.fetched.to) }),
    Estimated: moment(estimates.estimatedAt),
  };
  const repeat = (): void => {
    if (isPosting) return;
    setPosting(true);
    postJson<Job>('v1/jobs', { ...requestOf(job), seed: undefined })
      .then(({ id }) => location.assign(jobLink(id)), setError)
      .finally(() => setPosting(false));
  };
  return (
    <section class="card" aria-label="Origin">
      <header>
        <h2>Origin</h2>
        {!job.pseudonymised && (
          <button type="button" class="small" aria-disabled={isPosting} onClick={repeat}>
            Repeat with a new seed
          </button>
        )}
      </header>
      <dl class="facts">
        {Object.entries(facts).map(([label, fact]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{fact}</dd>
          </div>
        ))}
      </dl>
      {!job.pseudonymised && (
        <small>
          <a href={editLink(job.id)}>Edit a copy of this job</a>
        </small>
      )}
      {error && <Notice tone="error">{error.message}</Notice>}
    </section>
  );
}
