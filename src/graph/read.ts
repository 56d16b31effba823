import { EncodingError, TextStream } from '../text/decode.js';
import { openBytes } from './files/bytes.js';
import { type Arcs, Collector } from './files/collector.js';
import { FormatError } from './files/errors.js';
import { refuseBinary } from './files/foreign.js';
import { anyFormat } from './files/format.js';
import { LabelParser } from './files/label-table.js';
import { enforceExpansion } from './files/limits.js';
import { lookalikeWarning } from './files/lookalikes.js';
import type { ReadOptions } from './files/options.js';
import { byLine, type Notify, type Parser } from './files/parser.js';
import type { Graph } from './graph.js';
import type { Labels } from './lookup.js';
import { graphOf, networkOf } from './network.js';

export { labelNodes, matchLabels } from './labels.js';
export type { Arcs, Notify, ReadOptions };

export interface LabeledGraph {
  readonly graph: Graph;
  /** The name that the file gives to each node. The strings are made when this is first read. */
  readonly labels: readonly string[];
}

/** Its message names the file, the cause and, where there is one, the line. */
class GraphFileError extends Error {
  override readonly name = 'GraphFileError';
}

/** Slips of the hand are made in files that are typed, and those are small. */
const MOST_TYPED_NODES = 20_000;
const CODE_PAGE = 'The file is not UTF-8. Its names are read as Windows-1252.';
const SYSTEM_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: 'There is no such file.',
  EISDIR: 'This is a folder, not a file.',
  EACCES: 'There is no permission to read it.',
  Z_BUF_ERROR: 'The gzip data ends too soon. Was the file cut short?',
  Z_DATA_ERROR: 'The gzip data is damaged.',
};

/** Streams a graph file of any known format, or standard input for `-`. */
export async function readArcs(
  path: string,
  notify: Notify = () => {},
  options: ReadOptions = {},
): Promise<Arcs> {
  try {
    const collector = new Collector(path);
    await parseFile(path, anyFormat(collector, notify, options), notify, options, collector);
    const arcs = collector.finish();
    notify(collector.describe(arcs));
    const warning = arcs.nodeCount <= MOST_TYPED_NODES && lookalikeWarning(arcs.labels, 'nodes');
    if (warning) notify(warning);
    return arcs;
  } catch (cause) {
    throw explain(cause, path);
  }
}

/** Reads a file as a simple undirected graph, with all its components. */
export async function readGraph(
  path: string,
  notify: Notify = () => {},
  options: ReadOptions = {},
): Promise<LabeledGraph> {
  const arcs = await readArcs(path, notify, options);
  return {
    graph: graphOf(arcs, notify),
    get labels() {
      return arcs.labels;
    },
  };
}

export async function readLargestComponent(
  path: string,
  notify: Notify = () => {},
  options: ReadOptions = {},
): Promise<Graph> {
  return networkOf(await readArcs(path, notify, options), undefined, notify).graph;
}

/** Reads a table of ids and labels from a file, which may be packed, or from standard input for `-`. */
export async function readLabels(path: string, notify: Notify = () => {}): Promise<Labels> {
  try {
    return await parseFile(path, byLine(new LabelParser(notify)), notify);
  } catch (cause) {
    throw explain(cause, path);
  }
}

/** Reads a table of ids and labels from its text or its bytes. */
export function parseLabels(content: string | Uint8Array, notify: Notify = () => {}): Labels {
  try {
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    refuseBinary(Buffer.from(bytes.subarray(0, 300)).toString('latin1'));
    const text = new TextStream();
    const parser = byLine(new LabelParser(notify));
    parser.write(text.end(bytes));
    if (text.guessedCodePage) notify(CODE_PAGE);
    return parser.end();
  } catch (cause) {
    throw explain(cause, 'The label table');
  }
}

async function parseFile<Result>(
  path: string,
  parser: Parser<Result>,
  notify: Notify,
  { onProgress }: ReadOptions = {},
  collector?: Collector,
): Promise<Result> {
  const text = new TextStream();
  let expandedBytes = 0;
  for await (const { bytes, packedBytes, totalBytes } of openBytes(path, notify)) {
    expandedBytes += bytes.length;
    enforceExpansion(expandedBytes, packedBytes, collector?.isMatrix ? collector.linkCount : undefined);
    parser.write(text.write(bytes));
    onProgress?.(expandedBytes, totalBytes && packedBytes / totalBytes);
  }
  parser.write(text.end());
  const result = parser.end();
  if (text.guessedCodePage) notify(CODE_PAGE);
  return result;
}

function explain(cause: unknown, path: string): GraphFileError {
  const file = path === '-' ? 'standard input' : path;
  if (cause instanceof EncodingError) return new GraphFileError(`${file} ${cause.message}.`, { cause });
  const { code = '', message } = cause as NodeJS.ErrnoException;
  // Only a pattern that meets millions of escapes in one value runs out of stack.
  if (cause instanceof RangeError && message.includes('call stack'))
    return new GraphFileError(
      `${file}: The file is too large: a quoted value is past the limit of about a million escapes.`,
    );
  const place = cause instanceof FormatError && cause.line ? `${file}, line ${cause.line}` : file;
  return new GraphFileError(`${place}: ${SYSTEM_FAULTS[code] ?? message}`, { cause });
}
