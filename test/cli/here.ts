import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, vi } from 'vitest';
import { runProgram } from '../../src/cli/program.js';

/** Runs the command in this process, which is much quicker than starting one. Words in a string are split at spaces. */
export async function waddleHere(line: string | string[]) {
  const output = { stdout: '', stderr: '' };
  const spies = (['stdout', 'stderr'] as const).map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((chunk, done) => {
      output[name] += chunk;
      if (typeof done === 'function') done();
      return true;
    }),
  );
  try {
    await runProgram(['node', 'waddle', ...(typeof line === 'string' ? line.split(' ') : line)]);
    return { status: process.exitCode ?? 0, ...output };
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
}

/** Gives each test an empty working folder, and a usual port on which something other than Waddle answers. */
export function inEmptyFolders() {
  const home = process.cwd();
  const stranger = createServer((_, reply) => reply.writeHead(404, { connection: 'close' }).end());
  beforeAll(() => once(stranger.listen(0, '127.0.0.1'), 'listening'));
  afterAll(() => void stranger.close());
  beforeEach(() => {
    process.chdir(mkdtempSync(join(tmpdir(), 'waddle-cli-')));
    vi.stubEnv('WADDLE_PORT', String(stranger.address().port));
  });
  afterEach(() => {
    const folder = process.cwd();
    process.chdir(home);
    rmSync(folder, { recursive: true });
    vi.unstubAllEnvs();
  });
}

/** The command that a message ends with. */
export const hintIn = (text: string) => /^ {2}waddle (.*)\n$/m.exec(text)[1];
