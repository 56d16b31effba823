import type { Command } from 'commander';
import type { CrawlPlan } from '../../estimation/plan.js';
import type { StopRule } from '../../jobs/job.js';
import { VERSION } from '../../version.js';
import { printReport, type ReportFlags, subjectOf } from '../display/report.js';
import { addGraphFileOptions, FILE_ARGUMENT, type GraphFileFlags, readComponent } from '../graph-file.js';
import { addReportOptions } from '../output-options.js';
import {
  addPlanOptions,
  addStopOptions,
  defaultStop,
  type PlanFlags,
  planOf,
  stopOf,
} from '../plan-options.js';
import {
  addRehearsalOptions,
  type Estimate,
  prepareRehearsal,
  type RehearsalFlags,
  rehearsalOf,
} from '../rehearsal.js';
import { examples, integer, UsageError } from '../usage.js';

interface EstimateFlags extends PlanFlags, StopRule, ReportFlags, GraphFileFlags, RehearsalFlags {
  readonly runs: number;
}

export function addEstimateCommand(program: Command): void {
  const command = program
    .command('estimate')
    .description("estimate the motifs of a graph file's largest component, as a crawl would")
    .argument(...FILE_ARGUMENT);
  addPlanOptions(command);
  command.option('--runs <n>', 'repeat with the seeds that follow', integer(1), 1);
  addStopOptions(command, 'file');
  addRehearsalOptions(command);
  addGraphFileOptions(command);
  addReportOptions(command);
  command
    .addHelpText(
      'after',
      examples(
        'waddle estimate friends.csv --k 3,4 --lookups 2000',
        'waddle estimate follows.csv --as bluesky --edges directed --requests 20000',
        'waddle estimate graph.txt.gz --k 6 --steps 1e6 --top 10',
        'waddle estimate graph.gml --motifs G8 --relative-error 0.1',
        'waddle estimate - --lookups 8000 --seed 1 --runs 200 --json < edges.txt > runs.jsonl',
      ),
    )
    .action(estimateFile);
}

async function estimateFile(file: string, given: EstimateFlags): Promise<void> {
  const plan = planOf(given);
  const flags = { ...given, edges: plan.edges };
  const { seed: firstSeed } = await checkPlan(flags);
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
  const graph = await readComponent(file, flags);
  return async (options) => estimateGraph(graph, options);
}

/** Refuses a bad request before a long file is read, and draws the seed if there is none. */
async function checkPlan(flags: EstimateFlags): Promise<CrawlPlan<number>> {
  const { makePlan, PlanError } = await import('../../estimation/make-plan.js');
  if (!Number.isSafeInteger((flags.seed ?? 0) + (flags.runs - 1))) {
    throw new UsageError('--seed: The seed of the last run would be over 2^53 - 1.');
  }
  try {
    return makePlan({ ...planOf(flags), start: 0 });
  } catch (error) {
    if (error instanceof PlanError)
      throw new UsageError(`--${error.field.replace('.', '-')}: ${error.message}`);
    throw error;
  }
}
