import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pino } from 'pino';
import { type ConfigFile, withDefaults } from '../../src/config/schema.js';
import { type Service, type ServiceOptions, startService } from '../../src/service/start.js';
import { FROM_SOURCE } from './child.js';

/** A service in this process, on a free port. Unless told where to keep its state, it uses a folder that close() removes. */
export async function startTestService(
  config: ConfigFile = {},
  options: Partial<ServiceOptions> = {},
): Promise<Service> {
  const scratch = await mkdtemp(join(tmpdir(), 'waddle-'));
  const removeScratch = () => rm(scratch, { recursive: true, force: true });
  const defaults = { port: 0, dataDir: scratch, logger: pino({ level: 'silent' }) };
  try {
    const service = await startService({ ...defaults, config: withDefaults(config), ...options });
    return { url: service.url, close: () => service.close().then(removeScratch) };
  } catch (error) {
    await removeScratch();
    throw error;
  }
}

export interface Spawned {
  /** Empty for a worker with no port. */
  readonly url: string;
  readonly child: ChildProcess;
  /** All that it has written so far, to either stream. */
  output(): string;
  /** Gives the exit status, or null if the signal killed it. */
  stop(signal?: NodeJS.Signals): Promise<number | null>;
}

/** `waddle serve` in a process of its own, on a free port unless told otherwise. Rejects with its output if it exits instead. */
export function spawnService(
  args: string[] = [],
  env: NodeJS.ProcessEnv = {},
  waddle = FROM_SOURCE,
): Promise<Spawned> {
  return spawnUntil('Waddle is listening', [...waddle, 'serve', ...args], { WADDLE_PORT: '0', ...env });
}

export function spawnWorker(
  args: string[] = [],
  env: NodeJS.ProcessEnv = {},
  waddle = FROM_SOURCE,
): Promise<Spawned> {
  return spawnUntil('The worker is running', [...waddle, 'worker', ...args], env);
}

function spawnUntil(message: string, args: string[], env: NodeJS.ProcessEnv): Promise<Spawned> {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('WADDLE_'));
  const child = spawn(process.execPath, args, {
    env: { ...Object.fromEntries(inherited), ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const ended = once(child, 'close').then(([status]) => status as number | null);
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  return new Promise((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => {
      if (line.includes(message))
        resolve({ url: JSON.parse(line).url ?? '', child, output: () => output, stop });
    });
    ended.then((status) => reject(new Error(`Exited with status ${status}:\n${output}`)), reject);
  });
}
