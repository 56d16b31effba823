import type { TableName } from '../../api/formats/table-names.js';
import type { Tabulated } from '../../api/formats/tables.js';
import type { Warning } from '../../estimation/estimates.js';
import { type Selection, selectMotifs } from '../../estimation/select.js';
import { summaryOf } from '../../summary/estimates.js';
import { counted, grouped } from '../../text/numbers.js';
import { jsonLine, note, printTo, styled } from '../output.js';
import type { OutputFlags } from '../output-options.js';
import { sectionsOf } from './sections.js';
import { wrapped } from './table.js';

export interface ReportFlags extends OutputFlags, Omit<Selection, 'k'> {
  readonly table?: TableName;
  /** A file to write instead of standard output. */
  readonly output?: string;
  /** What was measured, where the document has no source to say so. */
  readonly subject?: string;
}

/**
 * Prints an estimates document: as one line of JSON, as CSV, or as tables for a person. `run` counts the
 * documents printed before it, so that they make one CSV table.
 */
export async function printReport(document: Tabulated, flags: ReportFlags, run = 0): Promise<void> {
  const { json, csv, sort, top, output } = flags;
  if (json) return printTo(output, [jsonLine(selectMotifs(document, { sort, top }))]);
  if (!csv) return printTo(output, [`${run > 0 ? '\n' : ''}${reportText(document, flags)}\n`]);
  if (flags.table === 'triads' && (document.edges ?? document.source?.edges) !== 'directed')
    throw new Error(
      'There are no triads, as these estimates have no directions. Measure with --edges directed.',
    );
  const { TABLES } = await import('../../api/formats/tables.js');
  const [header, ...rows] = TABLES[flags.table ?? 'motifs'](selectMotifs(document, { sort, top }));
  await printTo(output, run > 0 ? rows : [header, ...rows]);
  if (run === 0 && flags.table !== 'warnings') noteWarnings(document.warnings);
}

export function reportText(document: Tabulated, { sort, top, subject }: ReportFlags): string {
  return paragraphs([
    ...summaryOf(document, subject).map(wrapped),
    provenance(document),
    ...sectionsOf(document, { sort, top }),
    warningLines(document.warnings),
  ]);
}

export function subjectOf(file: string): string {
  return `the largest component of ${file === '-' ? 'the input' : file}`;
}

export function paragraphs(sections: readonly string[][]): string {
  return sections.flatMap((lines) => (lines.length > 0 ? [lines.join('\n')] : [])).join('\n\n');
}

export function warningLines(warnings: readonly Warning[]): string[] {
  return warnings
    .flatMap(({ message }) => wrapped(`Warning: ${message}`))
    .map((line) => styled('yellow', line));
}

/** For output that a program reads, while a person may be watching. */
export function noteWarnings(warnings: readonly Warning[]): void {
  for (const { message } of warnings) note(`Warning: ${message}`);
}

/** How the values were got. The summary has said which accounts they describe, and how large an unseen one could be. */
function provenance(document: Tabulated): string[] {
  const { job, name, method, seed, progress, edges, draws, fetched, leftOut } = document;
  const rule = edges ? `, edges ${edges}` : '';
  if (method === 'exact') return [`Exact counts of induced subgraphs${rule}`];
  const tallies = [counted(progress.lookups, 'lookup'), counted(progress.steps, 'step')];
  if (progress.requests !== undefined) tallies.push(counted(progress.requests, 'request'));
  if (draws) tallies.push(counted(draws.accounts, 'random account'));
  const reasons = Object.entries(document.unreadable ?? {}).flatMap(([reason, count]) =>
    count > 0 ? `${grouped(count)} ${reason}` : [],
  );
  const reused = fetched?.reused.reduce((sum, { lists }) => sum + lists, 0);
  return [
    job && `Job ${job}${name ? `: ${name}` : ''}`,
    `Estimated by ${method}${document.pseudonymised ? '' : ` with seed ${seed}`}${rule}: ${tallies.join(', ')}`,
    leftOut &&
      `${Math.round(100 * leftOut.share)}% of the ${grouped(leftOut.entries)} list entries read named other accounts, such as remote ones, and are left out`,
    fetched &&
      `Lists fetched ${span(fetched.from, fetched.to)}${reused ? `, ${grouped(reused)} of them by other jobs` : ''}`,
    progress.unreadable > 0 &&
      [counted(progress.unreadable, 'unreadable account'), reasons.join(', ')].filter(Boolean).join(': '),
  ].flatMap((line) => (line ? wrapped(line) : []));
}

/** Between two times in ISO 8601, to the minute. */
function span(from: string, to: string): string {
  const [first, last] = [from, to].map((time) => time.slice(0, 16).replace('T', ' '));
  return first === last ? `at ${first} UTC` : `from ${first} to ${last} UTC`;
}
