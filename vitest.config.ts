import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** Files start in order of size. These are short but slow, and would otherwise run alone at the end. */
const SLOW_FILES = [
  'jobs/processes.test.ts',
  'cli/jobs.test.ts',
  'storage/hosted-redis.test.ts',
  'docs/tutorial.test.ts',
  'web/dashboard.test.ts',
];

/** `npm run test:quick`: something of every layer, in files that wait for no clock and need no browser. */
const QUICK_FILES = [
  '{comparison,config,library,text}/*',
  'api/{formats,jobs}',
  'cli/display',
  'estimation/{make-plan,lists/*,report/*}',
  'graph/{digraph,graph,random,read}',
  'jobs/life-cycle',
  'motifs/catalogue',
  'sources/{custom,json,paging}',
  'storage/embedded-cache',
  'web/{format,layout}',
];

/** `npm run test:long`: the Monte Carlo trials and the matrices of faults, which would take CI past twelve minutes. */
const LONG_FILES = [
  'bench/rivals',
  'chance/crawl',
  'cli/setting-up',
  'docs/tutorial',
  'estimation/{celebrities,plus/dense-core,plus/estimator,wrw/estimator}',
  'service/census',
  'sources/jobs',
  'storage/hosted-redis',
];

const FILES_BY_MODE: Record<string, string[]> = { quick: QUICK_FILES, long: LONG_FILES };
const pathsOf = (files: string[]): string[] => files.map((each) => `test/${each}.test.ts`);

class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isSlow = ({ moduleId }: TestSpecification) =>
      Number(SLOW_FILES.some((file) => moduleId.endsWith(file)));
    return (await super.sort(files)).sort((a, b) => isSlow(b) - isSlow(a));
  }
}

export default defineConfig(({ mode }) => ({
  test: {
    include: pathsOf(FILES_BY_MODE[mode] ?? ['**/*']),
    exclude: mode === 'ci' ? pathsOf(LONG_FILES) : [],
    execArgv: ['--import', new URL('./test/support/typescript-in-threads.mjs', import.meta.url).href],
    globalSetup: 'test/support/compile.ts',
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // One more than the cores of a small machine, since many tests wait on servers and clocks.
    maxWorkers: 3,
    sequence: { sequencer: SlowFirst },
  },
}));
