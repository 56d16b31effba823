import { type Command, InvalidArgumentError, Option } from 'commander';
import { MAX_LABEL_VALUES, MAX_LABELS } from '../graph/files/limits.js';
import { GRAPH_FORMATS, type ReadOptions } from '../graph/files/options.js';
import type { Graph } from '../graph/graph.js';
import type { EdgeRule, Labels } from '../graph/lookup.js';
import type { Notify } from '../graph/read.js';
import { grouped } from '../text/numbers.js';
import { note } from './output.js';

export type GraphFileFlags = Omit<ReadOptions, 'onProgress'>;

export interface LabelFlags {
  readonly labels?: string;
}

const QUIET_MS = 1000;
const REDRAW_MS = 200;
const CLEAR_LINE = '\r\x1b[K';

export const FILE_ARGUMENT = [
  '<file>',
  'a graph file in any of the formats of --format, plain, gzipped or zipped; - for standard input',
] as const;

export function addGraphFileOptions(command: Command): void {
  const options = [
    new Option('--format <format>', "the file's format").choices(GRAPH_FORMATS),
    new Option('--columns <from,to>', "the columns of an edge's ends, by name or by number from 1").argParser(
      parseColumns,
    ),
    new Option('--header', 'the first row is not an edge'),
    new Option('--no-header', 'the first row is an edge'),
    new Option('--comments <marks>', 'the marks that start a comment, or none'),
    new Option('--two-mode', 'the two ends are nodes of two kinds, such as people and events'),
  ];
  for (const option of options) command.addOption(option.helpGroup('If the graph file leaves doubt:'));
}

function parseColumns(text: string): [string, string] {
  const [from, to, ...more] = text.split(',').map((column) => column.trim());
  if (from && to && from !== to && more.length === 0) return [from, to];
  throw new InvalidArgumentError('It must be two different columns, as in user,friend or 2,3.');
}

/** Runs one of the readers of `graph/read.ts` as the flags ask, with notices and progress on standard error. */
export async function readGraphFile<Result>(
  read: (path: string, notify: Notify, options: ReadOptions) => Promise<Result>,
  file: string,
  flags: GraphFileFlags,
): Promise<Result> {
  if (file === '-' && process.stdin.isTTY) note('Type the edges, one a line, and end with Ctrl-D.');
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return read(file, note, flags);

  let dueAtMs = Date.now() + QUIET_MS;
  const onProgress = (bytes: number, share: number | undefined): void => {
    if (Date.now() < dueAtMs) return;
    dueAtMs = Date.now() + REDRAW_MS;
    const percent = share === undefined ? '' : `${Math.floor(100 * share)}%, `;
    process.stderr.write(`${CLEAR_LINE}Reading: ${percent}${grouped(bytes / 1e6)} MB`);
  };
  const notify = (message: string): void => {
    process.stderr.write(CLEAR_LINE);
    note(message);
  };
  try {
    return await read(file, notify, { ...flags, onProgress });
  } finally {
    process.stderr.write(CLEAR_LINE);
  }
}

export function labelsOption(): Option {
  return new Option(
    '--labels <table>',
    `a CSV of ids and up to ${MAX_LABELS} labels, each with up to ${MAX_LABEL_VALUES} values, for the shares of groups`,
  );
}

/** The table that `--labels` names, if it is given, with notices on standard error. */
export async function readLabelsFlag({ labels }: LabelFlags): Promise<Labels | undefined> {
  if (labels === undefined) return undefined;
  const { readLabels } = await import('../graph/read.js');
  return readLabels(labels, note);
}

/**
 * Reads a file's largest component, and says on standard error what was left out.
 * Under `--labels`, row i of `labels` is node i of the graph, and its id is the name that the file gives that node.
 */
export async function readLabelledComponent(
  file: string,
  flags: GraphFileFlags & LabelFlags & { readonly edges?: EdgeRule },
): Promise<{ graph: Graph; labels: Labels | undefined }> {
  const { labelNodes, readArcs } = await import('../graph/read.js');
  const { networkOf } = await import('../graph/network.js');
  const table = await readLabelsFlag(flags);
  const arcs = await readGraphFile(readArcs, file, flags);
  const { graph, nodes } = networkOf(arcs, flags.edges, note);
  return { graph, labels: table && labelNodes(table, arcs, nodes, note) };
}
