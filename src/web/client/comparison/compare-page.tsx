import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ComparedValue } from '../../../comparison/comparison.js';
import type { LabelEstimate } from '../../../estimation/estimates.js';
import { comparisonSummary } from '../../../summary/comparison.js';
import { largestFirst } from '../../../summary/groups.js';
import { capitalised, subjectWords } from '../../../summary/words.js';
import { counted } from '../../../text/numbers.js';
import { Found } from '../../figures/found.js';
import { titleOf } from '../../figures/job-words.js';
import { seriesName } from '../../figures/palette.js';
import { doubtNote } from '../../figures/value.js';
import { planOf, StateBadge } from '../jobs/summary.js';
import { compareLink, jobLink } from '../links.js';
import { Notice, Trouble, Warnings } from '../notice.js';
import { Degrees } from '../results/degrees.js';
import { DownloadButton } from '../results/downloads.js';
import { Results } from '../results/results.js';
import { useTitle } from '../use-title.js';
import { Contrasts, Letter, Lines } from './entries.js';
import { Trends } from './trends.js';
import { TOP_MOTIFS, useComparison } from './use-comparison.js';

const MOST_GROUPS = 5;

export function ComparePage({ ids }: { ids: readonly string[] }): JSX.Element {
  useTitle('Comparison');
  const { compared, error } = useComparison(ids);
  const trouble = error && <Trouble error={error} />;
  if (!compared) return <section class="card">{trouble ?? <p class="empty">Loading…</p>}</section>;
  const { runs, comparison, path, isCut } = compared;
  const trends = <Trends comparison={comparison} runs={runs} />;
  const isSeries = runs.length > 2;
  return (
    <div class="stack">
      <section class="card" aria-label="Comparison">
        <header>
          <h1>Comparison</h1>
          <DownloadButton
            label="Comparison as CSV"
            path={`${path}&format=csv`}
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
        {isCut && (
          <Notice tone="warning">
            Only the {TOP_MOTIFS} commonest motifs of each size in A are compared, as all would be too many.
          </Notice>
        )}
        <Warnings warnings={comparison.warnings} />
        {trouble}
      </section>
      {isSeries && trends}
      <Results runs={runs} comparison={comparison} />
      <ValueTable title="Network" values={comparison.values.filter(({ kind }) => kind === 'network')} />
      {runs[0].estimates.groups?.map((label) => (
        <GroupTable key={label.label} label={label} values={comparison.values} />
      ))}
      <Degrees runs={runs} />
      {!isSeries && trends}
    </div>
  );
}

/** A label's assortativity, its largest groups' shares and all that differs. On request, their other figures too. */
function GroupTable({
  values,
  label,
}: {
  values: readonly ComparedValue[];
  label: LabelEstimate;
}): JSX.Element {
  const [isFull, setFull] = useState(false);
  const largest = largestFirst(label.values)
    .slice(0, MOST_GROUPS)
    .map(({ value }) => value);
  const shown = values.filter(({ group, entries }) => {
    if (group?.label !== label.label) return false;
    const isMain = group.figure === 'share' || group.values.length === 0;
    return (
      entries.some(({ differs }) => differs) ||
      ((isFull || isMain) && group.values.every((value) => largest.includes(value)))
    );
  });
  return (
    <ValueTable title={`Groups by ${label.label}`} values={shown}>
      <button type="button" class="small" aria-expanded={isFull} onClick={() => setFull(!isFull)}>
        {isFull ? 'Show less' : 'Show sizes, degrees and links'}
      </button>
    </ValueTable>
  );
}

interface TableProps {
  readonly title: string;
  readonly values: readonly ComparedValue[];
  /** Controls, beside the title. */
  readonly children?: ComponentChildren;
}

function ValueTable({ title, values, children }: TableProps): JSX.Element | null {
  if (values.length === 0) return null;
  const note = doubtNote(values.flatMap(({ entries }) => entries));
  return (
    <section class="card" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {children}
      </header>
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
          {values.map((value) => (
            <tr key={value.id}>
              <th scope="row">{capitalised(subjectWords(value))}</th>
              <td class="number">
                <Contrasts entries={value.entries} />
              </td>
              <td class="number">
                <Lines figures={value.entries} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {note && <p class="footnote">{note}</p>}
    </section>
  );
}
