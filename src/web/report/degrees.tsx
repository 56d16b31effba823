import type { JSX } from 'preact';
import { figureOf } from '../../estimation/statistics/figure.js';
import type { JobEstimates } from '../../jobs/job.js';
import { grouped } from '../../text/numbers.js';
import { DEGREE_TITLES, DegreeChart, distributionsOf } from '../figures/degree-chart.js';
import { doubtNote, Estimate } from '../figures/value.js';
import { FIGURE_WIDTH, FigureInParts } from './page.js';

export function Degrees({ estimates }: { estimates: JobEstimates }): JSX.Element | null {
  const kinds = distributionsOf([estimates]);
  if (kinds.length === 0) return null;
  const distributions = kinds.map((kind) => estimates.degrees?.[kind] ?? []);
  const degrees = [...new Set(distributions.flat().map(({ degree }) => degree))].sort((a, b) => a - b);
  return (
    <section>
      <h2>Degrees</h2>
      <FigureInParts
        items={kinds}
        perPart={2}
        draw={(some) => <DegreeChart documents={[estimates]} kinds={some} width={FIGURE_WIDTH} />}
      >
        Complementary cumulative degree distributions on log-log axes, with 95% bands. A hollow dot, with no
        band, is unreliable.
      </FigureInParts>
      <div class="table">
        <table>
          <caption>
            The share of accounts with at least each degree, with 95% intervals.{' '}
            {doubtNote(distributions.flat().map((point) => figureOf(point, 'share')))}
          </caption>
          <thead>
            <tr>
              <th scope="col">At least</th>
              {kinds.map((kind) => (
                <th key={kind} scope="col" class="number">
                  {DEGREE_TITLES[kind]}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {degrees.map((degree) => (
              <tr key={degree}>
                <th scope="row">{grouped(degree)}</th>
                {distributions.map((points, at) => {
                  const point = points.find((other) => other.degree === degree);
                  return (
                    <td key={kinds[at]} class="number">
                      {point && <Estimate figure={figureOf(point, 'share')} />}
                    </td>
                  );
                })}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}
