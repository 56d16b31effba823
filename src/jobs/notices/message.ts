import { counted, duration } from '../../text/numbers.js';
import { printable } from '../../text/printable.js';
import type { Job } from '../job.js';
import { stopWords } from '../stop-rule.js';
import type { JobRecord, Notice } from '../stored/record.js';
import { viewOf } from '../view.js';

/** What a job has to tell at this moment. It is kept on the record until the webhook has taken it. */
export function noticeOf(event: Notice['event'], record: JobRecord): Notice {
  const { id, name, state, source, progress, stoppedBy, error, waitingFor } = viewOf(record);
  const title = name ? `"${name}" (${id})` : id;
  const cost = `${counted(progress.lookups, 'lookup')} and ${counted(progress.requests, 'request')}`;
  const cause = (event === 'held-up' ? waitingFor : error)?.message;
  const text = `Waddle: job ${title} on ${source} ${happening(event, record)}, after ${cost}.${cause ? ` ${cause}` : ''}`;
  const job: Partial<Job> = { id, name, state, source, progress, stoppedBy, error, waitingFor };
  return { event, at: new Date().toISOString(), text, job };
}

function happening(event: Notice['event'], { stop, stoppedBy, movedAt, createdAt }: JobRecord): string {
  switch (event) {
    case 'completed': {
      if (stoppedBy === 'exhausted') return 'has completed, with nothing left to look up';
      const rule = stoppedBy && stopWords(stop)[stoppedBy];
      return rule ? `has completed at its stop rule (${rule})` : 'has completed';
    }
    case 'failed':
      return 'has failed';
    case 'cancelled':
      return 'has been cancelled';
    case 'paused':
      return 'has paused itself';
    case 'held-up':
      return `has stood still for ${duration((Date.now() - Date.parse(movedAt ?? createdAt)) / 1000)}`;
  }
}

/**
 * Slack shows `text`, and passes over the fields that it does not know. It takes `<…>` for a link or a mention
 * unless those three characters are escaped, and `mrkdwn: false` turns off the rest of its markup.
 */
export function bodyOf({ event, at, text, job }: Notice): string {
  const escaped = printable(text).replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  return JSON.stringify({ text: escaped, mrkdwn: false, unfurl_links: false, event, at, job });
}
