import { type ChildProcess, execFileSync, fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { freePort } from '../support/redis.js';
import { POPULATION } from './population.js';

export interface LocalBluesky {
  readonly appView: string;
  readonly pds: string;
  readonly plc: string;
  readonly dids: Readonly<Record<string, string>>;
}

/** Bluesky's servers and a PostgreSQL of their own, seeded with the population, for as long as `use` takes. */
export async function withBluesky(
  installation: string,
  redisUrl: string,
  use: (bluesky: LocalBluesky) => Promise<void>,
): Promise<void> {
  const node = resolve(installation, 'node_modules', `node-${process.platform}-${process.arch}`, 'bin/node');
  if (!existsSync(node))
    throw new Error(`There is no ${node}. docs/maintainers/platform-trials.md says how to install it.`);
  const scratch = mkdtempSync(join(tmpdir(), 'waddle-bluesky-'));
  const children: ChildProcess[] = [];
  try {
    const port = await freePort();
    const postgres = spawnPostgres(scratch, port);
    children.push(postgres);
    await readiness(postgres);
    const server = fork(new URL('server.mjs', import.meta.url), {
      cwd: installation,
      execPath: node,
      execArgv: ['--import', new URL('loopback.mjs', import.meta.url).href],
      env: {
        DB_POSTGRES_URL: `postgresql://postgres@127.0.0.1:${port}/postgres`,
        REDIS_HOST: new URL(redisUrl).host,
        TMPDIR: scratch,
      },
    });
    children.unshift(server);
    server.send(POPULATION);
    const [served] = await Promise.race([once(server, 'message'), once(server, 'exit')]);
    if (!served?.appView) throw new Error("Bluesky's servers did not start.");
    await use(served);
  } finally {
    for (const child of children) if (child.kill('SIGINT')) await once(child, 'exit');
    rmSync(scratch, { recursive: true, force: true });
  }
}

function spawnPostgres(scratch: string, port: number) {
  const output = (command: string, ...args: string[]) => execFileSync(command, args).toString().trim();
  const programs = output('pg_config', '--bindir');
  // PostgreSQL refuses to run as root.
  const [uid, gid] =
    process.getuid?.() === 0 ? ['-u', '-g'].map((flag) => +output('id', flag, 'nobody')) : [];
  if (uid !== undefined) chownSync(scratch, uid, gid);
  const options = { uid, gid, cwd: scratch, env: { LC_ALL: 'C' } };
  execFileSync(join(programs, 'initdb'), '-D data -U postgres -A trust -E UTF8 -N'.split(' '), options);
  return spawn(
    join(programs, 'postgres'),
    ['-D', 'data', '-h', '127.0.0.1', '-p', `${port}`, '-k', '', '-F'],
    options,
  );
}

function readiness(postgres: ReturnType<typeof spawnPostgres>): Promise<void> {
  const log: string[] = [];
  return new Promise((resolve, reject) => {
    createInterface(postgres.stderr).on('line', (line) => {
      log.push(line);
      if (line.includes('ready to accept connections')) resolve();
    });
    postgres.once('close', () => reject(new Error(`PostgreSQL did not start:\n${log.join('\n')}`)));
  });
}
