// Serves a directed graph in each platform's protocol, crawls it through the service, and compares with exact counts.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { integer } from '../src/cli/usage.js';
import { sumOf } from '../src/estimation/compute/report/sums.js';
import type { MotifEstimate } from '../src/estimation/estimates.js';
import { METHODS } from '../src/estimation/methods.js';
import { digraphFromArcs } from '../src/graph/digraph.js';
import { EDGE_RULES, type EdgeRule } from '../src/graph/lookup.js';
import { readArcs } from '../src/graph/read.js';
import type { JobRequest } from '../src/jobs/job.js';
import { startMock } from '../src/mock/server.js';
import { countExactly } from '../src/motifs/exact/count.js';
import { triadCensus } from '../src/motifs/exact/triad-census.js';
import { TRIADS } from '../src/motifs/triads.js';
import { startTestService } from '../test/support/service.js';
import { mean, standardError } from './accuracy/score.js';
import { commaList } from './options.js';
import { type Api, measured, post, waitFor } from './service/client.js';
import { atLeast, atMost, percent, report } from './service/report.js';

type Platform = 'bluesky' | 'mastodon' | 'github';

interface Truth {
  readonly nodes: number;
  readonly edges: number;
  readonly triads?: Readonly<Record<string, string>>;
  /** From G1 on, up to some size. */
  readonly motifs: readonly { readonly k: number; readonly count: string }[];
}

const SHARE_LOOKED_UP = 1 / 3;
/** Motifs at least this common are seen often enough for a few runs to pin their mean. */
const COMMON = 0.01;

const program = new Command('npm run bench:platforms --')
  .description("Crawls a directed graph through each platform's protocol, and compares with exact counts.")
  .argument('<folder>', 'holds NAME.directed.txt.gz, and NAME.RULE.truth.json for each edge rule')
  .option('--graph <name>', 'the NAME of the files', 'wiki-Vote')
  .option('--types <types>', 'separated by commas', commaList, ['bluesky', 'mastodon', 'github'])
  .option('--edges <rules>', 'separated by commas', commaList, [...EDGE_RULES])
  .option('--runs <n>', 'jobs of each method', integer(10), 20)
  .option('--whole', 'make only the crawls of the whole graph')
  .parse();
const options = program.opts<{
  graph: string;
  types: Platform[];
  edges: EdgeRule[];
  runs: number;
  whole?: boolean;
}>();
const fileOf = (suffix: string): string => join(program.args[0], `${options.graph}.${suffix}`);
const sizesIn = ({ motifs }: Truth): number[] => [...new Set(motifs.map(({ k }) => k))];

/** With the whole graph crawled, nothing is left to chance: one wrong edge changes the counts. */
async function reportWholeGraph(api: Api, start: string, truth: Truth): Promise<number> {
  const id = await post(api, { start, k: 3, stop: { lookups: truth.nodes + 1 } });
  const { progress } = await waitFor(api, id);
  const ids = (await (await fetch(`${api.url}/v1/jobs/${id}/edges`)).text()).trim().split(/\s+/);
  const numbers = new Map([...new Set(ids)].map((account, node) => [account, node]));
  const graph = digraphFromArcs(
    numbers.size,
    Int32Array.from(ids, (account) => numbers.get(account) as number),
  );
  const counts = sizesIn(truth).flatMap((k) => countExactly(graph, k));
  const differing = truth.motifs.filter(({ count }, motif) => Number(count) !== counts[motif]).length;
  report('accounts and edges of a whole crawl', `${graph.nodeCount} and ${graph.edgeCount}`, {
    text: `exactly ${truth.nodes} and ${truth.edges}`,
    isMet: graph.nodeCount === truth.nodes && graph.edgeCount === truth.edges,
  });
  report('motif counts of that graph that differ', `${differing} of ${counts.length}`, atMost(differing, 0));
  if (truth.triads) {
    const { triads = [] } = await measured(api, id);
    reportCensus('triad counts of that graph that differ', triadCensus(graph).map(Number), truth.triads);
    reportCensus(
      "the job's own triad counts that differ",
      triads.map(({ count }) => count),
      truth.triads,
    );
  }
  return progress.requests / progress.lookups;
}

function reportCensus(name: string, counts: readonly (number | null)[], truth: Record<string, string>): void {
  const differing = TRIADS.filter(
    ({ id }, type) => Math.round(counts[type] ?? -1) !== Number(truth[id]),
  ).length;
  report(name, `${differing} of ${TRIADS.length}`, atMost(differing, 0));
}

async function reportEstimates(api: Api, job: Partial<JobRequest>, truth: Truth): Promise<void> {
  const totalOf = (k: number): number => sumOf(truth.motifs.map((it) => (it.k === k ? Number(it.count) : 0)));
  const exact = truth.motifs.map(({ k, count }) => Number(count) / totalOf(k));
  const runs: (readonly MotifEstimate[])[] = [];
  for (let seed = 1; seed <= options.runs; seed++) {
    const id = await post(api, { ...job, seed });
    await waitFor(api, id);
    runs.push((await measured(api, id)).motifs);
  }
  const held = runs.flatMap((motifs) =>
    motifs.flatMap(({ reliable, interval }, motif) =>
      reliable && interval ? [Number(interval[0] <= exact[motif] && exact[motif] <= interval[1])] : [],
    ),
  );
  const share = mean(held);
  report(`${job.method}: reliable intervals that hold`, percent(share), atLeast(share, 0.85, '85%'));

  const misses = exact.flatMap((value, motif) => {
    if (value < COMMON) return [];
    const errors = runs.map((motifs) => (motifs[motif].concentration ?? 0) / value - 1);
    const share = Math.abs(mean(errors));
    return { share, standardErrors: share / standardError(errors) };
  });
  const worst = Math.max(...misses.map((miss) => miss.standardErrors));
  report(
    `${job.method}: worst mean of a common motif`,
    `${percent(Math.max(...misses.map((miss) => miss.share)))} off`,
  );
  report(`${job.method}: worst in standard errors`, worst.toFixed(1), atMost(worst, 4));
}

const graph = await readArcs(fileOf('directed.txt.gz'));
for (const type of options.types) {
  for (const edges of options.edges) {
    const truth: Truth = JSON.parse(readFileSync(fileOf(`${edges}.truth.json`), 'utf8'));
    const stop = { lookups: Math.round(SHARE_LOOKED_UP * truth.nodes) };
    const jobs = `${options.runs} jobs a method, of ${stop.lookups} lookups each`;
    console.log(`${type}, ${edges}: ${options.whole ? 'one whole crawl' : jobs}`);
    const mock = await startMock({ graph, type });
    const start = mock.suggestStart()?.handle as string;
    const service = await startTestService({
      // The exact counts are those of one component, and draws would lead to the others.
      sources: { lab: { type, url: mock.url, edges, rateLimit: [], draws: false } },
    });
    try {
      report('requests a lookup', (await reportWholeGraph(service, start, truth)).toFixed(2));
      for (const { name } of options.whole ? [] : METHODS)
        await reportEstimates(service, { start, method: name, k: sizesIn(truth), stop }, truth);
      report('pages asked for twice', `${mock.stats().repeats}`, atMost(mock.stats().repeats, 0));
    } finally {
      await service.close();
      await mock.close();
    }
  }
}
