import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { getJson } from '../service/request.js';
import { useLoop } from '../service/use-loop.js';
import { useTitle } from '../use-title.js';
import { JobForm, type SourceView } from './job-form.js';
import { JobList } from './job-list.js';

const REFRESH_MS = 60_000;

export function HomePage(): JSX.Element {
  useTitle('Jobs');
  const [sources, setSources] = useState<readonly SourceView[]>();
  const { error } = useLoop(async (signal) => {
    setSources((await getJson<{ sources: SourceView[] }>('v1/sources', signal)).sources);
    return REFRESH_MS;
  }, 'sources');

  return (
    <div class="home">
      <section class="card" aria-label="New job">
        <h2>New job</h2>
        {sources ? <JobForm sources={sources} /> : <p class="empty">{error?.message ?? 'Loading…'}</p>}
      </section>
      <JobList />
    </div>
  );
}
