import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Browser, BrowserContextOptions, Locator, Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';

const PATIENCE_MS = 40_000;

/** Opens a page. The test fails if it throws, breaks its content policy or asks another origin for anything. */
export async function openPage(browser: Browser, url: string, options: BrowserContextOptions = {}) {
  const context = await browser.newContext(options);
  context.setDefaultTimeout(PATIENCE_MS);
  const page = await context.newPage();
  const mishaps: string[] = [];
  page.on('pageerror', (error) => mishaps.push(error.message));
  page.on('console', (message) => {
    if (message.text().includes('Content Security Policy')) mishaps.push(message.text());
  });
  page.on('request', (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) mishaps.push(`Asked for ${request.url()}`);
  });
  onTestFinished(async () => {
    await context.close();
    expect(mishaps).toEqual([]);
  });
  await page.goto(url);
  return page;
}

/** Another origin on loopback, for the length of a test. */
export async function serve(listener: RequestListener): Promise<string> {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

export const button = (scope: Page | Locator, name: string) =>
  scope.getByRole('button', { name, exact: true });

export const card = (page: Page, name: string) => page.getByRole('region', { name, exact: true });

export const seen = (scope: Page | Locator, text: string | RegExp) => scope.getByText(text).first().waitFor();

export const eventually = <Value>(read: () => Promise<Value>) => expect.poll(read, { timeout: PATIENCE_MS });

/** One of the large figures at the top of a job's page. */
export const figure = (page: Page, label: string) =>
  page.locator(`.figures dt:text-is("${label}") + dd`).innerText();

export const motifRow = (page: Page, id: string) =>
  page.getByRole('row').filter({ has: page.getByText(id, { exact: true }) });

/** The first number in a text, read as a person would: `1,200` or `9.19×10⁻⁵`. */
export function numberIn(text: string): number {
  const plain = text.normalize('NFKC').replace('−', '-').replaceAll(',', '').replace('×10', 'e');
  return Number(/[\d.]+(e-?\d+)?/.exec(plain)?.[0]);
}

export async function download(page: Page, buttonName: string) {
  const [file] = await Promise.all([page.waitForEvent('download'), button(page, buttonName).click()]);
  return { name: file.suggestedFilename(), text: await readFile(await file.path(), 'utf8') };
}

/** Presses Tab until the target has the focus. */
export async function tabTo(page: Page, target: Locator): Promise<void> {
  await target.waitFor();
  for (let presses = 0; presses < 60; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press('Tab');
  }
  throw new Error(`Tab does not reach ${target}.`);
}
