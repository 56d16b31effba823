// Writes ten million edges in each format, and measures a fresh process that reads them.
import { execFileSync } from 'node:child_process';
import { createWriteStream, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { heavyTailedGraph } from '../src/graph/generate.js';
import { type Graph, neighborsOf } from '../src/graph/graph.js';
import { readLargestComponent } from '../src/graph/read.js';

interface Format {
  readonly head?: (graph: Graph) => string;
  readonly edge: (a: number, b: number) => string;
  readonly foot?: string;
}

const MEGABYTE = 1024 * 1024;
const MEMORY_LIMIT_MEGABYTES = 1000;

const handle = (node: number): string => `"account-${node}.example.social"`;

const FORMATS: Record<string, Format> = {
  'edges.txt.gz': { edge: (a, b) => `${a}\t${b}\n` },
  'both-ways.txt': { edge: (a, b) => `${a} ${b}\n${b} ${a}\n` },
  'names.csv': { head: () => 'source,target\n', edge: (a, b) => `${handle(a)},${handle(b)}\n` },
  'graph.mtx': {
    head: ({ nodeCount, edgeCount }) =>
      `%%MatrixMarket matrix coordinate pattern symmetric\n${nodeCount} ${nodeCount} ${edgeCount}\n`,
    edge: (a, b) => `${b} ${a}\n`,
  },
  'graph.net': { head: ({ nodeCount }) => `*Vertices ${nodeCount}\n*Edges\n`, edge: (a, b) => `${a} ${b}\n` },
  'graph.gml': { head: () => 'graph [\n', edge: (a, b) => `edge [ source ${a} target ${b} ]\n`, foot: ']' },
  'graph.graphml': {
    head: () => '<graphml><graph>\n',
    edge: (a, b) => `<edge source="${a}" target="${b}"/>\n`,
    foot: '</graph></graphml>',
  },
};

function* textOf(graph: Graph, { head, edge, foot = '' }: Format): Generator<string> {
  let text = head?.(graph) ?? '';
  for (let node = 0; node < graph.nodeCount; node++) {
    for (const other of neighborsOf(graph, node)) if (other > node) text += edge(node + 1, other + 1);
    if (text.length < MEGABYTE) continue;
    yield text;
    text = '';
  }
  yield text + foot;
}

async function measureReading(path: string): Promise<void> {
  const { edgeCount } = await readLargestComponent(path);
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  const cpuSeconds = Math.round((userCPUTime + systemCPUTime) / 1e6);
  console.log(JSON.stringify({ edges: edgeCount, cpuSeconds, peakMegabytes: Math.round(maxRSS / 1024) }));
}

async function measureFormats(names: string[]): Promise<void> {
  const graph = heavyTailedGraph({ nodes: 2_000_000, meanDegree: 10.01 });
  const folder = mkdtempSync(join(tmpdir(), 'waddle-read-'));
  const rows = [];
  try {
    for (const name of names) {
      const path = join(folder, name);
      const text = textOf(graph, FORMATS[name]);
      const file = createWriteStream(path);
      await (name.endsWith('.gz') ? pipeline(text, createGzip({ level: 1 }), file) : pipeline(text, file));
      const args = [...process.execArgv, import.meta.filename, '--read', path];
      const measured = JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
      rows.push({ file: name, fileMegabytes: Math.round(statSync(path).size / MEGABYTE), ...measured });
      if (measured.edges !== graph.edgeCount || measured.peakMegabytes > MEMORY_LIMIT_MEGABYTES)
        process.exitCode = 1;
      rmSync(path);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  console.table(rows);
}

const words = process.argv.slice(2);
if (words[0] === '--read') await measureReading(words[1]);
else await measureFormats(words.length > 0 ? words : Object.keys(FORMATS));
