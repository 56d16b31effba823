import { type Command, Option } from 'commander';
import type { PlanError, PlanRequest } from '../estimation/make-plan.js';
import type { Method } from '../estimation/plan.js';
import { EDGE_RULES, type EdgeRule } from '../graph/lookup.js';
import { rulesOf, STOP_RULES, type StopRule } from '../jobs/stop-rule.js';
import { MAX_SIZE, MIN_SIZE } from '../motifs/catalogue.js';
import { grouped } from '../text/numbers.js';
import { isTriad, motifIds, sizeOfMotif } from './motif-names.js';
import { note } from './output.js';
import { count, integer, listOf, numeric, UNITS, UsageError } from './usage.js';

export interface PlanFlags {
  readonly k?: number[];
  readonly edges?: EdgeRule;
  readonly method?: Method;
  readonly seed?: number;
  readonly motifs?: string[];
  readonly knownNodes?: number;
  readonly knownEdges?: number;
  /** True unless `--no-draws` is given. */
  readonly draws?: boolean;
}

const DEFAULT_SIZE = 4;
const DEFAULT_LOOKUPS = 5000;

export function sizeOption(
  help = `motif sizes from ${MIN_SIZE} to ${MAX_SIZE}, such as 4, 3,5 or 3-5 (default: ${DEFAULT_SIZE})`,
): Option {
  return new Option('-k, --k <sizes>', help).argParser((text, earlier: number[] = []) => [
    ...earlier,
    ...text.split(',').flatMap(sizesIn),
  ]);
}

/** A size, or a range such as `3-5`. */
function sizesIn(text: string): number[] {
  const ends = text.split(/-|–|\.\./).map(integer(MIN_SIZE, MAX_SIZE));
  const least = Math.min(...ends);
  return Array.from({ length: Math.max(...ends) - least + 1 }, (_, step) => least + step);
}

export function edgesOption(): Option {
  return new Option(
    '--edges <rule>',
    'which follows make an edge; directed is either, with triads and reciprocity too',
  ).choices(EDGE_RULES);
}

/** With no `--k`, a motif that is named brings its size. */
export function sizesOf({ k, motifs }: PlanFlags): number[] {
  const sizes = k ?? motifs?.map((word) => sizeOfMotif(word, DEFAULT_SIZE)) ?? [DEFAULT_SIZE];
  return [...new Set(sizes)].sort((a, b) => a - b);
}

export function addPlanOptions(command: Command): void {
  command
    .optionsGroup('What to measure:')
    .addOption(sizeOption())
    .addOption(edgesOption())
    .option(
      '--motifs <ids>',
      'count only these motifs, such as G4,G8, triangle or the triad 300',
      listOf(String),
    )
    .addOption(
      new Option('--method <name>', 'the estimator (default: the best for k)').choices(['wrw', 'wrw-plus']),
    )
    .option('--no-draws', 'use no random accounts, even where they can be drawn')
    .option('--seed <n>', 'makes the result repeatable (default: drawn, and reported)', integer(0))
    .option('--known-nodes <n>', 'use this number of nodes instead of its estimate', count(1))
    .option('--known-edges <n>', 'use this number of edges instead of its estimate', count(1));
}

export function planOf(flags: PlanFlags): Omit<PlanRequest, 'start'> {
  const k = sizesOf(flags);
  const motifs = flags.motifs?.flatMap((word) => motifIds(word, k));
  const triad = flags.motifs?.find(isTriad);
  if (triad && flags.edges && flags.edges !== 'directed')
    throw new UsageError(`--motifs: "${triad}" is a triad, which needs --edges directed.`);
  const { method, seed, knownNodes: nodes, knownEdges: edges } = flags;
  return {
    k,
    edges: triad ? 'directed' : flags.edges,
    method,
    seed,
    motifs,
    // In a request, true would insist on draws.
    draws: flags.draws === false ? false : undefined,
    known: (nodes ?? edges) ? { nodes, edges } : undefined,
  };
}

/** Throws the error again, and one about a plan as wrong usage of the flag behind it. */
export function inFlagsIfPlanError(error: Error): never {
  if (error.name !== 'PlanError') throw error;
  throw new UsageError(`--${(error as PlanError).field.replace('.', '-')}: ${error.message}`);
}

/** A command on a file has no job, and so none of the rules that need one. */
export function addStopOptions(command: Command, place: 'job' | 'file' = 'job'): void {
  command.optionsGroup('When to stop (the first that is reached):');
  for (const { flag, help, expected, accepts, kind, needs } of Object.values(STOP_RULES)) {
    if (place === 'job' || needs !== 'service')
      command.option(flag, help, numeric(expected, accepts, UNITS[kind]));
  }
}

/** The stop rules among the flags, if there are any. */
export function stopOf(flags: StopRule): StopRule | undefined {
  const given = rulesOf(flags);
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}

export function defaultStop(): StopRule {
  note(`No stop rule was given, so the crawl ends after ${grouped(DEFAULT_LOOKUPS)} lookups.`);
  return { lookups: DEFAULT_LOOKUPS };
}
