import { type Command, Option } from 'commander';
import type { Estimates } from '../estimation/estimates.js';
import type { LocalOptions } from '../estimation/local.js';
import type { Graph } from '../graph/graph.js';
import type { EdgeRule, Labels } from '../graph/lookup.js';
import { MOCK_TYPES, type MockType } from '../mock/options.js';
import type { Rehearsed } from '../rehearsal/rehearse.js';
import { counted, duration } from '../text/numbers.js';
import {
  type GraphFileFlags,
  type LabelFlags,
  readGraphFile,
  readLabelledComponent,
  readLabelsFlag,
} from './graph-file.js';
import { note } from './output.js';
import { integer, UsageError } from './usage.js';

interface Rehearsal {
  readonly as: MockType;
  readonly pageSize?: number;
  readonly maxPages?: number;
  readonly counts: boolean;
}

export interface RehearsalFlags extends Omit<Rehearsal, 'as'>, LabelFlags {
  readonly as?: MockType;
  readonly requests?: number;
  readonly edges?: EdgeRule;
}

/** One run on a file that has been read. */
export type Estimate = (options: LocalOptions) => Promise<Estimates>;

export function addRehearsalOptions(command: Command): void {
  command
    .optionsGroup('Rehearsal (any of these, or --requests, pays for lists by the page):')
    .addOption(
      new Option('--as <platform>', 'charge what this platform would (default: plain)').choices(MOCK_TYPES),
    )
    .option('--page-size <n>', "entries on a page (default: the platform's)", integer(1))
    .option('--max-pages <n>', "the source's cap on the pages of one list", integer(1))
    .option('--no-counts', 'tell nothing of how long a list is');
}

/** Undefined when the flags ask for no rehearsal. Refuses what the platform could not do. */
export async function rehearsalOf(flags: RehearsalFlags): Promise<Rehearsal | undefined> {
  const { as = 'plain', pageSize, maxPages, counts } = flags;
  if (counts && (flags.as ?? flags.requests ?? pageSize ?? maxPages) === undefined) return undefined;
  const { usualPlatform } = await import('../rehearsal/platform.js');
  const { isDirected, defaults } = usualPlatform(as);
  if (!isDirected && flags.edges === 'directed') {
    throw new UsageError(
      '--edges: The plain protocol has no direction. Add --as bluesky, mastodon or github.',
    );
  }
  if (isDirected && pageSize !== undefined && pageSize > defaults.pageSize) {
    throw new UsageError(`--page-size: A page of ${as} holds at most ${defaults.pageSize} entries.`);
  }
  return { as, pageSize, maxPages, counts };
}

export async function prepareRehearsal(
  file: string,
  flags: RehearsalFlags & GraphFileFlags,
  rehearsal: Rehearsal,
): Promise<Estimate> {
  const { rehearse } = await import('../rehearsal/rehearse.js');
  const { graph, ...served } = await readServed(file, flags, rehearsal.as);
  return async (options) => {
    const estimates = await rehearse(graph, { ...options, ...rehearsal, ...served });
    noteTime(estimates);
    return { ...estimates, edges: estimates.edges ?? flags.edges };
  };
}

/** A directed platform serves all of a file's follows, and the rule is the crawler's to apply. */
async function readServed(
  file: string,
  flags: RehearsalFlags & GraphFileFlags,
  as: MockType,
): Promise<{ graph: Graph; component?: Int32Array; labels?: Labels }> {
  const { edges } = flags;
  if (as !== 'plain' && !edges) note('Without --edges, every link counts as a follow both ways.');
  if (as === 'plain' || !edges) return readLabelledComponent(file, flags);
  const { labelNodes, readArcs } = await import('../graph/read.js');
  const { digraphOf, networkUnder } = await import('../graph/network.js');
  const table = await readLabelsFlag(flags);
  const arcs = await readGraphFile(readArcs, file, flags);
  const graph = digraphOf(arcs, edges, note);
  const labels = table && labelNodes(table, arcs, undefined, note);
  return { graph, component: networkUnder(graph, edges, note).nodes, labels };
}

function noteTime({ progress, rehearsal: { as, seconds } }: Rehearsed): void {
  if (seconds === null) return;
  const limit = `the default limit of ${as}${as === 'github' ? ' with a token' : ''}`;
  note(`${counted(progress.requests, 'request')} would take ${duration(seconds)} at ${limit}.`);
}
