import { scaleLinear } from 'd3-scale';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { HistoryPoint } from '../../jobs/job.js';
import { grouped } from '../../text/numbers.js';
import { estimated, range } from './format.js';
import { Glyph } from './glyph.js';
import { INK, seriesColour } from './palette.js';
import { Band, gridOf, nearest, Panels, Readout, Ticks } from './panels.js';
import { traceOf } from './rows.js';
import type { Shape } from './shape.js';
import { traceAxis } from './trace-axis.js';

interface ChartProps {
  readonly shapes: readonly Shape[];
  /** One for each job that is shown. */
  readonly histories: readonly (readonly HistoryPoint[])[];
  readonly width: number;
}

const PLOT_HEIGHT = 110;

/** A panel for each pattern, each on its own log scale, so that a rare one's interval shows as well as a common one's. */
export function ConvergenceChart({ shapes, histories, width }: ChartProps): JSX.Element {
  const [pointed, setPointed] = useState<number>();
  const grid = gridOf(shapes.length, width, PLOT_HEIGHT);
  const { plot } = grid;
  const x = scaleLinear(
    [0, Math.max(1, ...histories.map((history) => history.at(-1)?.lookups ?? 0))],
    [0, 1],
  );
  const xTicks = x
    .ticks(plot.width / 80)
    .filter(Number.isInteger)
    .map((tick) => ({ at: x(tick), label: grouped(tick) }));

  const panel = (shape: Shape): JSX.Element => {
    const traces = histories.map((history) =>
      traceOf(history, shape.id).map((point) => ({ ...point, at: x(point.lookups) })),
    );
    const axis = traceAxis(traces);
    const y = (value: number): number => plot.height * Math.min(1, Math.max(0, 1 - axis.place(value)));
    const marks = traces.map((trace) => nearest(trace, pointed ?? 1));
    return (
      <>
        <Glyph shape={shape} size={24} x={-30} y={-31} />
        <text y="-12" font-size="13">
          <tspan fill={INK} font-weight="600">
            {shape.name}
          </tspan>{' '}
          {shape.id}
        </text>
        {marks.length === 1 && (
          <text x={plot.width} y="-12" text-anchor="end" font-size="12" fill={seriesColour(0)}>
            {estimated(marks[0] ?? {})}
          </text>
        )}
        <Ticks plot={plot} x={xTicks} y={axis.ticks} />
        {traces.map((trace, series) => (
          <Band key={series} plot={plot} axis={axis} points={trace} colour={seriesColour(series)} />
        ))}
        {marks.map(
          (mark, series) =>
            mark && (
              <g key={series} fill={seriesColour(series)}>
                {mark.interval && (
                  <path
                    d={`M${plot.width * mark.at} ${y(mark.interval[0])}V${y(mark.interval[1])}`}
                    stroke={seriesColour(series)}
                  />
                )}
                <circle cx={plot.width * mark.at} cy={y(mark.value)} r="3" />
                {pointed !== undefined && (
                  <Readout plot={plot} series={series} text={`${range(mark)} at ${grouped(mark.lookups)}`} />
                )}
              </g>
            ),
        )}
      </>
    );
  };

  return (
    <Panels
      grid={grid}
      class="convergence"
      description="Each concentration and its 95% interval against the number of lookups"
      xTitle="Lookups"
      yTitle="Concentration"
      onPoint={setPointed}
    >
      {shapes.map(panel)}
    </Panels>
  );
}
