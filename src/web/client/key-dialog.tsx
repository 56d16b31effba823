import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { Dialog } from './dialog.js';
import { Field } from './field.js';
import { askForKeyWith } from './service/request.js';

interface Question {
  readonly wasWrong: boolean;
  answer(key: string): void;
}

export function KeyDialog(): JSX.Element | null {
  const [question, setQuestion] = useState<Question>();
  useLayoutEffect(
    () => askForKeyWith((wasWrong) => new Promise((answer) => setQuestion({ wasWrong, answer }))),
    [],
  );
  if (!question) return null;
  const submit = (fields: FormData): void => {
    setQuestion(undefined);
    question.answer(String(fields.get('key')).trim());
  };
  return (
    <Dialog title="This service needs its key" submitLabel="Continue" onSubmit={submit}>
      <Field
        label="API key"
        name="key"
        type="password"
        autocomplete="current-password"
        pattern="\s*[!-~]+\s*"
        required
        hint="The value of WADDLE_API_KEY. It is kept until you close this tab."
        error={question.wasWrong ? 'That key is wrong.' : undefined}
      />
    </Dialog>
  );
}
