import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Job } from '../../../jobs/job.js';
import { jobLink } from '../links.js';
import { request } from '../service/request.js';

/** Asks for a bundle, and opens the job that it becomes. `onError` is told nothing when a new try begins. */
export function ImportButton({ onError }: { onError: (error?: Error) => void }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const [isBusy, setBusy] = useState(false);
  const upload = async (chooser: HTMLInputElement): Promise<void> => {
    const body = chooser.files?.[0];
    if (!body) return;
    setBusy(true);
    onError();
    try {
      const reply = await request('v1/bundles', {
        method: 'POST',
        body,
        headers: { 'content-type': 'application/gzip' },
      });
      location.assign(jobLink(((await reply.json()) as Job).id));
    } catch (error) {
      onError(error as Error);
    }
    // Choosing the same file again must count as a change.
    chooser.value = '';
    setBusy(false);
  };
  return (
    <>
      <button
        type="button"
        class="small"
        aria-disabled={isBusy}
        onClick={() => isBusy || input.current?.click()}
      >
        {isBusy ? 'Importing…' : 'Import a bundle'}
      </button>
      <input ref={input} type="file" hidden onChange={(event) => upload(event.currentTarget)} />
    </>
  );
}
