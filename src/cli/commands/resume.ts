import type { Command } from 'commander';
import type { StopRule } from '../../jobs/stop-rule.js';
import { commandFor } from '../client/hints.js';
import { addConnectionOptions, type ConnectionFlags, JOB_ARGUMENT } from '../client/options.js';
import type { ReportFlags } from '../display/report.js';
import { print, printJson } from '../output.js';
import { addReportOptions } from '../output-options.js';
import { addStopOptions, stopOf } from '../plan-options.js';
import { examples } from '../usage.js';

interface ResumeFlags extends StopRule, ReportFlags, ConnectionFlags {
  readonly watch?: boolean;
}

export function addResumeCommand(program: Command): void {
  const command = program
    .command('resume')
    .description('go on with a paused job, or extend a finished one with a new stop rule')
    .argument(...JOB_ARGUMENT)
    .option('--watch', 'stay until it ends, as is always done when no service is running');
  addStopOptions(command);
  addReportOptions(command);
  addConnectionOptions(command);
  command
    .addHelpText('after', examples('waddle resume JOB', 'waddle resume JOB --lookups 20000 --watch'))
    .action(resume);
}

async function resume(typed: string, flags: ResumeFlags): Promise<void> {
  const { Follower } = await import('../client/follow.js');
  await Follower.during(flags, 'run', async (follower) => {
    const { client, kind } = follower.connection;
    const job = await client.change(await client.idOf(typed), 'resume', stopOf(flags));
    if (flags.watch || kind !== 'lasting') return follower.follow(job);
    const hint = `Job ${job.id} is ${job.state}. To follow it:\n  ${commandFor('watch', job.id, flags)}`;
    await (flags.json ? printJson(job) : print(hint));
  });
}
