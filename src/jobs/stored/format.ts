import { CheckpointError } from '../../estimation/crawl.js';

/** The version of job records, stored estimates and histories. Checkpoints carry their own. */
const FORMAT = 1;

export function damaged(what: string, how: string): CheckpointError {
  const message = `The job's ${what} is damaged: ${how}. Restore the data from a backup, or post the job again.`;
  return new CheckpointError('checkpoint-damaged', message);
}

export function withFormat(json: string): string {
  return `{"format":${FORMAT},"value":${json}}`;
}

export function parseStored<T>(text: string | Buffer, what: string): T {
  let stored: { format?: unknown; value?: T } | null;
  try {
    stored = JSON.parse(text.toString());
  } catch {
    throw damaged(what, 'it is not JSON');
  }
  if (typeof stored?.format === 'number' && stored.format > FORMAT) {
    const message = `The job's ${what} has format ${stored.format}, and this version of Waddle reads up to ${FORMAT}. Upgrade Waddle.`;
    throw new CheckpointError('checkpoint-newer-format', message);
  }
  if (stored?.format !== FORMAT || !stored.value) throw damaged(what, 'its format or its value is missing');
  return stored.value;
}
