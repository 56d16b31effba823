import { isDeepStrictEqual } from 'node:util';
import { Random } from '../../src/graph/random.js';
import { measured, post, until, waitFor } from './client.js';
import type { Part } from './part.js';
import { atMost, report } from './report.js';
import { withSite } from './site.js';

const KILLS = 5;
const random = new Random(1);

export const crawl: Part = {
  title: 'one job undisturbed, again from the cache, and killed at random moments',
  async run({ store, method, mock }) {
    const clean = await withSite({ store, mock }, async (site) => {
      const service = await site.serve();
      const { id } = await waitFor(service, await post(service, { method }));
      const estimates = await measured(service, id);
      const { requests, repeats } = await site.stats();
      const star = estimates.motifs.find((motif) => motif.id === 'G4');
      report(
        '4-star',
        `${star?.concentration?.toFixed(3)} (${star?.interval?.map((end) => end.toFixed(3)).join(' to ')})`,
      );
      report('pages asked for twice', `${repeats} of ${requests}`, atMost(repeats, 0));
      await waitFor(service, await post(service, { method }));
      const more = (await site.stats()).requests - requests;
      report('requests of the same job again', String(more), atMost(more, 0));
      return { estimates, requests };
    });

    // The delays shuffle the replies, and spread the job over many checkpoints.
    await withSite({ store, mock: [...mock, '--jitter-ms', '30'] }, async (site) => {
      let service = await site.serve();
      const id = await post(service, { method });
      const moments = Array.from({ length: KILLS }, () => random.below(clean.requests * 0.95));
      for (const moment of moments.sort((a, b) => a - b)) {
        const least = Math.max(moment, (await site.stats()).requests + 1);
        await until(async () => (await site.stats()).requests >= Math.min(least, clean.requests), 5);
        await service.stop('SIGKILL');
        service = await site.serve();
      }
      await waitFor(service, id);
      const isMet = isDeepStrictEqual(await measured(service, id), clean.estimates);
      report(`estimates after ${KILLS} kills`, isMet ? 'identical' : 'different', {
        text: 'identical',
        isMet,
      });
      report('replies lost to the kills', String((await site.stats()).repeats));
    });
  },
};
