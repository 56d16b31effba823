import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

/** Where the service that holds a data directory listens. */
export interface Address {
  readonly url: string;
  /** True for a service that a command started for itself, and that ends with it. */
  readonly temporary: boolean;
}

const FILE = 'address.json';

/** Leaves the address in the data directory, for commands to find. Gives a function that takes it away. */
export async function publishAddress(dataDir: string, address: Address): Promise<() => Promise<void>> {
  const path = join(dataDir, FILE);
  // A full disk must not keep the service from starting. Commands then need --server.
  await writeFile(path, JSON.stringify({ ...address, pid: process.pid })).catch(() => {});
  return () => rm(path, { force: true });
}

/** Gives nothing if no address is there, or if the process that left it has died. */
export async function findAddress(dataDir: string): Promise<Address | undefined> {
  try {
    const { url, temporary, pid } = JSON.parse(await readFile(join(dataDir, FILE), 'utf8'));
    process.kill(pid, 0);
    return { url, temporary };
  } catch {
    return undefined;
  }
}
