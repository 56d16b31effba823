import type { Logger } from 'pino';
import { yieldToEventLoop } from '../../async/waiting.js';
import { CheckpointError } from '../../estimation/crawl.js';
import type { JobStore } from '../../storage/job-store.js';
import { HAS_NOTICES, isActive, type JobRecord, NEEDS_WORKER, type Notice } from '../stored/record.js';
import { idsLabelled, type RecordChange, updateRecord } from '../stored/records.js';
import { bodyOf, noticeOf } from './message.js';
import { WEBHOOK_TIMEOUT_MS, type Webhook } from './webhook.js';

const MOST_KEPT = 10;
const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 15 * 60_000;
const GIVE_UP_MS = 24 * 3_600_000;
/** An attempt that has not ended by then has died with its worker. */
const ATTEMPT_MS = 5 * WEBHOOK_TIMEOUT_MS;

/** These fields with a notice of them. It is stored in the same write, so that no crash can lose it. */
export function withNotice(
  event: Notice['event'],
  record: JobRecord,
  fields: Partial<JobRecord>,
): Partial<JobRecord> {
  const notices = [...(record.notices ?? []), noticeOf(event, { ...record, ...fields })];
  return { ...fields, notices: notices.slice(-MOST_KEPT) };
}

/** Takes the notices off the jobs' records to the webhook, each job's in order. With no webhook it drops them. */
export class Notifier {
  constructor(
    private readonly store: JobStore,
    private readonly webhook: Webhook | undefined,
    private readonly logger: Logger,
  ) {}

  /** Gives a notice to each job that has not moved for this long, once for each such stretch. */
  async findHeldUp(heldUpMs: number): Promise<void> {
    for (const id of await idsLabelled(this.store, NEEDS_WORKER)) {
      await this.update(id, (record) => {
        const { movedAt, heldUpAt = '' } = record;
        if (!isActive(record) || !movedAt || heldUpAt > movedAt) return null;
        if (Date.now() - Date.parse(movedAt) < heldUpMs) return null;
        return withNotice('held-up', record, { heldUpAt: new Date().toISOString() });
      });
    }
  }

  /** Stops at the first failure, so that a webhook which is down is not asked once for every job. */
  async sendAll(signal?: AbortSignal): Promise<void> {
    for (const id of await idsLabelled(this.store, HAS_NOTICES)) {
      if (signal?.aborted || !(await this.send(id))) return;
    }
  }

  /** Sends those of a job's notices that are due. False if one fails. */
  private async send(id: string): Promise<boolean> {
    const { webhook } = this;
    if (!webhook) {
      await this.update(id, ({ notices }) => (notices?.length ? { notices: undefined } : null));
      return true;
    }
    for (let notice = await this.take(id); notice; notice = await this.take(id)) {
      const delivery = await webhook.post(bodyOf(notice));
      if (delivery.kind === 'taken') {
        await this.replace(id, notice, []);
        continue;
      }
      const { event, at, failures = 0 } = notice;
      const isLast = Date.now() - Date.parse(at) > GIVE_UP_MS;
      const delayMs = Math.max(FIRST_RETRY_MS * 2 ** failures, delivery.retryAfterMs);
      const dueMs = Date.now() + Math.min(delayMs, LONGEST_RETRY_MS);
      this.logger.warn(
        { job: id, event, cause: delivery.cause },
        `The webhook failed. ${isLast ? 'The notice is a day old, and is dropped' : 'It will be tried again'}`,
      );
      await this.replace(id, notice, isLast ? [] : [{ ...notice, failures: failures + 1, dueMs }]);
      return false;
    }
    return true;
  }

  /** The job's first notice if that is due. It is put off meanwhile, so that no other worker sends it too. */
  private async take(id: string): Promise<Notice | undefined> {
    let taken: Notice | undefined;
    await this.update(id, ({ notices: [first, ...rest] = [] }) => {
      taken = first && (first.dueMs ?? 0) <= Date.now() ? first : undefined;
      return taken ? { notices: [{ ...taken, dueMs: Date.now() + ATTEMPT_MS }, ...rest] } : null;
    });
    return taken;
  }

  private replace(id: string, { event, at }: Notice, by: readonly Notice[]): Promise<void> {
    return this.update(id, ({ notices = [] }) => ({
      notices: notices.flatMap((each) => (each.event === event && each.at === at ? by : each)),
    }));
  }

  /** A record that cannot be read must not keep the others from being heard. */
  private async update(id: string, change: (record: JobRecord) => Partial<JobRecord> | null): Promise<void> {
    const urgently = (record: JobRecord): RecordChange | null => {
      const fields = change(record);
      return fields && { fields, isUrgent: true };
    };
    await yieldToEventLoop();
    await updateRecord(this.store, id, urgently).catch((error) => {
      if (!(error instanceof CheckpointError)) throw error;
    });
  }
}
