import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { createProgram } from '../../src/cli/program.js';
import { socialGraph } from '../../src/graph/generate.js';
import { neighborsOf } from '../../src/graph/graph.js';
import { startWaddle, waddle } from './waddle.js';

const graph = socialGraph({ nodes: 3000 });
const input = Array.from({ length: graph.nodeCount }, (_, a) =>
  [...neighborsOf(graph, a)].map((b) => `${a} ${b}\n`),
)
  .flat()
  .join('');
const PAW_AND_EDGE = 'a,b\nb,c\nc,a\nc,d\nx,y\n';
const documentsIn = (stdout) =>
  stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

describe('waddle exact', () => {
  it('prints one document for the largest component, and what it dropped on standard error', async () => {
    const { status, stdout, stderr } = await waddle('exact - --k 3,4,5 --json', {
      input: gzipSync(PAW_AND_EDGE),
    });
    const [{ motifs, network, warnings }, ...others] = documentsIn(stdout);
    expect([status, others]).toEqual([0, []]);
    expect(motifs.filter(({ count }) => count > 0)).toMatchObject([
      { name: 'wedge', count: 2, concentration: 2 / 3, interval: [2 / 3, 2 / 3] },
      { name: 'triangle', count: 1 },
      { id: 'G6', count: 1, concentration: 1 },
    ]);
    expect(motifs.at(-1)).toMatchObject({ k: 5, count: 0, concentration: null });
    expect(network).toMatchObject({ nodes: 4, edges: 4, globalClustering: 0.6 });
    expect(warnings).toMatchObject([{ code: 'component-too-small' }]);
    expect(stderr).toContain('Dropped 1 smaller component');
  });

  it('gives the triad census, reciprocity and degrees with --edges directed', async () => {
    const { stdout } = await waddle('exact - --edges directed --k 3 --json', {
      input: 'a b\nb a\nc b\nd b\n',
    });
    const [{ edges, triads, network, degrees }] = documentsIn(stdout);
    expect([edges, triads.length, triads[0].concentration]).toEqual(['directed', 16, null]);
    expect(triads.filter(({ count }) => count > 0)).toMatchObject([
      { id: '003', exactCount: '1' },
      { id: '021U', count: 1, concentration: 1 / 3 },
      { id: '111D', count: 2, interval: [2 / 3, 2 / 3] },
    ]);
    expect(network).toMatchObject({ edges: 3, arcs: 4, reciprocity: 0.5, assortativity: -1 });
    expect(degrees.in.map(({ share }) => share)).toEqual([0.5, 0.25, 0.25]);
    expect(degrees.out).toMatchObject([{ degree: 1, share: 1, interval: [1, 1], reliable: true }]);
  });

  it('fails on a request beyond its reach, and says what to do', async () => {
    const { status, stdout, stderr } = await waddle('exact - --k 8', { input });
    expect([status, stdout]).toEqual([1, '']);
    expect(stderr).toMatch(/beyond reach.*waddle estimate/);
  });
});

describe('waddle estimate', () => {
  it('prints a line for each seed, the same as a run with that seed alone', async () => {
    const runs = documentsIn(
      (await waddle('estimate - --lookups 300 --seed 7 --runs 3 --json', { input })).stdout,
    );
    const alone = documentsIn((await waddle('estimate - --lookups 300 --seed 8 --json', { input })).stdout);
    expect(runs.map(({ seed, progress }) => [seed, progress.lookups])).toEqual([
      [7, 300],
      [8, 300],
      [9, 300],
    ]);
    expect(alone).toEqual([runs[1]]);
    expect(runs[0].motifs).not.toEqual(runs[1].motifs);
  });

  it('passes on the sizes, motifs, method and known size, and cuts to the top', async () => {
    const flags =
      '--k 3 --k 4 --motifs G2,G4,G8 --method wrw --known-nodes 3000 --steps 2e3 --seed 1 --top 1 --json';
    const [document] = documentsIn((await waddle(`estimate - ${flags}`, { input })).stdout);
    expect(document).toMatchObject({ method: 'wrw', progress: { steps: 2000 }, network: { nodes: 3000 } });
    expect(document.motifs.map(({ id }) => id)).toEqual(['G2', 'G4']);
  });

  it('prints a table with no colour when piped', async () => {
    const { stdout } = await waddle('estimate - --lookups 500 --seed 1', { input });
    expect(stdout).toMatch(/^G4 +star +0\.\d+ +0\.\d+ to [01]\.\d+ /m);
    expect(stdout).not.toContain('\x1b');
  });

  it('ends quietly when its reader leaves', async () => {
    const { child, ended } = startWaddle('estimate - --lookups 50 --runs 1e9 --json', { input });
    child.stdout.once('data', () => child.stdout.destroy());
    expect(await ended).toMatchObject({ status: 0, stderr: expect.not.stringContaining('error') });
  });
});

it.each([
  ['estimate - --k 9', 2, 'from 3 to 8'],
  ['estimate - --motifs G2', 2, '--motifs: "G2" is not'],
  ['estimat', 2, 'Did you mean estimate?'],
  ['exact no-such-file', 1, 'no-such-file: There is no such file'],
])('waddle %s exits with %i and names the cause', async (line, status, cause) => {
  expect(await waddle(line)).toEqual({ status, stdout: '', stderr: expect.stringContaining(cause) });
});

it('gives examples in the help of every command', () => {
  for (const command of createProgram().commands) {
    let help = '';
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    expect(help.split('Examples:')[1]).toContain(`waddle ${command.name()}`);
  }
});

describe('waddle estimate --as', () => {
  it('spends its requests, and says on standard error how long they would take', async () => {
    const { stdout, stderr } = await waddle(
      'estimate - --as bluesky --edges directed -k 3 --requests 250 --no-draws --json',
      { input },
    );
    expect(documentsIn(stdout)).toMatchObject([
      {
        edges: 'directed',
        progress: { requests: 250 },
        triads: { length: 16 },
        rehearsal: { as: 'bluesky', pageSize: 100 },
      },
    ]);
    expect(stderr).toMatch(/250 requests would take 3\d ?s at the default limit of bluesky/);
  });

  it('refuses direction on the plain protocol before it reads the file', async () => {
    const { status, stderr } = await waddle('estimate missing.txt --requests 10 --edges directed');
    expect([status, stderr]).toEqual([2, expect.stringContaining('The plain protocol has no direction')]);
  });
});
