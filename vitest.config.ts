import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import { COMPILED_FOLDER, importCompiled } from './test/support/compile.js';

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

/** These replace a module, which only Vitest's own loader can do. */
const MOCKING_FILES = ['cli/which-service'];

const pathsOf = (files: string[]): string[] => files.map((each) => `test/${each}.test.ts`);

class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isSlow = ({ moduleId }: TestSpecification) =>
      Number(SLOW_FILES.some((file) => moduleId.endsWith(file)));
    return (await super.sort(files)).sort((a, b) => isSlow(b) - isSlow(a));
  }
}

export default defineConfig(({ mode }) => {
  const limits = { testTimeout: 180_000, hookTimeout: 180_000 };
  const compiled = {
    plugins: [importCompiled],
    test: {
      ...limits,
      name: 'compiled',
      include: pathsOf(mode === 'quick' ? QUICK_FILES : ['**/*']),
      exclude: pathsOf(MOCKING_FILES),
      server: { deps: { external: [COMPILED_FOLDER] } },
    },
  };
  const mocking = {
    test: {
      ...limits,
      name: 'source',
      include: pathsOf(MOCKING_FILES),
      execArgv: ['--import', new URL('./test/support/typescript-in-threads.mjs', import.meta.url).href],
    },
  };
  return {
    test: {
      projects: mode === 'quick' ? [compiled] : [compiled, mocking],
      globalSetup: 'test/support/compile.ts',
      // One more than the cores of a small machine, since many tests wait on servers and clocks.
      maxWorkers: 3,
      sequence: { sequencer: SlowFirst },
    },
  };
});
