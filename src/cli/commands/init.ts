import { writeFile } from 'node:fs/promises';
import { Argument, type Command } from 'commander';
import type { TemplateChoices } from '../../config/template.js';
import { shellWord } from '../client/hints.js';
import { USUAL_CONFIG } from '../config-file.js';
import { note, printAll } from '../output.js';
import { examples, rateLimit, UsageError } from '../usage.js';

interface InitFlags extends Partial<Omit<TemplateChoices, 'type'>> {
  readonly output: string;
  readonly force?: boolean;
}

const TYPES: TemplateChoices['type'][] = ['bluesky', 'mastodon', 'github', 'plain', 'custom'];

export function addInitCommand(program: Command): void {
  program
    .command('init')
    .description(`write a commented ${USUAL_CONFIG} for a platform`)
    .addArgument(new Argument('[platform]', 'the type of source').choices(TYPES).default('bluesky'))
    .option('--url <url>', "its address: a Mastodon server's, or a mock's")
    .option('--name <name>', 'what jobs will call the source (default: the platform)')
    .option('--contact <address>', "how the platform's staff can reach you")
    .option('--rate-limit <n[/seconds]>', 'the requests to make a second, or in so many seconds', rateLimit)
    .option('--draws', 'draw random accounts from that address too, as a mock of bluesky or plain allows')
    .option('-o, --output <file>', 'where to write, or - for standard output', USUAL_CONFIG)
    .option('--force', 'replace the file if there is one')
    .addHelpText(
      'after',
      examples(
        'waddle init bluesky --contact you@example.org',
        'waddle init mastodon --url https://mastodon.example.org',
        'waddle init bluesky --url http://127.0.0.1:4000 --rate-limit 500 --draws',
      ),
    )
    .action(init);
}

async function init(type: TemplateChoices['type'], flags: InitFlags): Promise<void> {
  const { configTemplate, needsUrl } = await import('../../config/template.js');
  const { parseConfig } = await import('../../config/parse.js');
  const { platformOf } = await import('../../sources/platforms/choose.js');
  const { output: file, name = type } = flags;
  if (!flags.url && needsUrl(type))
    throw new UsageError(`A ${type} source has no usual address. Give one, as in --url https://example.org`);
  if (flags.draws && type === 'custom')
    throw new UsageError(
      'A custom source needs to be told where to draw from. Leave --draws out, and set "draws" in the file.',
    );
  const text = configTemplate({ ...flags, type, name });
  try {
    parseConfig(text, file, {});
  } catch (error) {
    const causes = (error as Error).message.replace(/^.*?, line \d+: /gm, '');
    throw new UsageError(`Nothing was written. Mend the flag behind this setting: ${causes}`);
  }
  if (file === '-') return printAll([text]);
  await writeFile(file, text, { flag: flags.force ? 'w' : 'wx' }).catch(({ code }: NodeJS.ErrnoException) => {
    throw new Error(
      code === 'EEXIST'
        ? `${file} already exists. Add --force to replace it, or --output - to print the new one.`
        : `Cannot write ${file} (${code}). Choose another file with --output.`,
    );
  });
  const config = file === USUAL_CONFIG ? '' : ` --config ${shellWord(file)}`;
  const canDraw = platformOf(Object.values(parseConfig(text, file, {}).sources)[0]).frame !== undefined;
  note(`Wrote ${file}. Next, try the source${canDraw ? '' : ' from an account that you know'}:`);
  note(`  waddle check ${name}${canDraw ? '' : ' --start ACCOUNT'}${config}`);
}
