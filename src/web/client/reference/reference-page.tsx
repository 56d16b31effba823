import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Notice } from '../notice.js';
import { getJson } from '../service/request.js';
import { useTitle } from '../use-title.js';
import { type Endpoint, fieldsOf, type Message, type OpenApi, typeOf } from './openapi.js';
import { Trial } from './trial.js';

export function ReferencePage(): JSX.Element {
  useTitle('API');
  const [api, setApi] = useState<OpenApi>();
  const [error, setError] = useState<Error>();
  useEffect(() => void getJson<OpenApi>('openapi.json').then(setApi, setError), []);
  if (!api) return error ? <Notice tone="error">{error.message}</Notice> : <p class="empty">Loading…</p>;

  const routes = Object.entries(api.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method: method.toUpperCase(), operation })),
  );
  return (
    <div class="stack">
      <h1>
        API <small>{api.info.version}</small>
      </h1>
      <p>
        {api.info.description} This page is drawn from <a href="openapi.json">openapi.json</a>. If the service
        has a key, send it as <code>Authorization: Bearer KEY</code>.
      </p>
      {[...new Set(routes.map(({ operation }) => operation.tags[0]))].map((tag) => (
        <section key={tag} class="card" aria-label={tag}>
          <h2>{tag}</h2>
          {routes
            .filter(({ operation }) => operation.tags[0] === tag)
            .map((route) => (
              <Route key={route.operation.operationId} {...route} />
            ))}
        </section>
      ))}
    </div>
  );
}

function Route({ path, method, operation }: Endpoint): JSX.Element {
  const { summary, description, requestBody, responses } = operation;
  return (
    <details class="route">
      <summary>
        <code>
          <b class={method}>{method}</b> {path}
        </code>{' '}
        <span>{summary}</span>
      </summary>
      <div class="stack">
        {description && <p>{withCode(description)}</p>}
        <Trial path={path} method={method} operation={operation} />
        {requestBody && <MessageFields title="Body" message={requestBody} />}
        {Object.entries(responses).map(([status, response]) => (
          <MessageFields key={status} title={status} message={response} />
        ))}
      </div>
    </details>
  );
}

function MessageFields({
  title,
  message: { description = '', content = {} },
}: {
  title: string;
  message: Message;
}): JSX.Element {
  const fields = Object.values(content).flatMap(({ schema }) => fieldsOf(schema));
  return (
    <details open={title === 'Body'}>
      <summary>
        <b>{title}</b> {withCode(description)} <small>{Object.keys(content).join(', ')}</small>
      </summary>
      <table class="fields">
        <tbody>
          {fields.map(({ path, schema, isOptional }) => (
            <tr key={path}>
              <th scope="row">
                <code>{path}</code>
              </th>
              <td>
                {typeOf(schema)}
                {isOptional && ', optional'}
              </td>
              <td>{withCode(schema.description ?? '')}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </details>
  );
}

/** Descriptions are Markdown, of which they use only code spans. */
function withCode(markdown: string): (JSX.Element | string)[] {
  return markdown.split('`').map((part, at) => (at % 2 === 1 ? <code key={part}>{part}</code> : part));
}
