import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

const LOADER = new URL('../support/typescript.mjs', import.meta.url).href;
const MAIN = fileURLToPath(new URL('../../src/cli/main.ts', import.meta.url));

interface Setting {
  readonly input?: string | Buffer;
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
}

/** Starts the command in a process of its own. Words in `line` are split at spaces. */
export function startWaddle(line: string, { input = '', cwd, env }: Setting = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(WADDLE_|NO_COLOR|FORCE_COLOR)/.test(name),
  );
  const child = spawn(process.execPath, ['--import', LOADER, MAIN, ...line.split(' ')], {
    cwd,
    env: { ...Object.fromEntries(inherited), ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name].on('data', (chunk) => (output[name] += chunk));
  // A command that refuses its arguments reads no input.
  child.stdin.on('error', () => {}).end(input);
  return { child, output, ended: once(child, 'close').then(([status]) => ({ status, ...output })) };
}

export function waddle(line: string, setting?: Setting) {
  return startWaddle(line, setting).ended;
}
