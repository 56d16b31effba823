import type { JSX } from 'preact';
import type { Interval } from '../../estimation/estimates.js';
import { LEVEL_RATIOS } from '../../summary/chance.js';
import type { Shown } from './format.js';
import { Glyph } from './glyph.js';
import { AxisLabels, IntervalMarks } from './interval-marks.js';
import { fittedAxis } from './log-axis.js';
import { GRID, INK, MUTED } from './palette.js';
import { type Family, figureIn, MEASURE_TITLES, type Measure, type PatternRow } from './rows.js';

/** What is plotted against the patterns. */
export interface Plot {
  readonly title: string;
  /** For a plot of ratios, those that are as good as 1. */
  readonly level?: Interval;
  /** One for each job that is shown. */
  figures(row: PatternRow): readonly Shown[];
}

export function plotOf(measure: Measure): Plot {
  return {
    title: MEASURE_TITLES[measure],
    level: measure === 'ratio' ? LEVEL_RATIOS : undefined,
    figures: ({ estimates }) => estimates.map((estimate) => figureIn(estimate, measure)),
  };
}

interface ChartProps {
  readonly rows: readonly PatternRow[];
  readonly plots: readonly Plot[];
  readonly width: number;
  readonly rowHeight?: number;
  /** The rows that the axes must hold, where a figure is drawn in several parts. */
  readonly scaledTo?: readonly PatternRow[];
}

const LABEL_WIDTH = 185;
const GAP = 32;
const TICK_ROOM = 42;

const familyOf = ({ shape }: PatternRow): Family => (shape.isDirected ? 'triads' : shape.k);

/** Motifs or triads down the side, and plots of them next to each other. */
export function PatternChart({
  rows: all,
  plots,
  width,
  rowHeight: least = 34,
  scaledTo = all,
}: ChartProps): JSX.Element {
  const rows = all.filter((row) =>
    plots.some(({ figures }) => figures(row).some(({ value }) => value !== null)),
  );
  const rowHeight = Math.max(least, 16 * (rows[0]?.estimates.length ?? 1));
  const bottom = rows.length * rowHeight;
  const plotWidth = (width - LABEL_WIDTH) / plots.length - GAP;
  const height = bottom + 44;
  return (
    <svg
      width={width}
      height={height}
      viewBox={`0 0 ${width} ${height}`}
      font-size="13"
      fill={INK}
      role="img"
    >
      <title>{`${plots.map(({ title }) => title).join('; ')}, with 95% intervals`}</title>
      {rows.map(({ shape }, row) => (
        <g key={shape.id} transform={`translate(0 ${(row + 0.5) * rowHeight})`}>
          <Glyph shape={shape} size={least - 4} x={(34 - least) / 2} y={2 - least / 2} />
          <text x="40" y="4">
            {shape.name} <tspan fill={MUTED}>{shape.id}</tspan>
          </text>
        </g>
      ))}
      {plots.map(({ title, level, figures }, column) => {
        const axis = fittedAxis(scaledTo.flatMap(figures), level, plotWidth / TICK_ROOM);
        const frame = { x: LABEL_WIDTH + GAP / 2 + column * (plotWidth + GAP), width: plotWidth };
        return (
          <g key={title}>
            {rows.map((row, at) => (
              <svg
                key={row.shape.id}
                {...frame}
                y={at * rowHeight}
                height={rowHeight}
                overflow="visible"
                aria-hidden="true"
              >
                <line x2="100%" y1="100%" y2="100%" stroke={GRID} />
                <IntervalMarks axis={axis} figures={figures(row)} />
              </svg>
            ))}
            <svg {...frame} y={bottom + 2} height="42" overflow="visible" aria-hidden="true">
              <AxisLabels axis={axis} />
              <text x="50%" y="36" text-anchor="middle" font-size="12">
                {title}
              </text>
            </svg>
          </g>
        );
      })}
      {rows.map(
        (row, at) =>
          at > 0 &&
          familyOf(rows[at - 1]) !== familyOf(row) && (
            <path key={row.shape.id} d={`M0 ${at * rowHeight}H${width}`} stroke={MUTED} />
          ),
      )}
    </svg>
  );
}
