import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const folders = (process.env.PATH ?? '').split(delimiter);
const executablePath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);

/** For `describe.skipIf(skipBrowser)`. Under CI nothing is skipped, so a missing browser fails the tests. */
export const skipBrowser = !executablePath && !process.env.CI;

if (skipBrowser) console.warn('There is no chromium on PATH, so the tests of the dashboard are skipped.');

export function launchBrowser(): Promise<Browser> {
  if (!executablePath) throw new Error('There is no chromium on PATH. Install it to run this.');
  // Chromium calls its maker's hosts at start-up, unless it can resolve no name.
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--no-proxy-server',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ];
  return chromium.launch({ executablePath, args });
}
