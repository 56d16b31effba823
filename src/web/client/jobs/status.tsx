import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Job } from '../../../jobs/job.js';
import { duration, grouped } from '../../../text/numbers.js';
import { moment, quantity, UNKNOWN } from '../../figures/format.js';
import { limitWords, requestWarnings, UNCONFIRMED, unreadableWords } from '../../figures/job-words.js';
import { warningsOf } from '../../figures/rows.js';
import { Notice, Warnings } from '../notice.js';
import { serviceNowMs } from '../service/request.js';
import type { Run } from '../service/use-run.js';
import { isHeldUp, ProgressBar } from './summary.js';

/** A countdown to the next turn at a rate limit would only flicker, unless it is longer than this. */
const BRIEF_WAIT_MS = 2000;

/** How far a job is, what it waits for, and what it warns of. */
export function Status({ run: { job, estimates } }: { run: Run }): JSX.Element {
  const { progress, state, etaSeconds, requestsPerSecond, runningSeconds } = job;
  const meanRate = runningSeconds > 0 ? progress.requests / runningSeconds : null;
  const reasons = unreadableWords(estimates.unreadable);
  const isRunning = state === 'running';
  const figures = {
    Lookups: grouped(progress.lookups),
    Requests: grouped(progress.requests),
    ...(estimates.draws && { Draws: grouped(estimates.draws.accounts) }),
    'From the cache': grouped(progress.cacheHits),
    Unreadable: grouped(progress.unreadable),
    Steps: grouped(progress.steps),
    'Requests/s': quantity(isRunning ? requestsPerSecond : meanRate),
    ...(isRunning
      ? { 'Time left': etaSeconds === null ? UNKNOWN : duration(etaSeconds) }
      : { 'Time run': duration(runningSeconds) }),
  };
  return (
    <>
      <ProgressBar job={job} />
      <dl class="figures">
        {Object.entries(figures).map(([label, value]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <Activity job={job} />
      {reasons.length > 0 && <p class="activity">Unreadable accounts: {reasons.join(', ')}.</p>}
      <Imported job={job} />
      {job.error && <Notice tone="error">{job.error.message}</Notice>}
      <Warnings warnings={[...requestWarnings(job, estimates), ...warningsOf(estimates)]} />
    </>
  );
}

function Imported({ job: { imported, pseudonymised } }: { job: Job }): JSX.Element | null {
  if (!imported) return null;
  return (
    <>
      <p class="activity">
        Imported on {moment(imported.at)}.{' '}
        {pseudonymised
          ? 'Its accounts are pseudonyms, so it cannot be resumed.'
          : 'It can be resumed only where its source is configured.'}
      </p>
      {!imported.isConfirmed && <Notice tone="warning">{UNCONFIRMED}</Notice>}
    </>
  );
}

/** Always one line, so that the page does not jump as a job starts and stops waiting. */
function Activity({ job }: { job: Job }): JSX.Element {
  const { waitingFor } = job;
  const untilMs = Date.parse(waitingFor?.until ?? '');
  const isWorthCounting = isHeldUp(waitingFor) || untilMs - serviceNowMs() > BRIEF_WAIT_MS;
  return (
    <p class={isHeldUp(waitingFor) ? 'activity held-up' : 'activity'}>
      {waitingFor?.message ?? stateInWords(job)} {isWorthCounting && <Countdown untilMs={untilMs} />}
    </p>
  );
}

function stateInWords(job: Job): string {
  const { state, stoppedBy } = job;
  if (stoppedBy === 'exhausted') return 'Ended, as it finds no more accounts to look up.';
  if (stoppedBy) return `Ended on reaching ${limitWords(job)}.`;
  return state === 'running' ? 'Crawling.' : `The job ${state === 'failed' ? 'has' : 'is'} ${state}.`;
}

function Countdown({ untilMs }: { untilMs: number }): JSX.Element | null {
  const [, setTicks] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTicks((ticks) => ticks + 1), 250);
    return () => clearInterval(timer);
  }, []);
  const seconds = (untilMs - serviceNowMs()) / 1000;
  return seconds > 0 ? <strong role="timer">Next try in {duration(seconds)}.</strong> : null;
}
