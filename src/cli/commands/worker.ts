import { type Command, Option } from 'commander';
import { runService, type ServiceFlags, serviceCommand } from '../service-options.js';
import { examples, integer } from '../usage.js';

export function addWorkerCommand(program: Command): void {
  serviceCommand(program, 'worker', [
    new Option('--redis <url>', 'the Redis that the service uses').makeOptionMandatory(),
    new Option('--port <number>', 'serve /healthz, /readyz and /metrics on this port').argParser(
      integer(0, 65_535),
    ),
  ])
    .description("run jobs from a service's queue in Redis")
    .addHelpText(
      'after',
      examples(
        'waddle worker --config waddle.yaml --redis redis://db:6379',
        'waddle worker --config waddle.yaml --redis redis://db:6379 --port 9090',
      ),
    )
    .action((flags: ServiceFlags) => runService(flags, 'worker'));
}
