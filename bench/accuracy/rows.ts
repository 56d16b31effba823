import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** A graph, a motif size and a budget, with the exact values. */
export interface Row {
  readonly graph: string;
  readonly file: string;
  readonly k: number;
  readonly lookups: number;
  readonly counts: readonly number[];
  readonly concentrations: readonly number[];
  readonly nodes: number;
  readonly edges: number;
}

interface TruthFile {
  readonly nodes: number;
  readonly edges: number;
  readonly motifs: readonly { readonly k: number; readonly count: number | string }[];
}

export const STANDARD_ROWS = [
  'soc-Slashdot0811:4:8000',
  'socfb-Cornell5:4:2000',
  'musae-github:4:3000',
  'email-Enron:4:3000',
  'deezer-hu:4:4000',
  'lastfm-asia:4:1000',
  'email-Enron:5:3000',
  'deezer-hu:5:4000',
  'lastfm-asia:5:1000',
];

/** A name is `GRAPH:K:LOOKUPS`, or `GRAPH` or `GRAPH:K` for the standard rows that start that way. */
export function readRows(folder: string, names: readonly string[]): Row[] {
  return names.flatMap((name) => {
    const rows = /:\d:\d+$/.test(name) ? [name] : STANDARD_ROWS.filter((row) => row.startsWith(`${name}:`));
    if (rows.length === 0) throw new Error(`"${name}" is no standard row. Give it as GRAPH:K:LOOKUPS.`);
    return rows.map((row) => readRow(folder, row));
  });
}

function readRow(folder: string, name: string): Row {
  const [graph, size, lookups] = name.split(':');
  const k = Number(size);
  const file = join(folder, `${graph}.txt.gz`);
  const truthFile = join(folder, `${graph}.truth.json`);
  const missing = [file, truthFile].find((path) => !existsSync(path));
  if (missing) throw new Error(`There is no ${missing}. Use --rows to name the graphs that you have.`);

  const { nodes, edges, motifs }: TruthFile = JSON.parse(readFileSync(truthFile, 'utf8'));
  const counts = motifs.filter((motif) => motif.k === k).map((motif) => Number(motif.count));
  if (counts.length === 0) throw new Error(`${truthFile} has no motifs of ${k} nodes.`);
  const total = counts.reduce((sum, count) => sum + count);
  const concentrations = counts.map((count) => count / total);
  return { graph, file, k, lookups: Number(lookups), counts, concentrations, nodes, edges };
}
