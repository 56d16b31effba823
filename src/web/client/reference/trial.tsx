import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { Field } from '../field.js';
import { send } from '../service/request.js';
import { type Endpoint, type Parameter, typeOf } from './openapi.js';

const MOST_CHARACTERS_SHOWN = 20_000;
const JSON_TYPE = 'application/json';

/** A form that sends one route's request and shows the reply as it arrives. */
export function Trial({ path, method, operation }: Endpoint): JSX.Element {
  const { parameters = [], requestBody } = operation;
  const [mediaType = JSON_TYPE] = Object.keys(requestBody?.content ?? {});
  const [reply, setReply] = useState<string>();
  const lastCall = useRef<AbortController>(null);

  const submit = async (event: Event): Promise<void> => {
    event.preventDefault();
    const fields = new FormData(event.target as HTMLFormElement);
    const given = (place: Parameter['in']): Record<string, string> => {
      const filled = parameters.filter(({ name, in: where }) => where === place && fields.get(name));
      return Object.fromEntries(filled.map(({ name }) => [name, String(fields.get(name))]));
    };
    const filledPath = path
      .slice(1)
      .replace(/\{(\w+)\}/g, (_, name) => encodeURIComponent(given('path')[name]));
    lastCall.current?.abort();
    const call = new AbortController();
    lastCall.current = call;
    try {
      const response = await send(`${filledPath}?${new URLSearchParams(given('query'))}`, {
        method,
        headers: { ...given('header'), ...(requestBody && { 'content-type': mediaType }) },
        body: fields.get('body') ?? undefined,
        signal: call.signal,
      });
      await show(response, setReply);
    } catch (error) {
      if (!call.signal.aborted) setReply((error as Error).message);
    }
  };

  return (
    <form class="stack" onSubmit={submit}>
      {parameters.length > 0 && (
        <div class="columns">
          {parameters.map(({ name, required, description = '', schema }) => (
            <Field
              key={name}
              label={name}
              name={name}
              required={required}
              placeholder={schema.default?.toString()}
              hint={`${typeOf(schema)}. ${description.replaceAll('`', '')}`}
            />
          ))}
        </div>
      )}
      {mediaType !== JSON_TYPE && <input type="file" name="body" aria-label="Body" />}
      {requestBody && mediaType === JSON_TYPE && (
        <textarea
          name="body"
          aria-label="Body"
          rows={3}
          spellcheck={false}
          defaultValue={JSON.stringify(requestBody.content?.[JSON_TYPE].example ?? {})}
        />
      )}
      <div class="buttons">
        <button type="submit" class="small primary">
          Send
        </button>
      </div>
      {reply !== undefined && <pre role="log">{reply}</pre>}
    </form>
  );
}

async function show(response: Response, setReply: (text: string) => void): Promise<void> {
  let text = `${response.status} ${response.statusText}\n\n`;
  if (response.headers.get('content-type')?.includes('json')) {
    text += JSON.stringify(await response.json(), null, 2);
  } else if (response.body) {
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    for (
      let read = await reader.read();
      !read.done && text.length <= MOST_CHARACTERS_SHOWN;
      read = await reader.read()
    ) {
      text += read.value;
      setReply(text);
    }
    await reader.cancel();
  }
  setReply(text.length > MOST_CHARACTERS_SHOWN ? `${text.slice(0, MOST_CHARACTERS_SHOWN)}…` : text);
}
