import { Command, CommanderError } from 'commander';
import { VERSION } from '../version.js';
import { addCheckCommand } from './commands/check.js';
import { addCompareCommand } from './commands/compare.js';
import { addCrawlCommand } from './commands/crawl.js';
import { addDeleteCommand } from './commands/delete.js';
import { addEstimateCommand } from './commands/estimate.js';
import { addExactCommand } from './commands/exact.js';
import { addExportCommand } from './commands/export.js';
import { addGenerateCommand } from './commands/generate.js';
import { addImportCommand } from './commands/import.js';
import { addInitCommand } from './commands/init.js';
import { addListCommand } from './commands/list.js';
import { addMockCommand } from './commands/mock.js';
import { addPurgeCommand } from './commands/purge.js';
import { addReportCommand } from './commands/report.js';
import { addResultsCommand } from './commands/results.js';
import { addResumeCommand } from './commands/resume.js';
import { addServeCommand } from './commands/serve.js';
import { addStopCommand } from './commands/stop.js';
import { addWatchCommand } from './commands/watch.js';
import { addWorkerCommand } from './commands/worker.js';
import { note } from './output.js';
import { examples, UsageError } from './usage.js';

export const EXIT = { done: 0, failed: 1, usage: 2 } as const;

/** Runs a command line, and turns its failure into a message and an exit status. */
export async function runProgram(argv: readonly string[]): Promise<void> {
  try {
    await createProgram().parseAsync(argv);
  } catch (error) {
    if (error instanceof CommanderError) {
      // Commander has already printed the help or the complaint.
      process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.usage;
    } else {
      note(`error: ${error instanceof Error ? error.message : String(error)}`);
      process.exitCode = error instanceof UsageError ? EXIT.usage : EXIT.failed;
    }
  }
}

/** A command's file imports the parts that it runs inside its action, so that start-up stays quick. */
export function createProgram(): Command {
  const program = new Command('waddle')
    .description('Measures the motifs of a social network through its rate-limited API.')
    .version(VERSION)
    .showHelpAfterError('Add --help for the options and some examples.')
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .exitOverride();

  program.commandsGroup('Setting up:');
  addInitCommand(program);
  addCheckCommand(program);

  program.commandsGroup('Jobs:');
  addCrawlCommand(program);
  addListCommand(program);
  addWatchCommand(program);
  addStopCommand(program, 'pause');
  addResumeCommand(program);
  addStopCommand(program, 'cancel');
  addDeleteCommand(program);

  program.commandsGroup('Results:');
  addResultsCommand(program);
  addExportCommand(program);
  addImportCommand(program);
  addCompareCommand(program);
  addReportCommand(program);

  program.commandsGroup('Graph files:');
  addEstimateCommand(program);
  addExactCommand(program);
  addGenerateCommand(program);

  program.commandsGroup('Service and sources:');
  addServeCommand(program);
  addWorkerCommand(program);
  addPurgeCommand(program);
  addMockCommand(program);

  return program
    .commandsGroup('Help:')
    .helpCommand(true)
    .addHelpText(
      'after',
      examples(
        'waddle crawl demo --start 0 --lookups 500',
        'waddle init bluesky',
        'waddle serve',
        'waddle estimate friends.csv --k 3,4',
        'waddle help crawl',
      ),
    );
}
