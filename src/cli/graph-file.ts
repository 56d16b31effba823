import type { Graph } from '../graph/graph.js';
import { note } from './output.js';

export const FILE_ARGUMENT = [
  '<file>',
  'an edge list, CSV, Matrix Market, GraphML, GML or Pajek file, gzipped or not; - for standard input',
] as const;

/** Reads a file's largest component, and says on standard error what was left out. */
export async function readComponent(file: string): Promise<Graph> {
  const { readLargestComponent } = await import('../graph/read.js');
  if (file === '-' && process.stdin.isTTY) note('Type the edges, one a line, and end with Ctrl-D.');
  return readLargestComponent(file, note);
}
