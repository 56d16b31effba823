import type { Command } from 'commander';
import type { StopRule } from '../../jobs/stop-rule.js';
import { VERSION } from '../../version.js';
import { printReport, type ReportFlags, subjectOf } from '../display/report.js';
import {
  addGraphFileOptions,
  FILE_ARGUMENT,
  type GraphFileFlags,
  type LabelFlags,
  labelsOption,
  readLabelledComponent,
} from '../graph-file.js';
import { addReportOptions } from '../output-options.js';
import {
  addPlanOptions,
  addStopOptions,
  defaultStop,
  inFlagsIfPlanError,
  type PlanFlags,
  planOf,
  stopOf,
} from '../plan-options.js';
import { askBundle, isBundle } from '../question.js';
import {
  addRehearsalOptions,
  type Estimate,
  prepareRehearsal,
  type RehearsalFlags,
  rehearsalOf,
} from '../rehearsal.js';
import { examples, integer, UsageError } from '../usage.js';

interface EstimateFlags extends PlanFlags, StopRule, ReportFlags, GraphFileFlags, LabelFlags, RehearsalFlags {
  readonly runs: number;
}

/** Every other flag says how to crawl or how to read a graph, and a bundle's crawl is over. */
const BUNDLE_FLAGS = ['k', 'labels', 'json', 'csv', 'table', 'sort', 'top'];

export function addEstimateCommand(program: Command): void {
  const command = program
    .command('estimate')
    .summary('estimate the motifs of a graph file, or recompute a bundle')
    .description(
      "Estimates the motifs of a graph file's largest component, as a crawl would. From a bundle, it computes the job's estimates again, with no request.",
    )
    .argument(FILE_ARGUMENT[0], `a bundle, or ${FILE_ARGUMENT[1]}`);
  addPlanOptions(command);
  command.addOption(labelsOption()).option('--runs <n>', 'repeat with the seeds that follow', integer(1), 1);
  addStopOptions(command, 'file');
  addRehearsalOptions(command);
  addGraphFileOptions(command);
  addReportOptions(command);
  command
    .addHelpText(
      'after',
      examples(
        'waddle estimate friends.csv --k 3,4 --lookups 2000',
        'waddle estimate follows.csv --as bluesky --edges directed --requests 20k',
        'waddle estimate graph.txt.gz --k 6 --steps 1e6 --top 10',
        'waddle estimate graph.gml --motifs G8 --relative-error 0.1',
        'waddle estimate crawl.tar.gz --k 5 --labels countries.csv',
        'waddle estimate - --lookups 8000 --seed 1 --runs 200 --json < edges.txt > runs.jsonl',
      ),
    )
    .action(async (file: string, flags: EstimateFlags) =>
      (await isBundle(file)) ? estimateBundle(file, flags, command) : estimateFile(file, flags),
    );
}

async function estimateBundle(file: string, flags: EstimateFlags, command: Command): Promise<void> {
  const stray = command.options.find((option) => {
    const name = option.attributeName();
    return !BUNDLE_FLAGS.includes(name) && command.getOptionValueSource(name) === 'cli';
  });
  if (stray) {
    throw new UsageError(
      `${stray.long} does not apply to a bundle, whose crawl has been made. It can be asked for another --k, or with --labels.`,
    );
  }
  await printReport((await askBundle(file, flags)).estimates, flags);
}

async function estimateFile(file: string, given: EstimateFlags): Promise<void> {
  const plan = planOf(given);
  const flags = { ...given, edges: plan.edges };
  const firstSeed = await checkPlan(flags).catch(inFlagsIfPlanError);
  const rehearsal = await rehearsalOf(flags);
  const stop = stopOf(flags) ?? defaultStop();
  const estimate = await (rehearsal ? prepareRehearsal(file, flags, rehearsal) : prepare(file, flags));
  for (let run = 0; run < flags.runs; run++) {
    const estimates = await estimate({ ...plan, seed: firstSeed + run, stop });
    const document = { ...estimates, version: VERSION, stop, known: plan.known };
    await printReport(document, { ...flags, subject: subjectOf(file) }, run);
  }
}

async function prepare(file: string, flags: EstimateFlags): Promise<Estimate> {
  const { estimateGraph } = await import('../../estimation/local.js');
  const { graph, labels } = await readLabelledComponent(file, flags);
  return async (options) => estimateGraph(graph, { ...options, labels });
}

/** Refuses a bad request before a long file is read. Gives the seed, which is drawn if there is none. */
async function checkPlan(flags: EstimateFlags): Promise<number> {
  const { makePlan } = await import('../../estimation/make-plan.js');
  if (!Number.isSafeInteger((flags.seed ?? 0) + (flags.runs - 1))) {
    throw new UsageError('--seed: The seed of the last run would be over 2^53 - 1.');
  }
  return makePlan({ ...planOf(flags), start: 0 }).seed;
}
