import { call, post, timePolls, until, waitFor } from './client.js';
import type { Part } from './part.js';
import { atLeast, atMost, milliseconds, percent, quantile, report } from './report.js';
import { withSite } from './site.js';

const LIMIT = 50;
const LOOKUPS = 18_000;
const LEAST_SECONDS = 15;

/** A job that is taken up computes estimates at once, so the measurement starts there. */
export const estimating: Part = {
  title: 'the API and the crawl during estimates at k 5 from 18,000 lookups',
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
      const stamps = new Set([estimatedAt]);
      let seconds = 0;
      while (stamps.size === 1 || seconds < LEAST_SECONDS) {
        times.push(...(await timePolls(service, [`/${id}`, `/${id}/estimates`], 50)));
        stamps.add((await call(service, `/${id}`)).estimatedAt);
        seconds = (performance.now() - startMs) / 1000;
      }
      const share = (await site.stats()).requests / seconds / LIMIT;
      const slowMs = quantile(times, 0.99);
      report(`estimates made in ${seconds.toFixed(0)} s`, String(stamps.size - 1));
      report('allowance used meanwhile', percent(share), atLeast(share, 0.9, '90%'));
      report('99th percentile of polls meanwhile', milliseconds(slowMs), atMost(slowMs, 50, '50 ms'));
    }),
};
