import type { Job } from '../../jobs/job.js';
import { counted, duration } from '../../text/numbers.js';
import { rounded } from './figures.js';

export function percentDone({ fractionDone }: Job): string {
  return fractionDone === null ? '' : `${Math.floor(100 * fractionDone)}%`;
}

export function statusOf(job: Job, trouble?: string): string {
  const { progress, etaSeconds, requestsPerSecond } = job;
  const pace = requestsPerSecond ? `${rounded(requestsPerSecond, 2)} requests/s` : '';
  const eta = etaSeconds === null ? '' : `ETA ${duration(etaSeconds)}`;
  const parts = [
    percentDone(job),
    counted(progress.lookups, 'lookup'),
    eta,
    trouble ? 'no contact' : (waitOf(job) ?? pace),
  ];
  return parts.filter(Boolean).join('  ');
}

const WAITS = {
  worker: 'waiting for a worker',
  'rate-limit': 'rate limit',
  throttled: 'throttled',
  'source-down': 'source down',
  storage: 'storage down',
  estimating: 'estimating',
} as const;

/** Keeping to the rate limit is a crawl's normal state, and is worth a word only when the wait is long. */
export function waitOf({ waitingFor }: Job): string | undefined {
  if (!waitingFor) return undefined;
  const seconds = waitingFor.until ? (Date.parse(waitingFor.until) - Date.now()) / 1000 : 0;
  if (waitingFor.reason === 'rate-limit' && seconds < 5) return undefined;
  return seconds >= 1 ? `${WAITS[waitingFor.reason]}, ${duration(seconds)} left` : WAITS[waitingFor.reason];
}
