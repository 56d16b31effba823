import type { JSX } from 'preact';
import type { Shown } from './format.js';
import type { LogAxis } from './log-axis.js';
import { GRID, MUTED, PAPER, seriesColour } from './palette.js';

// These draw in percentages, and so fill whatever <svg> holds them: a table's cell or a row of a saved chart.

function across(fraction: number): string {
  return `${(100 * Math.min(1, Math.max(0, fraction))).toFixed(2)}%`;
}

export function AxisLabels({ axis }: { axis: LogAxis }): JSX.Element {
  return (
    <g fill={MUTED} font-size="12" text-anchor="middle">
      {axis.ticks.map(({ at, label }) => (
        <text key={label} x={across(at)} y="14" font-weight={at === axis.parity ? 700 : undefined}>
          {label}
        </text>
      ))}
    </g>
  );
}

interface MarksProps {
  readonly axis: LogAxis;
  /** One for each job that is shown, from the top down. */
  readonly figures: readonly Shown[];
}

/** A dot for each reading on a bar for its interval. An unreliable one is hollow and dashed. */
export function IntervalMarks({ axis, figures }: MarksProps): JSX.Element {
  const rule = (at: number, colour: string): JSX.Element => (
    <line key={at} x1={across(at)} x2={across(at)} y1="0" y2="100%" stroke={colour} />
  );
  return (
    <>
      {axis.level && (
        <rect
          class="level"
          x={across(axis.level[0])}
          width={across(axis.level[1] - axis.level[0])}
          height="100%"
          fill={MUTED}
          fill-opacity="0.14"
        />
      )}
      {axis.ticks.map(({ at }) => rule(at, GRID))}
      {axis.parity !== undefined && rule(axis.parity, MUTED)}
      {figures.map((figure, series) => (
        <Mark
          key={series}
          axis={axis}
          figure={figure}
          y={across((series + 0.5) / figures.length)}
          colour={seriesColour(series)}
        />
      ))}
    </>
  );
}

interface MarkProps {
  readonly axis: LogAxis;
  readonly figure: Shown;
  readonly y: string;
  readonly colour: string;
}

function Mark({ axis, figure: { value, interval, status }, y, colour }: MarkProps): JSX.Element | null {
  if (!value) return null;
  const reliable = status !== 'unreliable';
  const x = across(axis.place(value));
  const ends = (interval ?? []).map((end) => axis.place(end));
  // An end that runs off the axis gets no cap.
  const caps = [...new Set(ends)].filter((at) => at >= 0 && at <= 1);
  return (
    <g class="mark" stroke={colour} stroke-width="1.5">
      {interval && (
        <line
          x1={across(ends[0])}
          x2={across(ends[1])}
          y1={y}
          y2={y}
          stroke-dasharray={reliable ? undefined : '3 3'}
        />
      )}
      {caps.map((at) => (
        <rect
          key={at}
          x={across(at)}
          y={y}
          width="1.5"
          height="12"
          transform="translate(-0.75 -6)"
          fill={colour}
          stroke="none"
        />
      ))}
      <circle cx={x} cy={y} r="2.5" fill={reliable ? colour : PAPER} />
    </g>
  );
}
