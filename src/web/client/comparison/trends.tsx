import { scaleLinear, scaleUtc } from 'd3-scale';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ComparedValue, Comparison } from '../../../comparison/comparison.js';
import { capitalised, patternWords, subjectWords } from '../../../summary/words.js';
import { estimated, quantity, range } from '../../figures/format.js';
import { INK, MUTED, PAPER, seriesColour, seriesName } from '../../figures/palette.js';
import { gridOf, nearest, Panels, Readout, Ticks } from '../../figures/panels.js';
import { Chips } from '../chips.js';
import { ChartCard } from '../results/chart-card.js';
import type { Run } from '../service/use-run.js';

const TOPICS: Record<string, (value: ComparedValue) => boolean> = {
  Network: ({ kind }) => kind === 'network',
  Concentrations: ({ measure }) => measure === 'concentration',
  'Ratios to chance': ({ measure }) => measure === 'ratio',
  Groups: ({ group }) => group !== undefined && group.values.length < 2,
};

const MOST_PANELS = 12;
const PLOT_HEIGHT = 90;
/** Room around the outermost dates and values, as a share of their range. */
const SLACK = 0.08;
const LEAST_SPAN_MS = 60_000;
const DAY_MS = 86_400_000;
const LETTER_WIDTH = 7.6;

/** The values of jobs that measured one network, against their dates. */
export function Trends({
  comparison,
  runs,
}: {
  comparison: Comparison;
  runs: readonly Run[];
}): JSX.Element | null {
  const [topic, setTopic] = useState('Network');
  const { jobs, warnings } = comparison;
  const isOneNetwork =
    jobs.every(({ source }) => source === jobs[0].source) &&
    !warnings.some(({ code }) => code === 'different-edge-rules');
  const times = jobs.map(({ date }) => Date.parse(date ?? ''));
  if (!isOneNetwork || times.filter(Number.isFinite).length < 2) return null;
  const measured = comparison.values.filter(({ entries }) => entries.some(({ value }) => value !== null));
  const differs = ({ entries }: ComparedValue): number => Number(entries.some((entry) => entry.differs));
  const values = measured.filter(TOPICS[topic]).sort((a, b) => differs(b) - differs(a));
  const shown = values.slice(0, MOST_PANELS);
  return (
    <ChartCard
      title="Trends"
      runs={runs}
      draw={
        shown.length > 0 ? (width) => <TrendChart values={shown} times={times} width={width} /> : undefined
      }
      whenEmpty="No estimates yet."
      note={`Each job is drawn at the middle of the time over which its lists were fetched. Values that differ come first, and the comparison's CSV has them all with their dates.`}
    >
      <Chips
        label="Trend"
        choices={Object.keys(TOPICS).filter((name) => measured.some(TOPICS[name]))}
        chosen={topic}
        titleOf={String}
        onChoose={setTopic}
      />
    </ChartCard>
  );
}

interface ChartProps {
  readonly values: readonly ComparedValue[];
  /** Of each job, in milliseconds. NaN for one that has not begun. */
  readonly times: readonly number[];
  readonly width: number;
}

function TrendChart({ values, times, width }: ChartProps): JSX.Element {
  const [pointed, setPointed] = useState<number>();
  const grid = gridOf(values.length, width, PLOT_HEIGHT);
  const { plot } = grid;
  const [from, to] = padded(times.filter(Number.isFinite), LEAST_SPAN_MS);
  const x = scaleUtc([from, to], [0, 1]);
  const format = new Intl.DateTimeFormat('en-GB', { ...fieldsFor(to - from), timeZone: 'UTC' });
  const ticks = x
    .ticks(Math.max(2, plot.width / 90))
    .map((date) => ({ at: x(date), label: format.format(date) }));
  const xTicks = ticks.filter(
    ({ at, label }, tick) => at < 1 - SLACK / 2 && label !== ticks[tick - 1]?.label,
  );

  const panel = (subject: ComparedValue): JSX.Element => {
    const points = subject.entries
      .flatMap(({ value, ...entry }, series) =>
        value === null || Number.isNaN(times[series])
          ? []
          : [{ ...entry, value, series, at: x(times[series]) }],
      )
      .sort((a, b) => a.at - b.at);
    // The interval of an unreliable value may be huge, and runs off the plot.
    const held = points.flatMap(({ value, interval, reliable }) => [
      value,
      ...((reliable && interval) || []),
    ]);
    const scale = scaleLinear(padded(held, Math.abs(held[0]) / 50 || 1), [0, 1]).clamp(true);
    const y = (value: number): number => plot.height * (1 - scale(value));
    const yTicks = scale.ticks(3).map((tick) => ({ at: scale(tick), label: tickLabel(tick) }));
    const title = titleOf(subject);
    const room = Math.floor((plot.width + 50) / LETTER_WIDTH);
    const mark = pointed === undefined ? undefined : nearest(points, pointed);
    return (
      <g class="trend">
        <title>{title}</title>
        <text x="-44" y="-14" font-size="12" font-weight="600" fill={INK}>
          {title.length > room ? `${title.slice(0, room - 1)}…` : title}
        </text>
        <Ticks plot={plot} x={xTicks} y={yTicks} />
        <polyline
          points={points.map(({ at, value }) => `${plot.width * at},${y(value)}`).join(' ')}
          fill="none"
          stroke={MUTED}
        />
        {points.map(({ series, at, value, interval, reliable }) => (
          <g key={series} stroke={seriesColour(series)} stroke-width="1.5">
            {interval && (
              <path
                d={`M${plot.width * at} ${y(interval[0])}V${y(interval[1])}`}
                stroke-dasharray={reliable ? undefined : '3 3'}
              />
            )}
            <circle cx={plot.width * at} cy={y(value)} r="3" fill={reliable ? seriesColour(series) : PAPER} />
          </g>
        ))}
        {mark && (
          <Readout
            plot={plot}
            series={0}
            text={`${seriesName(mark.series)}: ${estimated(mark)} (${range(mark) || 'no interval'})`}
          />
        )}
      </g>
    );
  };

  return (
    <Panels
      grid={grid}
      class="trends"
      description="Each value and its 95% interval against the date of its job"
      xTitle={
        to - from < DAY_MS ? `Time on ${new Date(from).toISOString().slice(0, 10)} (UTC)` : 'Date (UTC)'
      }
      yTitle=""
      onPoint={setPointed}
    >
      {values.map(panel)}
    </Panels>
  );
}

/** The topic already names a pattern's measure. */
function titleOf(subject: ComparedValue): string {
  return capitalised(
    subject.measure === 'value' ? subjectWords(subject) : patternWords(subject).replace(/^the /, ''),
  );
}

function padded(values: readonly number[], leastSpan: number): [number, number] {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const slack = Math.max(SLACK * (high - low), (leastSpan - (high - low)) / 2);
  return [low - slack, high + slack];
}

function fieldsFor(spanMs: number): Intl.DateTimeFormatOptions {
  if (spanMs < DAY_MS) return { timeStyle: spanMs < 5 * LEAST_SPAN_MS ? 'medium' : 'short' };
  return spanMs < 150 * DAY_MS ? { day: 'numeric', month: 'short' } : { month: 'short', year: 'numeric' };
}

function tickLabel(tick: number): string {
  const [mantissa] = Number(tick.toPrecision(6)).toExponential().split('e');
  return quantity(tick, mantissa.replace(/\D/g, '').length);
}
