import { execFile } from 'node:child_process';
import { stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { isDeepStrictEqual, parseArgs, promisify } from 'node:util';
import { atMost, report } from './service/report.js';
import { BUILT, type StoreName, withSite } from './service/site.js';

// The peak memory of writing and recomputing a bundle, beside that of its job. Each is a process of its own.

const { values } = parseArgs({
  options: {
    requests: { type: 'string', default: '100000' },
    method: { type: 'string', default: 'wrw-plus' },
    store: { type: 'string', default: 'embedded' },
  },
});

const TELL_PEAK = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS));`;

async function waddle(...words: string[]) {
  const startMs = performance.now();
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [
    '--import',
    TELL_PEAK,
    ...BUILT,
    ...words,
  ]);
  const megabytes = Number(/^peak (\d+)$/m.exec(stderr)?.[1]) / 1024;
  const text = `${megabytes.toFixed(0)} MB, ${((performance.now() - startMs) / 1000).toFixed(1)} s`;
  return { stdout, megabytes, text };
}

const mock = ['--nodes', String(10 * Number(values.requests))];
await withSite({ store: values.store as StoreName, mock }, async ({ mockUrl, dataDir, redis }) => {
  const [config, bundle] = ['waddle.json', 'bundle.tar.gz'].map((name) => join(dirname(dataDir), name));
  await writeFile(config, JSON.stringify({ sources: { lab: { type: 'plain', url: mockUrl, draws: true } } }));
  const place = ['--config', config, ...(redis ? ['--redis', redis.url] : ['--data-dir', dataDir])];

  const request = ['--source', 'lab', '--start', '0', '--seed', '1', '--method', values.method];
  const job = await waddle('crawl', ...request, '--requests', values.requests, '--json', ...place);
  const estimates = JSON.parse(job.stdout);
  report(`the job: ${estimates.progress.requests} requests, ${estimates.progress.lookups} lookups`, job.text);

  async function measure(name: string, ...words: string[]): Promise<string> {
    const { stdout, megabytes, text } = await waddle(...words);
    report(name, text, atMost(megabytes, job.megabytes, "the job's memory"));
    return stdout;
  }

  for (const flags of [[], ['--pseudonymise']]) {
    await measure(`export ${flags}`, 'export', estimates.job, 'bundle', '-o', bundle, ...flags, ...place);
    report('  size', `${((await stat(bundle)).size / 2 ** 20).toFixed(1)} MB`);
    const { motifs, network } = JSON.parse(await measure('  recompute', 'estimate', bundle, '--json'));
    if (!isDeepStrictEqual([motifs, network], [estimates.motifs, estimates.network]))
      throw new Error("The bundle does not give its job's estimates.");
    await measure('  import', 'import', bundle, ...place);
  }
});
