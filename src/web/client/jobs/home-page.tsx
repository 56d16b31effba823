import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { SourceView } from '../../../api/schemas/source.js';
import type { Job } from '../../../jobs/job.js';
import { Notice } from '../notice.js';
import { getJson, jobPath } from '../service/request.js';
import { useLoop } from '../service/use-loop.js';
import { useTitle } from '../use-title.js';
import { Introduction } from './introduction.js';
import { JobForm } from './job-form.js';
import { JobList } from './job-list.js';

const REFRESH_MS = 60_000;

/** `originalId` names a job whose request fills the form. */
export function HomePage({ originalId }: { originalId?: string }): JSX.Element {
  useTitle('Jobs');
  const [form, setForm] = useState<{ sources: readonly SourceView[]; original?: Job }>();
  // On a phone the form is folded away while there are jobs to list.
  const [isUnfolded, setUnfolded] = useState(originalId !== undefined);
  const { error } = useLoop(async (signal) => {
    const [{ sources }, original] = await Promise.all([
      getJson<{ sources: SourceView[] }>('v1/sources', signal),
      originalId === undefined ? undefined : getJson<Job>(jobPath(originalId), signal),
    ]);
    setForm({ sources, original });
    return REFRESH_MS;
  }, 'sources');

  return (
    <div class="home">
      <section class={isUnfolded ? 'card new-job' : 'card new-job folded'} aria-label="New job">
        <header>
          <h2>New job</h2>
          <button
            type="button"
            class="small unfold"
            aria-expanded={isUnfolded}
            onClick={() => setUnfolded(!isUnfolded)}
          >
            {isUnfolded ? 'Hide the form' : 'Show the form'}
          </button>
        </header>
        {form?.original?.error && <Notice tone="warning">Last time: {form.original.error.message}</Notice>}
        {form ? <JobForm {...form} /> : <p class="empty">{error?.message ?? 'Loading…'}</p>}
      </section>
      <div class="stack">
        <JobList />
        <Introduction />
      </div>
    </div>
  );
}
