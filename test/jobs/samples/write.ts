// Writes the samples that the present format lacks. One that exists is never replaced: users hold data like it.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { post, waitFor } from '../../../bench/service/client.js';
import { STORE_NAMES, type StoreName, withStore } from '../../../bench/service/site.js';
import { METHODS } from '../../../src/estimation/methods.js';
import type { Method } from '../../../src/estimation/plan.js';
import { CHECKPOINT_FORMAT } from '../../../src/estimation/walk/checkpoint.js';
import { neighborsOf } from '../../../src/graph/graph.js';
import { spawnService } from '../../support/service.js';
import { GRAPH, servePlatform } from '../platform.js';
import { GRAPH_FILE, graphIn, SAMPLES, sampleName, saveRedis } from './files.js';

const folder = join(SAMPLES, `format-${CHECKPOINT_FORMAT}`);
const graphFile = join(folder, GRAPH_FILE);

function keep(path: string, content: Buffer | string): void {
  writeFileSync(path, gzipSync(content, { level: 9 }));
  console.log(`Wrote ${path}`);
}

/** A store with one completed job, and one with no start whose service was killed halfway, in the middle of a list. */
function killedStore(store: StoreName, method: Method): Promise<Buffer> {
  return withStore(store, async ({ dataDir, redis }, scratch) => {
    const platform = await servePlatform(graphIn(folder));
    const config = join(scratch, 'config.json');
    const lab = {
      type: 'plain',
      url: platform.url,
      pageSize: 10,
      draws: true,
      rateLimit: { requests: 100, perSeconds: 1 },
    };
    writeFileSync(config, JSON.stringify({ sources: { lab } }));
    const service = await spawnService([
      '--config',
      config,
      ...(redis ? ['--redis', redis.url] : ['--data-dir', dataDir]),
    ]);
    try {
      await waitFor(service, await post(service, { method, k: 4, draws: false, stop: { lookups: 200 } }));
      const id = await post(service, { method, start: [], k: [3, 4, 5], seed: 2, stop: { lookups: 600 } });
      await waitFor(service, id, (job) => job.progress.lookups >= 300 && job.estimatedAt !== null);
      platform.hold(({ offset }) => offset > 0);
      await sleep(2000);
    } finally {
      await service.stop('SIGKILL');
      platform.close();
    }
    return readFileSync(redis ? await saveRedis(redis) : join(dataDir, 'waddle.mdb'));
  });
}

// The graph is kept too, so that a change to the generator does not touch the samples.
if (!existsSync(graphFile)) {
  const lines = Array.from({ length: GRAPH.nodeCount }, (_, node) =>
    Array.from(neighborsOf(GRAPH, node), (other) => (node < other ? `${node} ${other}\n` : '')),
  );
  mkdirSync(folder, { recursive: true });
  keep(graphFile, lines.flat().join(''));
}
for (const { name } of METHODS) {
  for (const store of STORE_NAMES) {
    const path = join(folder, sampleName(name, store));
    if (!existsSync(path)) keep(path, await killedStore(store, name));
  }
}
