import type { JSX } from 'preact';
import { percentDone } from '../../figures/format.js';
import { LabelTables } from '../../figures/groups.js';
import { titleOf } from '../../figures/job-words.js';
import { NetworkTable } from '../../figures/network.js';
import { Degrees } from '../results/degrees.js';
import { Downloads } from '../results/downloads.js';
import { Results } from '../results/results.js';
import { useRun } from '../service/use-run.js';
import { useTitle } from '../use-title.js';
import { JobCard } from './job-card.js';
import { Origin } from './origin.js';
import { hasEndedEmpty } from './summary.js';

export function JobPage({ id }: { id: string }): JSX.Element {
  const live = useRun(id);
  const { run } = live;
  const fractionDone = run?.job.state === 'running' ? run.job.fractionDone : null;
  useTitle(
    run ? `${fractionDone === null ? '' : `${percentDone(fractionDone)} `}${titleOf(run.job)}` : 'Job',
  );
  return (
    <div class="stack">
      <JobCard live={live} />
      {run && !hasEndedEmpty(run.job) && (
        <>
          <Results runs={[run]} />
          {run.estimates.groups?.map((label) => (
            <section key={label.label} class="card" aria-label={`Groups by ${label.label}`}>
              <h2>Groups by {label.label}</h2>
              <LabelTables label={label} isDirected={run.estimates.edges === 'directed'} />
            </section>
          ))}
          <Degrees runs={[run]} />
          <div class="columns">
            <section class="card" aria-label="Network">
              <h2>Network</h2>
              <NetworkTable network={run.estimates.network} />
            </section>
            <Origin run={run} />
            <Downloads run={run} />
          </div>
        </>
      )}
    </div>
  );
}
