import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { measured, post, waitFor } from '../../bench/service/client.js';
import { NO_PAGES } from '../../src/sources/platform-source.js';
import { startTestService } from '../support/service.js';
import type { LocalBluesky } from './network.js';
import { expectedGraph, FAN, POPULATION, seededCounts } from './population.js';
import { type Config, context, withSource } from './source.js';

export function checkLabels({ dids }: LocalBluesky, config: Config): Promise<void> {
  const labels = {
    birder: { field: 'description', matches: 'birds' },
    recent: { field: 'createdAt', from: '2025-01-01' },
  };
  return withSource({ ...config, labels, edges: 'either' }, async (source) => {
    const { lookup } = await source.fetchList(dids[FAN], NO_PAGES, context);
    const { ids = [], columns = {} } = lookup.labels ?? {};
    for (const name of expectedGraph('either', true).get(FAN) ?? []) {
      const row = ids.indexOf(dids[name]);
      assert.deepEqual(
        [columns.birder[row], columns.recent[row]],
        POPULATION.described.includes(name) ? ['yes', 'yes'] : [null, null],
      );
    }
    console.log(`ok  the ${ids.length} accounts of a list are labelled by their descriptions and dates`);
  });
}

/**
 * The PLC server that comes with Bluesky's development servers is older than the numbered export, so a stand-in serves
 * that one route. It has the seeded identities, and as many that are no accounts. The AppView that sifts them is real.
 */
export async function checkDraws({ dids, plc }: LocalBluesky, config: Config): Promise<void> {
  await withSource({ ...config, directory: plc }, async (source) =>
    assert.equal((await source.draw?.(1, context))?.tried, 0),
  );
  const log = Object.values(dids).flatMap((did) => [did, `${did.slice(0, -6)}222222`]);
  const server = createServer(({ url = '' }, response) => {
    const after = Number(new URL(url, 'http://plc').searchParams.get('after'));
    response.end(
      log[after] && JSON.stringify({ seq: after + 1, did: log[after], operation: { prev: null } }),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const directory = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const drawing = { ...config, directory, directoryRateLimit: [] };
  const graph = expectedGraph('mutual', true);
  const service = await startTestService({ sources: { lab: drawing } });
  try {
    await withSource(drawing, async (source) => {
      const found = new Map<string, unknown>();
      for (let seed = 0; seed < 250; seed++) {
        const { ids = [], counts = [] } = (await source.draw?.(seed, context)) ?? {};
        for (const [i, id] of ids.entries()) found.set(id, counts[i]);
      }
      assert.deepEqual(found, new Map([...graph.keys()].map((name) => [dids[name], seededCounts(name)])));
      console.log(
        `ok  draws find just the ${found.size} active accounts that have not opted out, with their counts`,
      );
    });
    const id = await post(service, { start: undefined, k: 3, stop: { lookups: 100 } });
    await waitFor(service, id);
    const { draws, network } = await measured(service, id);
    const linked = [...graph.values()].filter((neighbors) => neighbors.length > 0).length;
    assert.ok(draws && draws.accounts > 0, 'The job drew no account.');
    assert.ok(Math.abs((network.nodes ?? 0) / linked - 1) < 0.15, `It found ${network.nodes} of ${linked}.`);
    console.log(`ok  a job with no start puts the ${linked} linked accounts at ${network.nodes?.toFixed()}`);
  } finally {
    await service.close();
    server.close();
  }
}
