import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { createGunzip } from 'node:zlib';
import { ArcList, graphFromArcs } from './build.js';
import type { Graph } from './graph.js';

/** A file's arcs as they are written, self-loops and repeats included. */
export interface Arcs {
  /** The name that the file gives to each node. */
  readonly labels: readonly string[];
  /** Arc i runs from node `ends[2i]` to node `ends[2i + 1]`. */
  readonly ends: Int32Array;
}

export interface LabeledGraph {
  readonly graph: Graph;
  readonly labels: readonly string[];
}

/** Told, a sentence at a time, what was skipped or dropped. */
export type Notify = (message: string) => void;

/** Reads a graph file, or standard input for `-`. */
export async function readArcs(path: string, _notify: Notify = () => {}): Promise<Arcs> {
  const bytes = path === '-' ? process.stdin : createReadStream(path);
  const input = path.endsWith('.gz') ? bytes.pipe(createGunzip()) : bytes;
  const numbers = new Map<string, number>();
  const number = (label: string): number => numbers.get(label) ?? numbers.set(label, numbers.size).size - 1;
  const arcs = new ArcList();
  for await (const line of createInterface({ input })) {
    const [from, to] = line.trim().split(/[\s,]+/);
    if (to !== undefined && !/^[#%]/.test(from)) arcs.add(number(from), number(to));
  }
  return { labels: [...numbers.keys()], ends: arcs.ends() };
}

/** Reads a file as a simple undirected graph, with all its components. */
export async function readGraph(path: string, notify: Notify = () => {}): Promise<LabeledGraph> {
  const { labels, ends } = await readArcs(path, notify);
  return { graph: graphFromArcs(labels.length, ends), labels };
}
