import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { FROM_SOURCE } from '../support/child.js';

interface Setting {
  readonly input?: string | Buffer;
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
  /** Runs it on a terminal. Both its streams then arrive as `stdout`, and `child.stdin` is the keyboard. */
  readonly terminal?: boolean;
}

/** Starts the command in a process of its own. Words in `line` are split at spaces. */
export function startWaddle(line: string, { input = '', cwd, env, terminal }: Setting = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(WADDLE_|NO_COLOR|FORCE_COLOR)/.test(name),
  );
  const words = [process.execPath, ...FROM_SOURCE, ...line.split(' ')];
  const [command, ...args] = terminal ? onTerminal(words) : words;
  const child = spawn(command, args, {
    cwd,
    env: { ...Object.fromEntries(inherited), ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name].on('data', (chunk) => (output[name] += chunk));
  // A command that refuses its arguments reads no input.
  child.stdin.on('error', () => {});
  if (!terminal) child.stdin.end(input);
  return { child, output, ended: once(child, 'close').then(([status]) => ({ status, ...output })) };
}

/** Through util-linux's `script`. */
function onTerminal(words: string[]): string[] {
  const quoted = words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(' ');
  return ['script', '-qec', `stty cols 100 rows 30; TERM=xterm exec ${quoted}`, '/dev/null'];
}

export function waddle(line: string, setting?: Setting) {
  return startWaddle(line, setting).ended;
}
