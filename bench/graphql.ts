// Gives a job an hour's quota of a mock GitHub, through REST and through GraphQL, and compares their lookups.

import { Command } from 'commander';
import { integer } from '../src/cli/usage.js';
import { followsFrom } from '../src/graph/digraph.js';
import type { EdgeRule } from '../src/graph/lookup.js';
import { readGraph } from '../src/graph/read.js';
import type { Job } from '../src/jobs/job.js';
import type { MockOptions } from '../src/mock/options.js';
import { startMock } from '../src/mock/server.js';
import { platformOf } from '../src/sources/platforms/choose.js';
import { startTestService } from '../test/support/service.js';
import { commaList } from './options.js';
import { post, waitFor } from './service/client.js';
import { atLeast, atMost, percent, report } from './service/report.js';

const HOUR_MS = 3_600_000;
const QUOTA = 5000;
const REQUESTS = 4900;
/** GitHub publishes no such times, so these are assumed. */
const LATENCY_MS = 150;
const LIST_MS = 20;

const program = new Command('npm run bench:graphql --')
  .description("Compares the lookups that an hour's quota buys through GitHub's REST and GraphQL.")
  .argument('<file>', 'an undirected graph, which is turned into follows')
  .option('--edges <rules>', 'separated by commas', commaList, ['mutual', 'either'])
  .option('--speed <n>', 'how many times faster than life the limits and delays run', integer(1, 100), 60)
  .parse();
const { edges: rules, speed } = program.opts<{ edges: EdgeRule[]; speed: number }>();
const graph = followsFrom((await readGraph(program.args[0])).graph);

/**
 * The job's progress when its requests are spent, or the server's time alone has filled the hour, or it has looked up
 * half the accounts. Past that, a graph this small no longer stands for GitHub.
 */
async function progressThrough(api: 'rest' | 'graphql', edges: EdgeRule): Promise<Job['progress']> {
  let busyMs = 0;
  const intercept: MockOptions['intercept'] = (_, serve) => {
    const answer = serve();
    busyMs += LATENCY_MS + speed * (answer.workMs ?? 0);
    return answer;
  };
  const mock = await startMock({
    graph,
    type: 'github',
    rateLimit: { requests: QUOTA, perSeconds: 3600 / speed },
    secondaryLimits: true,
    latencyMs: LATENCY_MS / speed,
    listMs: LIST_MS / speed,
    queryTimeoutMs: 10_000 / speed,
    intercept,
  });
  const source = { type: 'github', url: mock.url, token: 'a-token', api, edges, draws: false } as const;
  const rateLimit = platformOf(source).defaults.rateLimits.map((limit) => ({
    ...limit,
    perSeconds: limit.perSeconds / speed,
  }));
  const service = await startTestService({ sources: { lab: { ...source, rateLimit } } });
  try {
    const id = await post(service, {
      start: mock.suggestStart()?.handle,
      k: 3,
      stop: { requests: REQUESTS },
    });
    const isOver = (job: Job): boolean => busyMs >= HOUR_MS || job.progress.lookups >= graph.nodeCount / 2;
    const { progress } = await waitFor(service, id, isOver);
    const { throttled } = mock.stats();
    report(`${api}: lookups`, `${progress.lookups}`);
    report(`${api}: requests`, `${progress.requests}`);
    report(`${api}: share of the hour spent answering`, percent(busyMs / HOUR_MS));
    report(`${api}: requests refused by a limit`, `${throttled}`, atMost(throttled, 0));
    return progress;
  } finally {
    await service.close();
    await mock.close();
  }
}

for (const edges of rules) {
  console.log(
    `${edges}: up to ${REQUESTS} requests of the default method with no draws, at ${speed} times the speed of life`,
  );
  const rest = await progressThrough('rest', edges);
  const graphql = await progressThrough('graphql', edges);
  const gain = graphql.lookups / rest.lookups;
  report("GraphQL's lookups over REST's", gain.toFixed(1), atLeast(gain, 5));
  report('the same, for each request', ((gain * rest.requests) / graphql.requests).toFixed(1));
}
