import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Job, JobState } from '../../../jobs/job.js';
import { extended } from '../../../jobs/stop-rule.js';
import { counted } from '../../../text/numbers.js';
import { titleOf } from '../../figures/job-words.js';
import { Dialog } from '../dialog.js';
import { editLink } from '../links.js';
import { Notice } from '../notice.js';
import { jobPath, postJson, request, type ServiceError } from '../service/request.js';
import { StopFields, stopFrom } from './stop-fields.js';

type Action = 'Pause' | 'Resume' | 'Extend' | 'Cancel' | 'Edit and retry' | 'Delete';

const ACTIONS: Record<JobState, readonly Action[]> = {
  queued: ['Pause', 'Extend', 'Cancel'],
  running: ['Pause', 'Extend', 'Cancel'],
  paused: ['Resume', 'Extend', 'Cancel'],
  completed: ['Extend', 'Delete'],
  failed: ['Edit and retry', 'Delete'],
  cancelled: ['Edit and retry', 'Delete'],
};

/** A pseudonymised job has no ids to go on from. */
function actionsOf({ state, pseudonymised }: Job): readonly Action[] {
  return ACTIONS[state].filter((action) => !pseudonymised || action === 'Cancel' || action === 'Delete');
}

interface ActionsProps {
  readonly job: Job;
  readonly onChange: () => void;
  readonly onDelete: () => void;
}

export function Actions({ job, onChange, onDelete }: ActionsProps): JSX.Element {
  const [asking, setAsking] = useState<Action>();
  const [problem, setProblem] = useState<ServiceError>();
  const ask = (action?: Action): void => {
    setProblem(undefined);
    setAsking(action);
  };
  const attempt = (call: Promise<unknown>, done = onChange): void => {
    call.then(() => {
      ask(undefined);
      done();
    }, setProblem);
  };
  const post = (route: string, body?: object): void => attempt(postJson(jobPath(job.id, route), body));
  const choose = (action: Action): void => {
    if (action === 'Pause') post('/pause');
    else if (action === 'Resume') post('/resume');
    else if (action === 'Edit and retry') location.assign(editLink(job.id));
    else ask(action);
  };
  const refusal = problem && <Notice tone="error">{problem.message}</Notice>;
  const dismiss = (): void => ask(undefined);

  return (
    <div class="actions">
      <div class="buttons">
        {actionsOf(job).map((action) => (
          // Pause and Resume are one button, so that the focus stays on it.
          <button
            key={action === 'Resume' ? 'Pause' : action}
            type="button"
            class="small"
            onClick={() => choose(action)}
          >
            {action}
          </button>
        ))}
      </div>
      {!asking && refusal}
      {asking === 'Extend' && (
        <Dialog
          title="Extend the job"
          submitLabel="Extend"
          onDismiss={dismiss}
          onSubmit={(fields) => post('/resume', { stop: stopFrom(fields) })}
        >
          <p>
            It has used {counted(job.progress.lookups, 'lookup')}. It will go on from there to the first of
            these totals.
          </p>
          <StopFields initial={extended(job.stop)} />
          {refusal}
        </Dialog>
      )}
      {asking === 'Cancel' && (
        <Dialog
          title="Cancel the job?"
          submitLabel="Cancel the job"
          isDangerous
          onDismiss={dismiss}
          onSubmit={() => post('/cancel')}
        >
          <p>“{titleOf(job)}” stops for good and keeps its results. To go on later, pause it instead.</p>
          {refusal}
        </Dialog>
      )}
      {asking === 'Delete' && (
        <Dialog
          title="Delete the job?"
          submitLabel="Delete the job"
          isDangerous
          onDismiss={dismiss}
          onSubmit={() => attempt(request(jobPath(job.id), { method: 'DELETE' }), onDelete)}
        >
          <p>The estimates, history and crawled edges of “{titleOf(job)}” are removed for good.</p>
          {refusal}
        </Dialog>
      )}
    </div>
  );
}
