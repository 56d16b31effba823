import { Command } from 'commander';
import { VERSION } from '../version.js';

/** A command's file imports the parts that it runs inside its action, so that start-up stays quick. */
export function createProgram(): Command {
  const program = new Command('waddle')
    .description('Measures the motifs of a social network through its rate-limited API, with error bars.')
    .version(VERSION)
    .showHelpAfterError('Add --help for the options and some examples.')
    .exitOverride();
  return program;
}
