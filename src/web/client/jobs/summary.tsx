import type { JSX } from 'preact';
import type { Job } from '../../../jobs/job.js';
import { stopWords } from '../../../jobs/stop-rule.js';
import { counted } from '../../../text/numbers.js';
import { percentDone } from '../../figures/format.js';
import { methodWords, originOf } from '../../figures/job-words.js';

export function planOf(job: Job): string {
  const parts = [
    job.name && originOf(job),
    job.edges,
    `k ${job.k.join(', ')}`,
    job.motifs && `only ${counted(job.motifs.length, 'motif')}`,
    methodWords(job),
    job.maxCacheAgeSeconds === 0 && 'fresh',
    job.imported && 'imported',
    `until ${Object.values(stopWords(job.stop)).join(' or ')}`,
  ];
  return parts.filter(Boolean).join(' · ');
}

/** Whether a job waits for something out of the ordinary, unlike its turn at the rate limit. */
export function isHeldUp(wait: Job['waitingFor']): boolean {
  return wait !== null && ['throttled', 'source-down', 'storage'].includes(wait.reason);
}

export function hasEndedEmpty({ finishedAt, estimatedAt, progress }: Job): boolean {
  return finishedAt !== null && estimatedAt === null && progress.steps === 0;
}

export function StateBadge({ job }: { job: Job }): JSX.Element {
  return <span class={`badge ${job.state}`}>{job.state}</span>;
}

export function ProgressBar({ job }: { job: Job }): JSX.Element {
  const { fractionDone, state } = job;
  return (
    <div class={`progress ${state}`}>
      <progress aria-label="Progress" max={1} value={fractionDone ?? 0} />
      <span>{fractionDone === null ? '' : percentDone(fractionDone)}</span>
    </div>
  );
}
