import { open } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import type { Command } from 'commander';
import type { Job } from '../../jobs/job.js';
import { counted } from '../../text/numbers.js';
import { commandFor } from '../client/hints.js';
import { addConnectionOptions, type ConnectionFlags, withClient } from '../client/options.js';
import { note, print, printJson } from '../output.js';
import { examples } from '../usage.js';

export function addImportCommand(program: Command): void {
  const command = program
    .command('import')
    .description("store a bundle's job, to compare it or to go on with it, and print its new id")
    .argument('<bundle>', 'a file from waddle export JOB bundle, or - for standard input')
    .option('--json', 'print the whole job as JSON');
  addConnectionOptions(command);
  command
    .addHelpText(
      'after',
      examples(
        'waddle import crawl.tar.gz',
        'waddle export JOB bundle | waddle import - --server https://lab.example',
      ),
    )
    .action(async (file: string, flags: ConnectionFlags & { json?: boolean }) => {
      const bundle = file === '-' ? process.stdin : await opened(file);
      await withClient(
        flags,
        async (client) => {
          const job = await client.importBundle(bundle);
          for (const line of notesOn(job, flags)) note(line);
          await (flags.json ? printJson(job) : print(job.id));
        },
        'import',
      ).finally(() => bundle.destroy());
    });
}

async function opened(file: string): Promise<Readable> {
  const handle = await open(file).catch(({ code }: NodeJS.ErrnoException) => {
    throw new Error(code === 'ENOENT' ? `There is no file ${file}.` : `Cannot read ${file} (${code}).`);
  });
  if (!(await handle.stat()).isDirectory()) return handle.createReadStream();
  await handle.close();
  throw new Error(`${file} is a folder. Name the .tar.gz file itself.`);
}

function* notesOn(job: Job, flags: ConnectionFlags): Generator<string> {
  const { id, state, source, progress, imported, pseudonymised } = job;
  yield `Imported a ${state} job of ${counted(progress.lookups, 'lookup')} on source "${source}".`;
  if (!imported?.isConfirmed) {
    yield 'It shows the estimates that came with it, but this version of Waddle computes others from its evidence. Either the estimator has changed since, or they were altered. waddle estimate BUNDLE gives the new ones.';
  }
  if (pseudonymised) yield 'It is pseudonymised, so it cannot be resumed.';
  else if (state === 'paused')
    yield `To go on with it where that source is configured:\n  ${commandFor('resume', id, flags)}`;
}
