import type { JSX } from 'preact';
import { moment, percent } from '../format.js';
import { Downloads } from '../results/downloads.js';
import { NetworkTable } from '../results/network-table.js';
import { Results } from '../results/results.js';
import { type Run, useRun } from '../service/use-run.js';
import { useTitle } from '../use-title.js';
import { JobCard } from './job-card.js';
import { titleOf } from './summary.js';

export function JobPage({ id }: { id: string }): JSX.Element {
  const live = useRun(id);
  const { run } = live;
  const fractionDone = run?.job.state === 'running' ? run.job.fractionDone : null;
  useTitle(run ? `${fractionDone === null ? '' : `${percent(fractionDone)} `}${titleOf(run.job)}` : 'Job');
  return (
    <div class="stack">
      <JobCard live={live} />
      {run && (
        <>
          <Results runs={[run]} />
          <div class="columns">
            <NetworkTable runs={[run]} />
            <Origin run={run} />
            <Downloads id={id} />
          </div>
        </>
      )}
    </div>
  );
}

function Origin({ run: { job, estimates } }: { run: Run }): JSX.Element {
  const facts = {
    Job: job.id,
    Source: `${estimates.source.name} (${estimates.source.type}, ${estimates.source.edges})`,
    Graph: estimates.source.graph,
    Method: `${job.method}, seed ${job.seed}, Waddle ${estimates.version}`,
    Started: moment(job.startedAt),
    Estimated: moment(estimates.estimatedAt),
  };
  return (
    <section class="card" aria-label="To repeat this">
      <h2>To repeat this</h2>
      <dl class="facts">
        {Object.entries(facts).map(([label, fact]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{fact}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
