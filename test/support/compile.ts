// Vitest's global set-up. The loader more than doubles the CPU that it takes to start Waddle, and tests start it often.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import type { Plugin } from 'vitest/config';
import type { TestProject } from 'vitest/node';

const SOURCE = fileURLToPath(new URL('../../src', import.meta.url));
/** The folders that hold JSX, which is bundled and not compiled. */
const BUNDLED = /^web\W(client|figures|report)\W\w/;

export const COMPILED_FOLDER = /\/\.compiled-\w+\//;

/** Gives a test the compiled form of what it imports from `src`. Node runs that much faster than Vitest's loader does. */
export const importCompiled: Plugin = {
  name: 'import-compiled',
  enforce: 'pre',
  resolveId(specifier, importer) {
    if (!importer || !specifier.startsWith('.') || !process.env.COMPILED_MAIN) return null;
    const file = relative(SOURCE, resolve(dirname(importer), specifier));
    if (file.startsWith('..') || !file.endsWith('.js') || BUNDLED.test(file)) return null;
    return join(process.env.COMPILED_MAIN, '..', '..', file);
  },
};

/** Compiles the source without checking types, into a folder beside `dist` that is this run's alone. */
export default async function compile(project: TestProject): Promise<() => void> {
  const outdir = mkdtempSync(join(project.config.root, '.compiled-'));
  async function write(): Promise<void> {
    const entryPoints = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.ts') && !file.startsWith(join('web', 'client')))
      .map((file) => join(SOURCE, file));
    await build({ entryPoints, outdir, outbase: SOURCE, sourcemap: true, format: 'esm', target: 'es2023' });
    execFileSync(process.execPath, [join(outdir, 'web', 'build.js')]);
  }
  const remove = (): void => rmSync(outdir, { recursive: true, force: true });
  process.once('exit', remove);
  await write();
  project.onTestsRerun(write);
  process.env.COMPILED_MAIN = join(outdir, 'cli', 'main.js');
  return remove;
}
