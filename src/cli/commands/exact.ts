import type { Command } from 'commander';
import type { EdgeRule } from '../../graph/lookup.js';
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
import { edgesOption, sizeOption, sizesOf } from '../plan-options.js';
import { examples } from '../usage.js';

interface ExactFlags extends ReportFlags, GraphFileFlags, LabelFlags {
  readonly k?: number[];
  readonly edges?: EdgeRule;
  readonly force?: boolean;
}

export function addExactCommand(program: Command): void {
  const command = program
    .command('exact')
    .description("count the motifs of a graph file's largest component exactly")
    .argument(...FILE_ARGUMENT)
    .addOption(sizeOption())
    .addOption(edgesOption())
    .addOption(labelsOption())
    .option('--force', 'count even if it will take more than some minutes');
  addGraphFileOptions(command);
  addReportOptions(command);
  command
    .addHelpText(
      'after',
      examples(
        'waddle exact friends.csv --labels countries.csv',
        'waddle exact graph.txt.gz --k 3,4,5 --json',
        'waddle exact follows.csv --edges directed --k 3',
        'waddle exact small.graphml --k 7 --top 10',
      ),
    )
    .action(countFile);
}

async function countFile(file: string, flags: ExactFlags): Promise<void> {
  const { obstacleTo } = await import('../../motifs/exact/reach.js');
  const { exactDocument } = await import('../exact-document.js');
  const { graph, labels } = await readLabelledComponent(file, flags);
  const sizes = sizesOf(flags);
  for (const k of flags.force ? [] : sizes.toReversed()) {
    const obstacle = obstacleTo(graph, k);
    if (!obstacle) continue;
    throw new Error(
      `Exact counts for k ${k} are beyond reach on this graph: ${obstacle}. Use waddle estimate, or a smaller k, or --force to wait.`,
    );
  }
  await printReport(exactDocument(graph, sizes, flags.edges, labels), { ...flags, subject: subjectOf(file) });
}
