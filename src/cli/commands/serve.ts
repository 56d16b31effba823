import { type Command, Option } from 'commander';
import { DEFAULT_DATA_DIR, DEFAULT_PORT } from '../../service/defaults.js';
import { runService, type ServiceFlags, serviceCommand } from '../service-options.js';
import { examples, integer } from '../usage.js';

export function addServeCommand(program: Command): void {
  serviceCommand(program, 'serve', [
    new Option('--data-dir <folder>', 'where jobs and the cache are kept').default(DEFAULT_DATA_DIR),
    new Option('--redis <url>', 'keep them in Redis instead, shared with any workers'),
    new Option('--no-worker', 'leave the jobs to `waddle worker` processes'),
    new Option('--port <number>', 'port to listen on; 0 takes a free one')
      .argParser(integer(0, 65_535))
      .default(DEFAULT_PORT),
  ])
    .description('run the service: its API, its dashboard and its jobs')
    .addHelpText(
      'after',
      examples(
        'waddle serve',
        'waddle serve --config waddle.yaml --data-dir /var/lib/waddle',
        'WADDLE_API_KEY=… waddle serve --config waddle.yaml --host 0.0.0.0 --redis redis://db:6379 --no-worker',
      ),
    )
    .action((flags: ServiceFlags) => runService(flags, 'serve'));
}
