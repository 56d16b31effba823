import { call, post, timePolls, waitFor } from './client.js';
import type { Part } from './part.js';
import { atMost, milliseconds, quantile, report } from './report.js';
import { withSite } from './site.js';

const JOBS = 20;
const POLLS = 3000;
const SOURCE = { rateLimit: { requests: 200, perSeconds: 1 } };

/** The process that runs the jobs is the one that is polled, for each job and its estimates in turn. */
export const polling: Part = {
  title: '100 polls a second while 20 jobs share 200 requests a second',
  run: ({ store, method, mock }) =>
    withSite({ store, mock: [...mock, '--latency-ms', '100'], source: SOURCE }, async (site) => {
      const service = await site.serve();
      const ids = await Promise.all(
        Array.from({ length: JOBS }, (_, seed) => post(service, { method, seed })),
      );
      for (const id of ids) await waitFor(service, id, (job) => job.progress.lookups > 0);
      const times = await timePolls(
        service,
        ids.flatMap((id) => [`/${id}`, `/${id}/estimates`]),
        POLLS,
      );
      const { jobs } = await call<{ jobs: unknown[] }>(service, '?state=running');
      if (jobs.length < JOBS) throw new Error('Some jobs ended before the polling did. Use a larger graph.');
      const slowMs = quantile(times, 0.99);
      report('median poll', milliseconds(quantile(times, 0.5)));
      report('99th percentile', milliseconds(slowMs), atMost(slowMs, 50, '50 ms'));
    }),
};
