import type { JSX } from 'preact';
import type { Comparison } from '../../../comparison/comparison.js';
import { comparisonSummary } from '../../../summary/comparison.js';
import { counted } from '../../../text/numbers.js';
import { Found } from '../../figures/found.js';
import { titleOf } from '../../figures/job-words.js';
import { NETWORK_ROWS } from '../../figures/network-table.js';
import { seriesName } from '../../figures/palette.js';
import { planOf, StateBadge } from '../jobs/summary.js';
import { compareLink, jobLink } from '../links.js';
import { Trouble, Warnings } from '../notice.js';
import { Degrees } from '../results/degrees.js';
import { DownloadButton } from '../results/downloads.js';
import { Results } from '../results/results.js';
import { useTitle } from '../use-title.js';
import { Contrasts, Letter, MeasuredValues } from './entries.js';
import { comparisonPath, useComparison } from './use-comparison.js';

export function ComparePage({ ids }: { ids: readonly string[] }): JSX.Element {
  useTitle('Comparison');
  const { compared, error } = useComparison(ids);
  const trouble = error && <Trouble error={error} />;
  if (!compared) return <section class="card">{trouble ?? <p class="empty">Loading…</p>}</section>;
  const { runs, comparison } = compared;
  return (
    <div class="stack">
      <section class="card" aria-label="Comparison">
        <header>
          <h1>Comparison</h1>
          <DownloadButton
            label="Comparison as CSV"
            path={`${comparisonPath(ids)}&format=csv`}
            fileName="waddle-comparison.csv"
          >
            CSV
          </DownloadButton>
        </header>
        <Found
          paragraphs={comparisonSummary(comparison, ({ name }, series) =>
            name ? `${seriesName(series)} (“${name}”)` : seriesName(series),
          )}
        />
        {runs.map(({ job, estimates }, series) => (
          <section key={series} class="heading" aria-label={`Job ${seriesName(series)}`}>
            <h2>
              <Letter series={series} /> <a href={jobLink(job.id)}>{titleOf(job)}</a>
            </h2>
            <StateBadge job={job} />
            <small>
              {job.id} · {planOf(job)} · estimated from {counted(estimates.progress.lookups, 'lookup')}
            </small>
            {series > 0 && (
              <small>
                <a href={compareLink([job.id, ...ids.toSpliced(series, 1)])}>Make this A</a>
              </small>
            )}
          </section>
        ))}
        <Warnings warnings={comparison.warnings} />
        {trouble}
      </section>
      <Results runs={runs} comparison={comparison} />
      <Degrees runs={runs} />
      <NetworkComparison comparison={comparison} />
    </div>
  );
}

function NetworkComparison({ comparison: { values } }: { comparison: Comparison }): JSX.Element {
  return (
    <section class="card" aria-label="Network">
      <h2>Network</h2>
      <table class="network compared">
        <thead>
          <tr>
            <th scope="col">Figure</th>
            <th scope="col" class="number">
              Ratio to A
            </th>
            <th scope="col" class="number">
              Value
            </th>
          </tr>
        </thead>
        <tbody>
          {NETWORK_ROWS.map(([field, label]) => {
            const entries = values.find(({ kind, id }) => kind === 'network' && id === field)?.entries;
            return (
              entries && (
                <tr key={field}>
                  <th scope="row">{label}</th>
                  <td class="number">
                    <Contrasts entries={entries} />
                  </td>
                  <td class="number">
                    <MeasuredValues measuredValues={entries} />
                  </td>
                </tr>
              )
            );
          })}
        </tbody>
      </table>
    </section>
  );
}
