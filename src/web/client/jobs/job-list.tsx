import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Job } from '../../../jobs/job.js';
import type { JobPage } from '../../../jobs/jobs.js';
import { JOB_STATES } from '../../../jobs/states.js';
import { counted, duration } from '../../../text/numbers.js';
import { ago } from '../../figures/format.js';
import { methodWords, titleOf } from '../../figures/job-words.js';
import { compareLink, jobLink } from '../links.js';
import { Notice } from '../notice.js';
import { getJson, serviceNowMs } from '../service/request.js';
import { useLoop } from '../service/use-loop.js';
import { Actions } from './actions.js';
import { ImportButton } from './import-button.js';
import { isHeldUp, ProgressBar, planOf, StateBadge } from './summary.js';

const PAGE_JOBS = 20;
const REFRESH_MS = 1000;

export function JobList(): JSX.Element {
  const [state, setState] = useState('');
  // The cursors of the pages after the first, up to the one that is shown.
  const [cursors, setCursors] = useState<readonly string[]>([]);
  const [page, setPage] = useState<JobPage>();
  const [picked, setPicked] = useState<readonly string[]>([]);
  const [refusal, setRefusal] = useState<Error>();

  const cursor = cursors.at(-1);
  const query = new URLSearchParams({
    limit: String(PAGE_JOBS),
    ...(state && { state }),
    ...(cursor && { cursor }),
  });
  const { error, restart } = useLoop(async (signal) => {
    setPage(await getJson<JobPage>(`v1/jobs?${query}`, signal));
    return REFRESH_MS;
  }, String(query));

  const unpick = (id: string): void => setPicked(picked.filter((other) => other !== id));
  const toggle = (id: string): void => (picked.includes(id) ? unpick(id) : setPicked([...picked, id]));
  const next = page?.next;

  return (
    <section class="card" aria-label="Jobs">
      <header>
        <h1>Jobs</h1>
        <ImportButton onError={setRefusal} />
        <select
          class="quiet"
          aria-label="State"
          onChange={(event) => {
            setState(event.currentTarget.value);
            setCursors([]);
          }}
        >
          <option value="">All states</option>
          {JOB_STATES.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        <button
          type="button"
          class={picked.length >= 2 ? 'small primary' : 'small'}
          disabled={picked.length < 2}
          onClick={() => location.assign(compareLink(picked))}
        >
          {picked.length >= 2 ? 'Compare' : 'Tick jobs to compare'}
        </button>
      </header>
      {refusal && <Notice tone="error">{refusal.message}</Notice>}
      {error && <Notice tone="error">{error.message} Trying again.</Notice>}
      {page?.jobs.length === 0 && (
        <p class="empty">
          {state ? `No job is ${state}.` : 'No jobs yet. Start one, and watch its error bars close.'}
        </p>
      )}
      <ul class="jobs">
        {page?.jobs.map((job) => (
          <li key={job.id}>
            <input
              type="checkbox"
              aria-label={`Compare ${titleOf(job)}, ${methodWords(job)}`}
              checked={picked.includes(job.id)}
              onChange={() => toggle(job.id)}
            />
            <div>
              <a href={jobLink(job.id)}>{titleOf(job)}</a> <StateBadge job={job} />
              <small>{planOf(job)}</small>
            </div>
            <div>
              <ProgressBar job={job} />
              <small>
                {counted(job.progress.lookups, 'lookup')}
                {standing(job)}
              </small>
            </div>
            <Actions
              job={job}
              onChange={restart}
              onDelete={() => {
                unpick(job.id);
                restart();
              }}
            />
            {job.error && <small class="error">{job.error.message}</small>}
          </li>
        ))}
      </ul>
      {(next || cursor) && (
        <div class="buttons end">
          <button
            type="button"
            class="small"
            aria-disabled={!cursor}
            onClick={() => setCursors(cursors.slice(0, -1))}
          >
            Newer
          </button>
          <button
            type="button"
            class="small"
            aria-disabled={!next}
            onClick={() => next && next !== cursor && setCursors([...cursors, next])}
          >
            Older
          </button>
        </div>
      )}
    </section>
  );
}

function standing({ etaSeconds, waitingFor, finishedAt }: Job): string {
  if (finishedAt) return ` · ${ago((serviceNowMs() - Date.parse(finishedAt)) / 1000)}`;
  if (isHeldUp(waitingFor)) return ' · held up';
  return etaSeconds === null ? '' : ` · ${duration(etaSeconds)} left`;
}
