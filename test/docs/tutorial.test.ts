import { readFileSync, writeFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, it, onTestFinished, vi } from 'vitest';
import { inEmptyFolders, waddleHere } from '../cli/here.js';
import { startWaddle } from '../cli/waddle.js';

const PAGE = readFileSync('docs/tutorial.md', 'utf8');
const MOCK_URL = 'http://127.0.0.1:4000';

function codeIn(language: string): string {
  const blocks = PAGE.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'));
  return [...blocks].map(([, code]) => code).join('');
}

async function serveOnFreePort(line: string): Promise<string> {
  const { child, output, ended } = startWaddle(`${line} --port 0`);
  onTestFinished(async () => {
    child.kill();
    await ended;
  });
  return vi.waitUntil(() => /listening on (\S+)/.exec(output.stdout)?.[1], 60_000);
}

/** Runs the page's commands in order, as a shell would. Gives what they printed, by the command's name. */
async function followPage(): Promise<Record<string, string[]>> {
  const lines = codeIn('sh').replace(/\\\n\s*/g, '');
  const printed = {};
  let url = '';
  for (const [, line] of lines.matchAll(/^waddle (.*)$/gm)) {
    if (line.endsWith(' &')) {
      url = await serveOnFreePort(line.slice(0, -2));
      continue;
    }
    const [command, file] = line.replace(MOCK_URL, url).split(' > ');
    // A source without the mock's address would be the live platform.
    if (command.startsWith('init')) expect(command).toMatch(/--url http:\/\/127\.0\.0\.1:/);
    const { status, stdout, stderr } = await waddleHere(command);
    expect(status, `${command}\n${stderr}`).toBe(0);
    if (file) writeFileSync(file, stdout);
    const [name] = command.split(' ');
    printed[name] = [...(printed[name] ?? []), stderr + stdout];
  }
  return printed;
}

inEmptyFolders();

it("the tutorial's commands run, and print what it says they do", { timeout: 300_000 }, async () => {
  const { estimate, exact, check, results } = await followPage();

  expect(estimate[0]).toMatch(/^300 .*\?\n.*^Warning/ms);
  expect(estimate[1]).toMatch(/would take (7m [3-5]|8m [0-2])/);
  expect(estimate[1]).not.toMatch(/^\d{3}\w? +a[→←↔]b[→←↔].*\?/m);
  expect(check[0]).toMatch(/^access +ok /m);
  for (const topic of ['draws', 'paging', 'limits'])
    expect(check[0]).toMatch(new RegExp(`^${topic} +ok `, 'm'));
  expect(results[0]).toContain('Triads, against a random network with the same degrees');
  expect(results[0]).not.toContain('Warning');

  const tablesIn = (text) => /^Motifs of 3 nodes$.*^network .*?\n\n/ms.exec(`${text}\n`)[0];
  expect(tablesIn(estimate[2])).toBe(tablesIn(results[0]));
  expect(estimate[3]).toMatch(/^G8 +clique /m);

  const triads = parse(readFileSync('triads.csv'), { columns: true });
  const triad = (id) => triads.find((row) => row.id === id);
  const trueRatio = (id) => Number(new RegExp(`^${id} .* (\\S+)$`, 'm').exec(exact[0])[1]);
  expect(Number(triad('021U').concentration)).toBeGreaterThan(0.5);
  expect(Math.abs(trueRatio('021U') - 1)).toBeLessThan(0.02);
  expect(Math.floor(trueRatio('300'))).toBe(4);
  for (const id of ['021U', '300'])
    expect(Math.abs(triad(id).ratio / trueRatio(id) - 1), id).toBeLessThan(0.3);

  // pandas and R both read TRUE and FALSE as booleans, if no cell is empty.
  expect(triads.map((row) => row.ratio_reliable).join()).toMatch(/^(FALSE,){3}(TRUE,?){13}$/);
  for (const [, column] of (codeIn('python') + codeIn('r')).matchAll(/\btriads[.$](?!csv|pdf)(\w+)/g))
    expect(triads[0]).toHaveProperty(column);

  expect(readFileSync('report.html', 'utf8')).toMatch(
    /^<!doctype html>.*follows.*looked up.*Waddling Random Walk.*<\/html>\s*$/is,
  );
});
