import type { JSX } from 'preact';
import type { HistoryPoint, JobEstimates } from '../../jobs/job.js';
import { MODEL_ERROR_WORDS } from '../../summary/chance.js';
import { capitalised, listed } from '../../summary/words.js';
import { grouped } from '../../text/numbers.js';
import { ConvergenceChart } from '../figures/convergence-chart.js';
import { UNKNOWN } from '../figures/format.js';
import { Glyph } from '../figures/glyph.js';
import { PatternChart, plotOf } from '../figures/pattern-chart.js';
import {
  type Family,
  familiesOf,
  figureIn,
  isConnected,
  MEASURE_TITLES,
  type Measure,
  measuresOf,
  notableFirst,
  type PatternRow,
  rowsOf,
  sorted,
  traceOf,
} from '../figures/rows.js';
import { doubtNote, Estimate, StandingWord } from '../figures/value.js';
import { FIGURE_WIDTH, FigureInParts } from './page.js';

/** A longer catalogue is cut to this many, which fit under the opening sentences. */
const MOST_ROWS = 21;
/** In pixels. On Letter paper it leaves room for 20 lines of opening sentences. */
const MOST_ROWS_HEIGHT = 400;
const ROWS_A_PART = 7;
const MOST_TRACES = 4;

const COLUMN_TITLES = { ...MEASURE_TITLES, expected: 'Expected count' };

function titleOfFamily(family: Family): string {
  return family === 'triads' ? 'Triads' : `Motifs of ${family} nodes`;
}

function commonest(rows: readonly PatternRow[], most: number): readonly PatternRow[] {
  const measure = measuresOf(rows).includes('concentration') ? 'concentration' : 'count';
  if (rows.length <= most) return rows;
  const seen = rows.filter(({ estimates }) => figureIn(estimates[0], measure).value);
  return sorted(seen, 'highest', measure).slice(0, most);
}

export function shownRows(estimates: JobEstimates, family: Family): readonly PatternRow[] {
  return commonest(rowsOf([estimates], family), MOST_ROWS);
}

/** The families that the first page's figure has room for. */
export function mainFamilies(estimates: JobEstimates): Family[] {
  let rows = 0;
  return familiesOf([estimates]).filter((family) => {
    rows += shownRows(estimates, family).filter(isConnected).length;
    return rows <= MOST_ROWS;
  });
}

function subjectOf(estimates: JobEstimates, family: Family): string {
  const all = rowsOf([estimates], family).length;
  const shown = shownRows(estimates, family).length;
  return `${titleOfFamily(family)}${shown < all ? ` (the ${shown} commonest of ${grouped(all)})` : ''}`;
}

interface FigureProps {
  readonly estimates: JobEstimates;
  readonly families: readonly Family[];
  readonly isMain?: boolean;
}

export function PatternFigure({ estimates, families, isMain }: FigureProps): JSX.Element | null {
  const rows = families.flatMap((family) => shownRows(estimates, family)).filter(isConnected);
  if (rows.length === 0) return null;
  const measures = measuresOf(rows);
  const plots = (measures.length > 1 ? measures.filter((measure) => measure !== 'count') : measures).map(
    plotOf,
  );
  const rowHeight = Math.min(30, Math.floor(MOST_ROWS_HEIGHT / rows.length));
  return (
    <FigureInParts
      items={rows}
      perPart={isMain ? MOST_ROWS : ROWS_A_PART}
      draw={(some) => (
        <PatternChart rows={some} scaledTo={rows} plots={plots} width={FIGURE_WIDTH} rowHeight={rowHeight} />
      )}
    >
      {capitalised(listed(families.map((family) => subjectOf(estimates, family).toLowerCase())))}, with 95%
      intervals on logarithmic scales.{' '}
      {measures.includes('ratio') &&
        `A ratio above 1 is commoner than chance. The grey band is the ${MODEL_ERROR_WORDS}. `}
      {families.includes('triads') && 'An arrow is a follow, and a pair follow each other. '}A hollow dot is
      unreliable.
    </FigureInParts>
  );
}

/** The table of the triads, or of the motifs of one size, and their figure unless the first page has it. */
export function Patterns({ estimates, family }: { estimates: JobEstimates; family: Family }): JSX.Element {
  const rows = shownRows(estimates, family);
  if (rows.length === 0) return <p>{titleOfFamily(family)}: none has an estimate.</p>;
  return (
    <section>
      <h2>{titleOfFamily(family)}</h2>
      {!mainFamilies(estimates).includes(family) && (
        <PatternFigure estimates={estimates} families={[family]} />
      )}
      <PatternTable rows={rows} measures={measuresOf(rows)} subject={subjectOf(estimates, family)} />
    </section>
  );
}

interface TableProps {
  readonly rows: readonly PatternRow[];
  readonly measures: readonly Measure[];
  readonly subject: string;
}

function PatternTable({ rows, measures, subject }: TableProps): JSX.Element {
  const hasRatios = measures.includes('ratio');
  const columns = (['concentration', 'count', 'expected', 'ratio'] as const).slice(0, hasRatios ? 4 : 2);
  const { isDirected } = rows[0].shape;
  return (
    <div class="table">
      <table class="patterns">
        <caption>
          {subject}, with 95% intervals. A dash means no estimate.{' '}
          {doubtNote(
            rows.flatMap(({ estimates }) => columns.map((column) => figureIn(estimates[0], column))),
          )}{' '}
          {isDirected && 'A concentration is a share of the 13 connected types. '}
          {hasRatios &&
            `A ratio is “near chance” if its interval reaches into the ${MODEL_ERROR_WORDS}, or the counts are too small to tell.`}
        </caption>
        <thead>
          <tr>
            <th scope="col">{isDirected ? 'Triad' : 'Motif'}</th>
            {columns.map((column) => (
              <th key={column} scope="col" class="number">
                {COLUMN_TITLES[column]}
              </th>
            ))}
            {hasRatios && (
              <th scope="col" class="number">
                Profile
              </th>
            )}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ shape, estimates: [estimate] }) => (
            <tr key={shape.id}>
              <th scope="row">
                <Glyph shape={shape} size={26} />
                <span class="name">
                  {shape.name} <small>{shape.id}</small>
                  <StandingWord estimate={estimate} />
                </span>
              </th>
              {columns.map((column) => (
                <td key={column} class="number">
                  <Estimate figure={figureIn(estimate, column)} />
                </td>
              ))}
              {hasRatios && (
                <td class="number">
                  {estimate?.profile
                    ?.toFixed(2)
                    .replace(/^-(?=0.00)/, '')
                    .replace('-', '−') ?? UNKNOWN}
                </td>
              )}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

interface ConvergenceProps {
  readonly estimates: JobEstimates;
  readonly history: readonly HistoryPoint[];
  readonly family: Family;
}

export function Convergence({ estimates, history, family }: ConvergenceProps): JSX.Element | null {
  const shapes = notableFirst(rowsOf([estimates], family))
    .map(({ shape }) => shape)
    .slice(0, MOST_TRACES)
    .filter(({ id }) => traceOf(history, id).length > 1);
  if (shapes.length === 0) return null;
  return (
    <section>
      <h2>Convergence</h2>
      <FigureInParts
        items={shapes}
        perPart={2}
        draw={(some) => <ConvergenceChart shapes={some} histories={[history]} width={FIGURE_WIDTH} />}
      >
        {titleOfFamily(family)}, the most notable first: each concentration and its 95% interval as the crawl
        went on. Each panel has a logarithmic scale of its own.
      </FigureInParts>
    </section>
  );
}
