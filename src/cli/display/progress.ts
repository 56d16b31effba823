import cliProgress from 'cli-progress';
import type { Job } from '../../jobs/job.js';
import { printable } from '../../text/printable.js';
import { isInteractive, note } from '../output.js';
import { statusOf } from './status.js';

export interface ProgressDisplay {
  /** `trouble` says why the job could not be read just now. */
  show(job: Job, trouble?: string): void;
  close(): void;
}

/** A bar on a terminal. Elsewhere, a plain line now and then. */
export function openProgress(logEverySeconds: number): ProgressDisplay {
  return isInteractive() ? openBar() : openLog(1000 * logEverySeconds);
}

function openBar(): ProgressDisplay {
  const { Format, Presets, SingleBar } = cliProgress;
  const bar = new SingleBar(
    {
      barsize: 16,
      clearOnComplete: true,
      forceRedraw: true,
      linewrap: true,
      format: (options, { progress }, { text }) => `${Format.BarFormat(progress, options)} ${text}`,
    },
    Presets.shades_classic,
  );
  bar.start(1, 0, { text: '' });
  const noteOnce = troubleNoter();
  return {
    show(job, trouble) {
      noteOnce(job, trouble);
      bar.update(job.fractionDone ?? 0, { text: printable(statusOf(job, trouble)) });
    },
    close: () => bar.stop(),
  };
}

function openLog(intervalMs: number): ProgressDisplay {
  let loggedAtMs = Date.now();
  const noteOnce = troubleNoter();
  return {
    show(job, trouble) {
      noteOnce(job, trouble);
      if (Date.now() - loggedAtMs < intervalMs) return;
      loggedAtMs = Date.now();
      note(statusOf(job, trouble));
    },
    close() {},
  };
}

/** An outage is explained in full as it begins, since the bar has no room for that. */
function troubleNoter(): ProgressDisplay['show'] {
  let last: string | undefined;
  return ({ waitingFor }, trouble) => {
    const isOutage = waitingFor?.reason === 'source-down' || waitingFor?.reason === 'storage';
    const message = trouble ?? (isOutage ? waitingFor.message : undefined);
    if (message && message !== last) note(message);
    last = message;
  };
}
