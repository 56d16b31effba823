import { call, post, timePolls, until, waitFor } from './client.js';
import type { Part } from './part.js';
import { atLeast, atMost, milliseconds, percent, quantile, report } from './report.js';
import { withSite } from './site.js';

const LIMIT = 50;
const LOOKUPS = 18_000;

/** A job that is taken up computes estimates at once, so the time from then until they appear is all estimate. */
export const estimating: Part = {
  title: 'the API and the crawl during an estimate at k 5 from 18,000 lookups',
  run: ({ store, method, mock }) =>
    withSite({ store, mock }, async (site) => {
      let service = await site.serve();
      const { id, estimatedAt } = await waitFor(
        service,
        await post(service, { method, k: 5, stop: { lookups: LOOKUPS } }),
      );
      await service.stop();

      await site.configure({ rateLimit: { requests: LIMIT, perSeconds: 1 } });
      service = await site.serve();
      await site.resetStats();
      await call(service, `/${id}/resume`, { stop: { lookups: 2 * LOOKUPS } });
      await until(async () => (await site.stats()).requests > 0, 5);
      const startMs = performance.now();
      const times: number[] = [];
      do {
        times.push(...(await timePolls(service, [`/${id}`, `/${id}/estimates`], 20)));
      } while ((await call(service, `/${id}`)).estimatedAt === estimatedAt);
      const seconds = (performance.now() - startMs) / 1000;
      const share = (await site.stats()).requests / seconds / LIMIT;
      const slowMs = quantile(times, 0.99);
      report('time until new estimates', `${seconds.toFixed(1)} s`);
      report('allowance used meanwhile', percent(share), atLeast(share, 0.9, '90%'));
      report('99th percentile of polls meanwhile', milliseconds(slowMs), atMost(slowMs, 50, '50 ms'));
    }),
};
