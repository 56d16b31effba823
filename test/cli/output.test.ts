import { readFileSync, writeFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { createProgram } from '../../src/cli/program.js';
import { socialGraph } from '../../src/graph/generate.js';
import { neighborsOf } from '../../src/graph/graph.js';
import type { Service } from '../../src/service/start.js';
import { summaryOf } from '../../src/summary/estimates.js';
import { type Client, clientOf } from '../api/client.js';
import { IDLE_SOURCES } from '../api/lab.js';
import { openMock } from '../sources/harness.js';
import { startTestService } from '../support/service.js';
import { hintIn, inEmptyFolders, waddleHere } from './here.js';

const MANUAL = readFileSync('docs/exports.md', 'utf8');
const graph = socialGraph({ nodes: 600 });
const rowsOf = (text) => parse(text, { columns: true });

let service: Service;
let api: Client;
let first: string;
let second: string;
const waddle = (line) => waddleHere(`${line} --server ${service.url}`);

inEmptyFolders();
beforeAll(async () => {
  const { url } = await openMock({ graph, privateAccounts: ['2', '3'] });
  service = await startTestService({ sources: { lab: { type: 'plain', url } } });
  api = clientOf(service.url);
  const job = { method: undefined, stop: { lookups: 150 } };
  first = (await api.complete({ ...job, name: 'june' })).id;
  second = (await api.complete({ ...job, name: '=july\x1b[2J\x9b\u202e', seed: 2 })).id;
});
afterAll(() => service.close());

describe('flags', () => {
  it('for output are the same on every command that prints a table', () => {
    const tabular = [
      'crawl',
      'watch',
      'resume',
      'results',
      'export',
      'compare',
      'list',
      'check',
      'estimate',
      'exact',
    ];
    for (const name of tabular) {
      const { options } = createProgram().commands.find((command) => command.name() === name);
      expect(
        options.map(({ long }) => long),
        name,
      ).toEqual(expect.arrayContaining(['--json', '--csv', '--format']));
    }
  });

  it('that ask for CSV give the same as the route', async () => {
    const { text } = await api.get(`/v1/jobs/${first}/estimates?format=csv`);
    for (const line of [
      'results june --csv',
      'results june --format csv',
      'watch june --csv',
      'export june motifs',
    ])
      expect((await waddle(line)).stdout, line).toBe(text);
    expect((await waddle('results june --format csv --json')).status).toBe(2);
  });

  it('take ranges, thousands and the names of motifs, and several runs make one table', async () => {
    const edges = Array.from({ length: 600 }, (_, a) => [...neighborsOf(graph, a)].map((b) => `${a} ${b}\n`));
    writeFileSync('graph.txt', edges.flat().join(''));
    const exact = rowsOf((await waddleHere('exact graph.txt --k 3-5 --csv')).stdout);
    expect(exact.map(({ id }) => id)).toEqual(Array.from({ length: 29 }, (_, at) => `G${at + 1}`));
    const runs = await waddleHere(
      'estimate graph.txt --motifs triangle,star --steps 1,000 --seed 1 --runs 2 --csv',
    );
    expect(rowsOf(runs.stdout).map(({ id, seed, steps }) => `${id} ${seed} ${steps}`)).toEqual([
      'G2 1 1000',
      'G4 1 1000',
      'G2 2 1000',
      'G4 2 1000',
    ]);
    expect((await waddleHere('estimate graph.txt --motifs triangle --k 4')).stderr).toContain('Add 3 to --k');
    const triad = await waddleHere('estimate graph.txt --motifs 300 --lookups 50 --json');
    expect(JSON.parse(triad.stdout).triads.at(-1).count).toBeGreaterThan(0);
    expect((await waddleHere('estimate graph.txt --k 4,6 --steps 100')).stdout).toContain(
      'Warning: k 6 needs the method wrw',
    );
    expect((await waddleHere('estimate graph.txt --lookups 5,00')).status).toBe(2);
  });

  it('name a job by the beginning of its id, if that fits only one', async () => {
    expect(JSON.parse((await waddle(`results ${first.slice(0, 11)} --json`)).stdout).job).toBe(first);
    const several = await waddle(`delete ${first.slice(0, 4)}`);
    expect([several.status, several.stderr]).toEqual([
      2,
      expect.stringContaining(`${first}  completed  june`),
    ]);
    expect((await waddle('results may')).stderr).toMatch(/no job "may".*waddle list/);
  });

  it('take the source as an argument, or the only one, and budgets with units', async () => {
    const line =
      '--start 0 --k 3 --lookups 1 --requests 1.1k --seconds 3d --relative-error 5% --detach --json';
    const stop = { lookups: 1, requests: 1100, seconds: 259_200, relativeError: 0.05 };
    expect(JSON.parse((await waddle(`crawl lab ${line} --fresh`)).stdout)).toMatchObject({
      source: 'lab',
      stop,
      maxCacheAgeSeconds: 0,
    });
    expect(JSON.parse((await waddle(`crawl ${line} --max-cache-age 90m --no-draws`)).stdout)).toMatchObject({
      source: 'lab',
      maxCacheAgeSeconds: 5400,
      draws: false,
    });
  });

  it('take a name that several jobs share for the newest, except to remove one', async () => {
    const job = { name: 'monthly', stop: { lookups: 1 } };
    const [older, newer] = [await api.complete(job), await api.complete(job)];
    expect(JSON.parse((await waddle('results monthly --json')).stdout).job).toBe(newer.id);
    for (const verb of ['delete', 'cancel'])
      expect(await waddle(`${verb} monthly`)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(older.id),
      });
  });

  it.each([
    ['crawl lab --source other', /two sources/],
    ['crawl lab --seconds 3x', /'3x'.*above 0/],
    ['crawl lab --requests 3d', /'3d'.*whole number/],
    ['crawl lab --motifs 300 --edges mutual', /"300" is a triad.*--edges directed/],
    ['crawl lab --fresh --max-cache-age 1h', /cannot be used with/],
    ['results 0000000000000000a', /no job "0000000000000000a".*waddle list/],
    ['cancel june', /is completed.*can be deleted/],
    ['crawl --source lab --start 0,', /'0,'.*spare comma/],
    ['crawl --source lab --start 0 --method best', /'best'.*wrw, wrw-plus/],
    ['crawl --source lap --start 0', /no source "lap".*Restart it with --config/],
  ])('in waddle %s draw the cause and a next step', async (line, message) => {
    expect((await waddle(line)).stderr).toMatch(message);
  });

  it('are named in a refusal, in place of the fields of the request', async () => {
    expect((await waddle('resume june --lookups 100')).stderr).toContain('already reached --lookups 100');
  });
});

it('writes no character into JSON that could steer a terminal, and loses none', async () => {
  for (const line of [`results ${second}`, 'list', `compare june ${second}`]) {
    const { stdout } = await waddle(`${line} --json`);
    expect(stdout, line).not.toMatch(/[\x9b\u202e]/);
    expect(
      JSON.stringify(
        stdout
          .trimEnd()
          .split('\n')
          .map((text) => JSON.parse(text)),
      ),
      line,
    ).toContain('\x9b\u202e');
  }
});

it('opens a result with what was found, and says which accounts were read when', async () => {
  const estimates = (await api.get(`/v1/jobs/${first}/estimates`)).json;
  const text = (await waddle('results june')).stdout.replace(/\s+/g, ' ');
  expect(text.startsWith(summaryOf(estimates).join(' '))).toBe(true);
  expect(text.toLowerCase()).toContain(estimates.source.graph.toLowerCase());
  expect(text).toContain(estimates.fetched.from.slice(0, 16).replace('T', ' '));
  const comparison = (await waddle(`compare june ${second}`)).stdout;
  expect(comparison).toMatch(/^[^\n]*job B \(=july\\u001b/i);
});

describe('CSV', () => {
  it('keeps the released columns in place', async () => {
    const headerOf = async (line) => (await waddle(line)).stdout.split('\n')[0];
    expect(await headerOf('results june --csv')).toMatch(
      /^k,id,name,edges,concentration,concentration_low,concentration_high,reliable,count,count_low,count_high,lookups,requests,steps,warnings,job,version,method,seed,source,source_type,edge_rule,start,known_nodes,known_edges,started_at,estimated_at,/,
    );
    expect(await headerOf('export june history --csv')).toMatch(
      /^lookups,requests,steps,at,id,concentration,concentration_low,concentration_high,/,
    );
  });

  it('has no column that the manual does not name, and no escape for a terminal', async () => {
    const parts = ['motifs', 'degrees', 'network', 'warnings', 'unreadable', 'nodes', 'edges', 'history'];
    for (const line of [
      ...parts.map((part) => `export ${second} ${part}`),
      `compare june ${second}`,
      'list',
    ]) {
      const { stdout } = await waddle(`${line} --csv`);
      expect(stdout).not.toContain('\x1b');
      for (const column of parse(stdout)[0])
        expect(MANUAL, line).toContain(`\`${column.replace(/_(low|high)$/, '')}\``);
    }
  });

  it("carries the network's figures and the warnings", async () => {
    const { id } = await api.complete({ name: 'short', method: undefined, stop: { lookups: 60 } });
    const { network, warnings } = (await api.get(`/v1/jobs/${id}/estimates`)).json;
    expect(warnings).not.toEqual([]);
    const { stdout, stderr } = await waddle('results short --table network');
    expect(rowsOf(stdout).find(({ figure }) => figure === 'meanDegree')).toMatchObject({
      value: String(network.meanDegree),
      value_low: String(network.meanDegreeInterval[0]),
      job_name: 'short',
    });
    expect(stderr).toContain(warnings[0].message);
    expect(rowsOf((await waddle('export short warnings')).stdout)).toMatchObject(
      warnings.map(({ code, message }) => ({ code, message })),
    );
    expect((await waddle('export june triads')).stderr).toContain('--edges directed');
  });

  it('of the history names the job and the motif, and says whether it was reliable', async () => {
    const { reliable } = (await api.get(`/v1/jobs/${first}/estimates`)).json.motifs.at(-1);
    expect(rowsOf((await waddle('export june history --csv')).stdout).at(-1)).toMatchObject({
      job: first,
      k: '4',
      name: 'clique',
      reliable: String(reliable).toUpperCase(),
    });
  });
});

it('exports each node with whether it was looked up and its true degree, and the unreadable ones', async () => {
  const nodes = rowsOf((await waddle('export june nodes')).stdout);
  const read = nodes.filter((node) => node.looked_up === 'TRUE' && !node.unreadable);
  expect(read).toHaveLength(148);
  for (const node of read) expect(Number(node.true_degree)).toBe(neighborsOf(graph, Number(node.id)).length);
  expect(nodes.at(-1)).toMatchObject({ looked_up: 'FALSE', true_degree: '' });
  expect((await waddle('export june --format graphml')).stdout).toContain(
    `<data key="label">0</data><data key="looked_up">true</data><data key="true_degree">${neighborsOf(graph, 0).length}</data></node>`,
  );
  const unreadable = rowsOf((await waddle('export june unreadable')).stdout);
  expect(unreadable.map(({ id, reason }) => `${id} ${reason}`).sort()).toEqual(['2 private', '3 private']);
});

describe('waddle report', () => {
  it("gives the route's page, on standard output or in a file", async () => {
    const { text } = await api.get(`/v1/jobs/${first}/report`);
    expect(text).toMatch(/<title>[^<]*june/);
    expect(await waddle('report june')).toEqual({ status: 0, stdout: text, stderr: '' });
    expect(await waddle('report june -o june.html')).toEqual({
      status: 0,
      stdout: '',
      stderr: expect.stringContaining('Wrote june.html'),
    });
    expect(readFileSync('june.html', 'utf8')).toBe(text);
  });

  it('names a file that it cannot write, and leaves one alone when the job is unknown', async () => {
    expect(await waddle('report june -o missing/june.html')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/Cannot write missing\/june.html.*--output/),
    });
    writeFileSync('kept.html', 'mine');
    expect((await waddle('report august -o kept.html')).stderr).toMatch(/no job "august"/);
    expect(readFileSync('kept.html', 'utf8')).toBe('mine');
  });
});

it("lays a table of labels on a file's accounts by their names", async () => {
  // The pair x, y is outside the largest component, and bo has no label.
  writeFileSync('graph.txt', 'x y\ncy ann\nann bo\nbo cy\ncy di\n');
  writeFileSync('teams.csv', 'id,team\ndi,red\nx,red\nann,blue\ncy,blue\n');
  for (const line of [
    'exact',
    'estimate --lookups 9',
    'estimate --as bluesky --edges either --requests 5k',
  ]) {
    const rows = rowsOf(
      (await waddleHere(`${line} graph.txt --k 3 --labels teams.csv --table groups`)).stdout,
    );
    expect(
      rows.map(({ value, share, mean_degree }) => `${value} ${share} ${mean_degree}`),
      line,
    ).toEqual(['blue 0.5 2.5', 'red 0.25 1', ' 0.25 2']);
  }
});

describe('a finished crawl', () => {
  const jsonOf = async (running) => JSON.parse((await running).stdout);

  it('gives other sizes and groups alike from its job and from its bundle, which needs no service', async () => {
    await waddle('export june bundle -o june.tar.gz');
    writeFileSync(
      'odd.csv',
      `id,odd\nnobody,yes\n${Array.from({ length: 600 }, (_, id) => `${id},${id % 2}\n`).join('')}`,
    );
    const stored = await jsonOf(waddle('results june --json'));
    expect(await jsonOf(waddleHere('estimate june.tar.gz --json'))).toEqual(stored);

    const asked = await waddle('results june --k 5 --labels odd.csv --json');
    const { motifs, groups } = JSON.parse(asked.stdout);
    expect([motifs.length, groups[0].label]).toEqual([21, 'odd']);
    expect(asked.stderr).toContain('"nobody"');
    expect(await jsonOf(waddleHere('estimate june.tar.gz --k 5 --labels odd.csv --json'))).toMatchObject({
      motifs,
      groups,
    });
    expect((await waddleHere('report june.tar.gz')).stdout).toBe((await waddle('report june')).stdout);

    for (const [flag, cause] of [
      ['--lookups 10', /--lookups does not apply/],
      ['--k 6', /--k: .*3 to 5/],
    ])
      expect(await waddleHere(`estimate june.tar.gz ${flag}`)).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(cause),
      });
    expect((await waddle('results june --labels absent.csv')).stderr).toContain(
      'absent.csv: There is no such file',
    );
  });
});

describe('waddle compare', () => {
  it("gives a source's jobs by date as a trend", async () => {
    const rows = rowsOf((await waddle('compare --source lab --top 1 --csv')).stdout);
    expect(rows.slice(0, 2).map(({ job }) => job)).toEqual([first, second]);
    expect(Date.parse(rows[0].date)).toBeLessThanOrEqual(Date.parse(rows[1].date));
    expect((await waddle('compare june')).status).toBe(2);
  });

  it("gives each value over the first job's, as JSON, CSV and tables", async () => {
    const [a, b] = await Promise.all([first, second].map((id) => api.get(`/v1/jobs/${id}/estimates`)));
    const ratio = b.json.motifs[0].concentration / a.json.motifs[0].concentration;
    const { values } = JSON.parse((await waddle(`compare june ${second} --json`)).stdout);
    expect(values[0]).toMatchObject({ id: 'G1', measure: 'concentration' });
    expect(values[0].entries[1].ratio).toBeCloseTo(ratio, 10);
    const { stdout } = await waddle(`compare june ${second} --csv`);
    expect(stdout).toBe((await api.get(`/v1/comparison?jobs=${first},${second}&format=csv`)).text);
    expect(rowsOf(stdout)[1]).toMatchObject({
      job: second,
      base_job: first,
      ratio: String(values[0].entries[1].ratio),
    });
    const tables = (await waddle(`compare june ${second}`)).stdout;
    expect(tables).toMatch(new RegExp(`^G1 +wedge +\\S+ +\\S+ +${ratio.toPrecision(3)} `, 'm'));
    expect(tables).not.toMatch(/^.{101}/m);
  });

  it('refuses one job, a job twice and an unknown one', async () => {
    const statusOf = async (jobs) => (await api.get(`/v1/comparison?jobs=${jobs}`)).status;
    expect(await Promise.all([first, [first, first], [first, 'x']].map(statusOf))).toEqual([400, 400, 404]);
  });
});

it('says how to go on with a job that no service is running', async () => {
  const idle = await startTestService({ sources: IDLE_SOURCES }, { worker: false, dataDir: 'waddle-data' });
  const { id } = await clientOf(idle.url).create();
  await idle.close();
  expect(hintIn((await waddleHere('list')).stderr)).toBe(`resume ${id}`);
});
