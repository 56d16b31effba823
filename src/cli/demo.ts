// `npm run demo`: the whole of Waddle at work on a network whose true values are known.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { withDefaults } from '../config/schema.js';
import { generatedLabels } from '../graph/generate.js';
import { platformGraph } from '../graph/platform/follows.js';
import type { JobRequest } from '../jobs/job.js';
import { startMock } from '../mock/server.js';
import { sourceConfigFor } from '../mock/source-config.js';
import { startService } from '../service/start.js';
import { summaryOf } from '../summary/estimates.js';
import { grouped } from '../text/numbers.js';
import { Follower } from './client/follow.js';
import { noteLogger } from './client/logger.js';
import { besideExact } from './display/beside-exact.js';
import { wrapped } from './display/table.js';
import { exactDocument } from './exact-document.js';
import { note, print } from './output.js';

const ACCOUNTS = 20_000;
const RATE_LIMIT = { requests: 400, perSeconds: 1 };
const SIZES = [3, 4];
/** The time limit only matters on a machine too busy to keep up with the rate limit. */
const JOB: JobRequest = {
  source: 'mock',
  edges: 'directed',
  k: SIZES,
  seed: 1,
  stop: { requests: 5000, seconds: 40 },
};

const graph = platformGraph({ accounts: ACCOUNTS });
const labels = generatedLabels(graph);

async function crawlAndCompare(serviceUrl: string): Promise<void> {
  await Follower.during({ server: serviceUrl }, 'create', async (follower) => {
    const { client } = follower.connection;
    await print(`POST ${serviceUrl}/v1/jobs\n${JSON.stringify(JOB)}\n`);
    const job = await follower.waitFor(await client.create(JOB), 2);
    if (job.error) throw new Error(job.error.message);

    const estimates = await client.estimates(job.id);
    const { method, progress } = estimates;
    for (const paragraph of summaryOf(estimates)) await print(`${wrapped(paragraph).join('\n')}\n`);
    await print(
      `${method} saw ${grouped(progress.lookups)} accounts' lists, in ${grouped(progress.requests)} requests:\n`,
    );
    await print(besideExact(estimates, exactDocument(graph, SIZES, 'directed', labels)));
    await print('\nNext, run npm start and open the dashboard at the address that it prints.');
  });
}

const closers: (() => Promise<void>)[] = [];
try {
  const platform = { type: 'bluesky', labels, rateLimit: RATE_LIMIT } as const;
  const mock = await startMock({ ...platform, graph, latencyMs: 10 });
  closers.push(mock.close);
  await print(
    `A mock of Bluesky serves ${grouped(ACCOUNTS)} accounts at ${RATE_LIMIT.requests} requests a second.\n`,
  );

  const dataDir = await mkdtemp(join(tmpdir(), 'waddle-demo-'));
  closers.push(() => rm(dataDir, { recursive: true, force: true }));
  const config = withDefaults({
    sources: { mock: sourceConfigFor(mock.url, platform) },
  });
  const service = await startService({ config, dataDir, port: 0, logger: noteLogger() });
  closers.push(service.close);

  await crawlAndCompare(service.url);
} catch (error) {
  note(`error: ${(error as Error).message}`);
  process.exitCode = 1;
} finally {
  for (const close of closers.reverse()) await close();
}
