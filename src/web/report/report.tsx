import type { JSX } from 'preact';
import { renderToString } from 'preact-render-to-string';
import type { Job, JobEstimates } from '../../jobs/job.js';
import { summaryOf } from '../../summary/estimates.js';
import { duration, grouped } from '../../text/numbers.js';
import { printable } from '../../text/printable.js';
import { Found } from '../figures/found.js';
import { pointsOf } from '../figures/glyph.js';
import { LabelTables } from '../figures/groups.js';
import {
  drawWords,
  methodWords,
  originOf,
  requestOf,
  requestWarnings,
  titleOf,
  UNCONFIRMED,
  unreadableWords,
} from '../figures/job-words.js';
import { NetworkTable } from '../figures/network.js';
import { familiesOf } from '../figures/rows.js';
import type { DrawReport, ReportContents } from '../report-contents.js';
import { Degrees } from './degrees.js';
import { dayOf, fetchTimes, methodsOf } from './methods.js';
import { Convergence, mainFamilies, PatternFigure, Patterns, shownRows } from './patterns.js';
import { citedIn } from './references.js';

export const drawReport: DrawReport = async (contents, { styles, policy }) => {
  const { estimates } = contents;
  // Laying out the motifs is most of the work, and the service has crawls to tend in between.
  for (const { shape } of familiesOf([estimates]).flatMap((family) => shownRows(estimates, family))) {
    pointsOf(shape);
    await new Promise((resolve) => setTimeout(resolve));
  }
  return `<!doctype html>\n${renderToString(
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content={policy} />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{`${printable(titleOf(contents.job))} · Waddle report`}</title>
        <style dangerouslySetInnerHTML={{ __html: styles }} />
      </head>
      <body>
        <Report {...contents} />
      </body>
    </html>,
  )}\n`;
};

function Report({ job, estimates, history }: ReportContents): JSX.Element {
  const { estimatedAt, version } = estimates;
  const families = familiesOf([estimates]);
  return (
    <>
      <header>
        <h1>{printable(titleOf(job))}</h1>
        <p>
          {[
            job.name && printable(originOf(job)),
            estimatedAt && dayOf(estimatedAt),
            `Waddle ${version}`,
            `job ${job.id}`,
            job.state !== 'completed' && `unfinished (${job.state})`,
          ]
            .filter(Boolean)
            .join(' · ')}
        </p>
      </header>
      {estimatedAt && (
        <>
          <Found paragraphs={summaryOf(estimates)} />
          <PatternFigure estimates={estimates} families={mainFamilies(estimates)} isMain />
        </>
      )}
      <Warnings job={job} estimates={estimates} />
      {estimatedAt && (
        <>
          <div class="summary">
            <section>
              <h2>Network</h2>
              <NetworkTable network={estimates.network} />
            </section>
            <Crawl job={job} estimates={estimates} />
          </div>
          {families.map((family) => (
            <Patterns key={family} estimates={estimates} family={family} />
          ))}
          {estimates.groups?.map((label) => (
            <section key={label.label}>
              <h2>Groups by {printable(label.label)}</h2>
              <LabelTables label={label} isDirected={estimates.edges === 'directed'} />
            </section>
          ))}
          <Degrees estimates={estimates} />
          <Convergence
            estimates={estimates}
            history={history}
            family={estimates.triads ? 'triads' : job.k[job.k.length - 1]}
          />
          <Methods paragraphs={methodsOf(job, estimates)} />
        </>
      )}
      {!job.pseudonymised && <Repeating job={job} />}
    </>
  );
}

interface JobProps {
  readonly job: Job;
  readonly estimates: JobEstimates;
}

function Warnings({ job, estimates }: JobProps): JSX.Element | null {
  const { state, error } = job;
  const messages = [
    state !== 'completed' &&
      `The job ${state === 'failed' ? 'has' : 'is'} ${state}, and has not reached its stop rule.`,
    error?.message,
    job.imported?.isConfirmed === false && UNCONFIRMED,
    ...[...requestWarnings(job, estimates), ...estimates.warnings].map(({ message }) => message),
  ].filter((message) => typeof message === 'string');
  if (messages.length === 0) return null;
  return (
    <section class="warnings">
      <h2>Warnings</h2>
      <ul>
        {messages.map((message) => (
          <li key={message}>{printable(message)}</li>
        ))}
      </ul>
    </section>
  );
}

function Crawl({ job, estimates }: JobProps): JSX.Element {
  const { source, edges, progress, unreadable, fetched } = estimates;
  const facts = {
    Source: `${source.name} (${source.type})`,
    Graph: source.graph,
    'Edge rule': edges ?? source.edges,
    Method: methodWords(job),
    Draws: drawWords(estimates),
    Lookups: grouped(progress.lookups),
    'From the cache': grouped(progress.cacheHits),
    Requests: grouped(progress.requests),
    Steps: grouped(progress.steps),
    ...(fetched && { 'Lists fetched': fetchTimes(fetched) }),
    'Time run': duration(job.runningSeconds),
    Unreadable: unreadableWords(unreadable).join(', ') || grouped(progress.unreadable),
  };
  return (
    <section>
      <h2>Crawl</h2>
      <table class="facts">
        <tbody>
          {Object.entries(facts).map(([label, fact]) => (
            <tr key={label}>
              <th scope="row">{label}</th>
              <td>{fact}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

function Methods({ paragraphs }: { paragraphs: readonly string[] }): JSX.Element {
  return (
    <>
      <section class="methods">
        <h2>Methods</h2>
        {paragraphs.map((paragraph) => (
          <p key={paragraph}>{printable(paragraph)}</p>
        ))}
      </section>
      <section class="references">
        <h2>References</h2>
        {citedIn(paragraphs.join(' ')).map(({ authors, year, title, venue }) => (
          <p key={title}>
            {authors} ({year}). {title.replace(/[^?]$/, '$&.')} <i>{venue}</i>.
          </p>
        ))}
      </section>
    </>
  );
}

function Repeating({ job }: { job: Job }): JSX.Element {
  const fields = Object.entries(requestOf(job)).filter(([, value]) => value !== undefined);
  // The escapes that `printable` writes are JSON's own.
  const lines = fields.map(([name, value]) => printable(`  "${name}": ${JSON.stringify(value)}`));
  return (
    <section class="repeating">
      <h2>Repeating this job</h2>
      <p>
        Send this to <code>POST /v1/jobs</code> of a Waddle service with the same source. The same version
        takes the same steps on an unchanged network, though a limit on requests or time may end them
        elsewhere. Leave out the seed for an independent crawl.
      </p>
      <pre>{`{\n${lines.join(',\n')}\n}`}</pre>
    </section>
  );
}
