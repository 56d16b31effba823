import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Notice } from '../notice.js';
import { saveResult } from './save.js';

const GROUPS = {
  Estimates: [
    ['CSV', '/estimates?format=csv', 'estimates.csv'],
    ['JSON', '/estimates', 'estimates.json'],
  ],
  History: [
    ['CSV', '/history?format=csv', 'history.csv'],
    ['JSON', '/history', 'history.json'],
  ],
  'Crawled edges': [
    ['Edge list', '/edges', 'edges.txt'],
    ['CSV', '/edges?format=csv', 'edges.csv'],
    ['GraphML', '/edges?format=graphml', 'edges.graphml'],
  ],
};

export function Downloads({ id }: { id: string }): JSX.Element {
  const [error, setError] = useState<Error>();
  return (
    <section class="card" aria-label="Download">
      <h2>Download</h2>
      <dl class="facts">
        {Object.entries(GROUPS).map(([group, formats]) => (
          <div key={group}>
            <dt>{group}</dt>
            <dd class="buttons">
              {formats.map(([format, route, fileName]) => (
                <button
                  key={format}
                  type="button"
                  class="small"
                  aria-label={`${group} as ${format}`}
                  onClick={() => saveResult(id, route, fileName).then(() => setError(undefined), setError)}
                >
                  {format}
                </button>
              ))}
            </dd>
          </div>
        ))}
      </dl>
      {error && <Notice tone="error">{error.message}</Notice>}
    </section>
  );
}
