import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';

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

interface SelectProps {
  readonly label: string;
  readonly name: string;
  /** An empty one leaves the choice to the service. */
  readonly options: readonly string[];
  readonly initial: string;
  readonly hint?: string;
  readonly onChoose?: (index: number) => void;
}

export function Select({ label, name, options, initial, hint, onChoose }: SelectProps): JSX.Element {
  const id = useId();
  const [value, setValue] = useState(initial);
  const choose = ({ value: chosen, selectedIndex }: HTMLSelectElement): void => {
    setValue(chosen);
    onChoose?.(selectedIndex);
  };
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} name={name} value={value} onInput={(event) => choose(event.currentTarget)}>
        {options.map((option) => (
          <option key={option} value={option}>
            {option || 'automatic'}
          </option>
        ))}
      </select>
      {hint && <small>{hint}</small>}
    </div>
  );
}

interface CheckProps {
  readonly label: string;
  readonly name: string;
  readonly hint?: string;
  readonly value?: string;
  readonly defaultChecked: boolean;
}

export function Check({ label, hint, ...input }: CheckProps): JSX.Element {
  const id = useId();
  return (
    <div class="check">
      <input id={id} type="checkbox" aria-describedby={hint && `${id}-note`} {...input} />
      <label for={id}>{label}</label>
      {hint && <small id={`${id}-note`}>{hint}</small>}
    </div>
  );
}
