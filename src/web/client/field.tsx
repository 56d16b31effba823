import type { JSX } from 'preact';
import { useId } from 'preact/hooks';

interface FieldProps {
  readonly label: string;
  readonly name: string;
  readonly hint?: string;
  readonly error?: string;
  readonly type?: 'text' | 'number' | 'password';
  readonly defaultValue?: string;
  readonly placeholder?: string;
  readonly autocomplete?: 'current-password';
  readonly pattern?: string;
  readonly required?: boolean;
  readonly min?: number;
  readonly max?: number;
  readonly step?: 'any';
}

/** A labelled input, with its hint or what is wrong with it beneath. */
export function Field({ label, hint, error, ...input }: FieldProps): JSX.Element {
  const id = useId();
  const note = error ?? hint;
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        id={id}
        autocomplete="off"
        autocapitalize="none"
        spellcheck={false}
        aria-invalid={error !== undefined}
        aria-describedby={note && `${id}-note`}
        {...(input as object)}
      />
      {note && (
        <small id={`${id}-note`} class={error ? 'error' : undefined} role={error ? 'alert' : undefined}>
          {note}
        </small>
      )}
    </div>
  );
}
