import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { TABLE_NAMES } from '../../../api/formats/table-names.js';
import { capitalised } from '../../../summary/words.js';
import { Notice } from '../notice.js';
import { jobPath, request } from '../service/request.js';
import type { Run } from '../service/use-run.js';
import { save } from './save.js';

type Download = readonly [format: string, route: string, fileName: string];

function downloadsOf({ estimates }: Run): Record<string, readonly Download[]> {
  const tables = TABLE_NAMES.filter(
    (name) => name !== 'motifs' && (name === 'mixing' ? 'groups' : name) in estimates,
  );
  return {
    Bundle: [
      ['Account ids', '/bundle', 'bundle.tar.gz'],
      ['Pseudonyms', '/bundle?pseudonymise=true', 'pseudonymised.tar.gz'],
    ],
    Estimates: [
      ['CSV', '/estimates?format=csv', 'estimates.csv'],
      ['JSON', '/estimates', 'estimates.json'],
    ],
    'CSV tables': tables.map((name) => [
      capitalised(name),
      `/estimates?format=csv&table=${name}`,
      `${name}.csv`,
    ]),
    History: [
      ['CSV', '/history?format=csv', 'history.csv'],
      ['JSON', '/history', 'history.json'],
    ],
    'Crawled edges': [
      ['Edge list', '/edges', 'edges.txt'],
      ['CSV', '/edges?format=csv', 'edges.csv'],
      ['GraphML', '/edges?format=graphml', 'edges.graphml'],
    ],
    Accounts: [['CSV', '/nodes?format=csv', 'nodes.csv']],
    Unreadable: [['CSV', '/unreadable?format=csv', 'unreadable.csv']],
  };
}

export function Downloads({ run }: { run: Run }): JSX.Element {
  const { id } = run.job;
  return (
    <section class="card" aria-label="Download">
      <h2>Download</h2>
      <dl class="facts">
        {Object.entries(downloadsOf(run)).map(([group, formats]) => (
          <div key={group}>
            <dt>{group}</dt>
            <dd class="buttons">
              {formats.map(([format, route, fileName]) => (
                <DownloadButton
                  key={format}
                  label={group === 'CSV tables' ? `${format} as CSV` : `${group} as ${format}`}
                  path={jobPath(id, route)}
                  fileName={`waddle-${id}-${fileName}`}
                >
                  {format}
                </DownloadButton>
              ))}
            </dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

interface ButtonProps {
  readonly label: string;
  readonly path: string;
  readonly fileName: string;
  readonly children: ComponentChildren;
}

/** A plain link could not send the API key. */
export function DownloadButton({ label, path, fileName, children }: ButtonProps): JSX.Element {
  const [error, setError] = useState<Error>();
  const [isBusy, setBusy] = useState(false);
  const download = (): void => {
    if (isBusy) return;
    setBusy(true);
    setError(undefined);
    request(path)
      .then(async (response) => save(await response.blob(), fileName))
      .catch(setError)
      .finally(() => setBusy(false));
  };
  return (
    <>
      <button type="button" class="small" aria-label={label} aria-disabled={isBusy} onClick={download}>
        {children}
      </button>
      {error && <Notice tone="error">{error.message}</Notice>}
    </>
  );
}
