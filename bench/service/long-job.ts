import { setTimeout as sleep } from 'node:timers/promises';
import { type Api, call, post, until, waitFor } from './client.js';
import type { Part } from './part.js';
import { atMost, milliseconds, report } from './report.js';
import { withSite } from './site.js';

/** Few published graphs have room for 100,000 lookups, so this part always generates its own. */
const MOCK = ['--nodes', '500000'];
const SAMPLE_MS = 20_000;
const LIMITED = { rateLimit: { requests: 50, perSeconds: 1 } };

/** The job is run at full speed to each size, and then measured while it makes 50 requests a second. */
export const longJob: Part = {
  title: 'checkpoints and restarts of a job at 10,000 and at 100,000 lookups',
  run: ({ store, method }) =>
    withSite({ store, mock: MOCK }, async (site) => {
      let id: string | undefined;
      let first: Cost | undefined;
      for (const lookups of [10_000, 100_000]) {
        const size = lookups.toLocaleString('en');
        await site.configure({});
        let service = await site.serve();
        if (id) await call(service, `/${id}/resume`, { stop: { lookups } });
        id ??= await post(service, { method, stop: { lookups } });
        await waitFor(service, id);
        await service.stop();

        await site.configure(LIMITED);
        service = await site.serve();
        await call(service, `/${id}/resume`, { stop: { lookups: 2 * lookups } });
        await waitFor(service, id, (job) => job.progress.lookups > lookups + 100);
        const { ms, bytes } = await checkpointCost(service);
        report(
          `${size}: mean checkpoint time`,
          milliseconds(ms),
          first && atMost(ms, 2 * first.ms, 'twice the first'),
        );
        report(
          `${size}: mean checkpoint size`,
          `${(bytes / 1000).toFixed(1)} kB`,
          first && atMost(bytes, 2 * first.bytes, 'twice the first'),
        );
        report(
          `${size}: resident memory`,
          `${((await metrics(service))('process_resident_memory_bytes') / 1e6).toFixed(0)} MB`,
        );
        first ??= { ms, bytes };

        await service.stop('SIGKILL');
        const killedMs = performance.now();
        await site.resetStats();
        service = await site.serve();
        await until(async () => (await site.stats()).requests > 0);
        const seconds = (performance.now() - killedMs) / 1000;
        report(`${size}: SIGKILL to next request`, `${seconds.toFixed(1)} s`, atMost(seconds, 15, '15 s'));
        await call(service, `/${id}/pause`, {});
        await service.stop();
      }
    }),
};

interface Cost {
  readonly ms: number;
  readonly bytes: number;
}

async function checkpointCost(api: Api): Promise<Cost> {
  const before = await metrics(api);
  await sleep(SAMPLE_MS);
  const after = await metrics(api);
  const rise = (name: string) => after(`waddle_checkpoint_${name}`) - before(`waddle_checkpoint_${name}`);
  const count = rise('seconds_count');
  return { ms: (1000 * rise('seconds_sum')) / count, bytes: rise('bytes_sum') / count };
}

async function metrics({ url }: Api): Promise<(name: string) => number> {
  const text = await (await fetch(`${url}/metrics`)).text();
  return (name) => Number(new RegExp(`^${name} (.+)`, 'm').exec(text)?.[1]);
}
