import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { SessionStore } from '../sources/source.js';

/** Sessions for a command that opens no store, since a running service may hold it. They arrive encrypted. */
export function sessionFiles(dataDir: string): SessionStore {
  return {
    get: (key) => readFile(join(dataDir, key)).catch(() => null),
    async put(key, value) {
      await mkdir(dataDir, { recursive: true, mode: 0o700 });
      await writeFile(join(dataDir, key), value, { mode: 0o600 });
    },
  };
}
