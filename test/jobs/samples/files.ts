import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { Redis } from 'ioredis';
import { graphFromEdges } from '../../../src/graph/build.js';
import type { Graph } from '../../../src/graph/graph.js';
import type { TestRedis } from '../../support/redis.js';

/** A folder for each format, with a graph and a gzipped copy of each store for each method. */
export const SAMPLES = fileURLToPath(new URL('../fixtures', import.meta.url));
export const GRAPH_FILE = 'graph.txt.gz';

export function graphIn(folder: string): Graph {
  const lines = gunzipSync(readFileSync(join(folder, GRAPH_FILE)))
    .toString()
    .trim()
    .split('\n');
  const edges = lines.map((line) => line.split(' ').map(Number) as [number, number]);
  return graphFromEdges(Math.max(...edges.flat()) + 1, edges);
}

export function sampleName(method: string, store: string): string {
  return `${method}.${store === 'redis' ? 'rdb' : 'mdb'}.gz`;
}

/** Makes a Redis write all its data to the file that it also reads at a start, and gives that file's path. */
export async function saveRedis({ url }: TestRedis): Promise<string> {
  const admin = new Redis(url);
  await admin.save();
  const [, dir] = (await admin.config('GET', 'dir')) as string[];
  admin.disconnect();
  return join(dir, 'dump.rdb');
}
