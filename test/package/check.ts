// Installs the package outside the checkout, from a tarball and from a git URL, and uses it as a user would.
import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';

const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));
const TIMEOUT_MS = 600_000;
const scratch = mkdtempSync(join(tmpdir(), 'waddle-package-'));

// What npm and git tell a script of the checkout would lead the commands below back into it.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(WADDLE_|GIT_|npm_package_|npm_config_local_prefix)/.test(name),
  ),
);
env.PATH = env.PATH?.split(':')
  .filter((folder) => !folder.startsWith(CHECKOUT))
  .join(':');

const PROGRAM = `
import * as waddle from 'waddle-crawler';

const accounts = [1, 2, 3, 4, 5, 6];
const estimates: waddle.Estimates = await waddle.estimateMotifs(async () => accounts, { start: 1, k: 3, stop: { lookups: 6 } });
// @ts-expect-error A stop rule is required.
const incomplete: waddle.EstimateOptions = { start: 1, k: 3 };
const inside = await import('waddle-crawler/dist/version.js' as string).catch((error) => error.code);
console.log(JSON.stringify({ exports: Object.keys(waddle), triangles: estimates.motifs[1].concentration, inside }));
`;

async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  return (await promisify(execFile)(command, args, { cwd, env, timeout: TIMEOUT_MS })).stdout;
}

async function packTarball(): Promise<string> {
  await run(CHECKOUT, 'npm', 'pack', '--pack-destination', scratch);
  return join(scratch, readdirSync(scratch).filter((name) => name.endsWith('.tgz'))[0]);
}

/** A repository of the working tree, so that changes are checked before they are committed. */
async function makeRepository(): Promise<string> {
  const repository = join(scratch, 'repository');
  const listed = await run(CHECKOUT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of listed.split('\0').filter((name) => name && existsSync(join(CHECKOUT, name)))) {
    cpSync(join(CHECKOUT, file), join(repository, file));
  }
  const settings = [
    'user.name=check',
    'user.email=check@example.invalid',
    'commit.gpgsign=false',
    'core.hooksPath=/dev/null',
  ];
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Snapshot']]) {
    await run(repository, 'git', ...settings.flatMap((setting) => ['-c', setting]), ...args);
  }
  return `git+${pathToFileURL(repository)}`;
}

async function checkCrawl(project: string, waddle: string): Promise<void> {
  const flags = '--source demo --start 0 --lookups 200 --seed 1 --data-dir crawl-data --json'.split(' ');
  const { motifs, progress } = JSON.parse(await run(project, waddle, 'crawl', ...flags));
  assert.equal(progress.lookups, 200);
  assert.ok(motifs.find(({ name }) => name === 'star').concentration > 0);
}

/** Of the job that `checkCrawl` has left in the data directory. */
async function checkReport(url: string): Promise<void> {
  const { jobs } = await (await fetch(`${url}/v1/jobs`)).json();
  const report = await (await fetch(`${url}/v1/jobs/${jobs[0].id}/report`)).text();
  assert.match(report, /<style>.*@page.*<figure><svg.*looked up 200 accounts/s);
}

async function checkDashboard(project: string, waddle: string): Promise<void> {
  const service = spawn(waddle, ['serve', '--port', '0', '--data-dir', 'crawl-data'], {
    cwd: project,
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
    timeout: TIMEOUT_MS,
  });
  const exited = once(service, 'exit');
  try {
    let url: string | undefined;
    for await (const line of createInterface(service.stdout)) {
      if (line.includes('Waddle is listening')) url = JSON.parse(line).url;
      if (url) break;
    }
    assert.ok(url, 'The service ended without listening.');
    for (const path of ['/', '/docs']) {
      const page = await (await fetch(new URL(path, url))).text();
      const assets = [...page.matchAll(/<(?:script|link)\b[^>]*\b(?:src|href)="(?!data:)([^"]+)"/g)];
      assert.ok(assets.length > 0, `${path} loads no asset.`);
      for (const [, asset] of assets) {
        const address = new URL(asset, new URL(path, url));
        assert.equal(address.origin, url, `${asset} is not served by Waddle.`);
        const reply = await fetch(address);
        assert.ok(reply.ok && (await reply.text()) !== '', `${asset} is missing.`);
      }
    }
    await checkReport(url);
  } finally {
    service.kill();
    await exited;
  }
}

/** The mock must answer a query without GitHub's published schema, which only tests need. */
async function checkGithubMock(project: string, waddle: string): Promise<void> {
  for (const name of ['@octokit/graphql-schema', 'csv-parse'])
    assert.ok(!existsSync(join(project, 'node_modules', name)), `${name} is installed for users.`);
  const mock = spawn(waddle, ['mock', '--type', 'github', '--port', '0'], {
    cwd: project,
    env,
    timeout: TIMEOUT_MS,
  });
  const exited = once(mock, 'exit');
  try {
    let url: string | undefined;
    for await (const line of createInterface(mock.stdout)) {
      url = /http:\/\/[\d.:]+/.exec(line)?.[0];
      if (url) break;
    }
    assert.ok(url, 'The mock ended without listening.');
    const body = JSON.stringify({ query: '{ __typename }' });
    const reply = await fetch(`${url}/graphql`, {
      method: 'POST',
      body,
      headers: { authorization: 'Bearer any' },
    });
    assert.deepEqual(await reply.json(), { data: { __typename: 'Query' } });
  } finally {
    mock.kill();
    await exited;
  }
}

async function checkLibrary(project: string): Promise<void> {
  writeFileSync(join(project, 'program.mts'), PROGRAM);
  const tsc = join(CHECKOUT, 'node_modules/.bin/tsc');
  await run(project, tsc, '--strict', '--module', 'nodenext', '--target', 'es2022', 'program.mts');
  assert.deepEqual(JSON.parse(await run(project, process.execPath, 'program.mjs')), {
    exports: ['estimateMotifs'],
    triangles: 1,
    inside: 'ERR_PACKAGE_PATH_NOT_EXPORTED',
  });
}

/** Packing has just built it afresh, which must not break a command that `npm link` points here. */
async function checkCheckout(): Promise<void> {
  await run(CHECKOUT, join(CHECKOUT, 'dist/cli/main.js'), '--version');
  const output = await run(CHECKOUT, 'npm', 'run', 'demo');
  const [, estimate, exact] = output.match(/star +(0\.\d+) .* (0\.\d+) +\S+%/) ?? [];
  assert.ok(
    Math.abs(Number(estimate) - Number(exact)) < 0.1,
    `The demo's star is far from exact:\n${output}`,
  );
  console.log('In the checkout: the command and the demo work.');
}

async function checkInstall(name: string, source: Promise<string>): Promise<void> {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  await run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', await source);
  const waddle = join(project, 'node_modules/.bin/waddle');
  await checkCrawl(project, waddle);
  await checkDashboard(project, waddle);
  await checkGithubMock(project, waddle);
  await checkLibrary(project);
  console.log(`From ${name}: the crawl, the dashboard, the report, the GitHub mock and the library work.`);
}

const tarball = packTarball();
const results = await Promise.allSettled([
  checkInstall('tarball', tarball),
  tarball.then(checkCheckout),
  checkInstall('git', makeRepository()),
]);
rmSync(scratch, { recursive: true, force: true });
for (const result of results) {
  if (result.status === 'fulfilled') continue;
  console.error(result.reason);
  process.exitCode = 1;
}
