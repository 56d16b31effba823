import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { DegreeDistributions, Estimates } from '../../estimation/estimates.js';
import { grouped } from '../../text/numbers.js';
import { estimated, range } from './format.js';
import { logAxis } from './log-axis.js';
import { INK, PAPER, seriesColour } from './palette.js';
import { Band, gridOf, nearest, Panels, Readout, Ticks } from './panels.js';

type Kind = keyof DegreeDistributions;

export const DEGREE_TITLES: Record<Kind, string> = {
  total: 'Degree (neighbours)',
  in: 'In-degree (followers)',
  out: 'Out-degree (follows)',
  mutual: 'Mutual degree',
};

const PLOT_HEIGHT = 160;
/** Room around the outermost points, as a factor. */
const SLACK = 1.3;

/** The distributions of which any of the documents has a point. */
export function distributionsOf(documents: readonly Estimates[]): Kind[] {
  return (Object.keys(DEGREE_TITLES) as Kind[]).filter((kind) =>
    documents.some(({ degrees }) => degrees?.[kind]?.some(({ share }) => share)),
  );
}

/** A panel for each distribution, all on the same log-log axes. */
export function DegreeChart({
  documents,
  width,
  kinds = distributionsOf(documents),
}: {
  documents: readonly Estimates[];
  width: number;
  kinds?: readonly Kind[];
}): JSX.Element {
  const [pointed, setPointed] = useState<number>();
  const grid = gridOf(kinds.length, width, PLOT_HEIGHT);
  const { plot } = grid;
  const pointsOf = (kind: Kind) =>
    documents.map(({ degrees }) =>
      (degrees?.[kind] ?? []).flatMap((point) => (point.share ? [{ ...point, value: point.share }] : [])),
    );
  const all = distributionsOf(documents).flatMap(pointsOf).flat();
  const x = logAxis(1 / SLACK, SLACK * Math.max(10, ...all.map(({ degree }) => degree)), plot.width / 42);
  const y = logAxis(Math.min(0.1, ...all.map(({ value }) => value)) / SLACK ** 3, SLACK, 7);

  const panel = (kind: Kind): JSX.Element => (
    <>
      <text y="-12" font-size="13" font-weight="600" fill={INK}>
        {DEGREE_TITLES[kind]}
      </text>
      <Ticks plot={plot} x={x.ticks} y={y.ticks} />
      {pointsOf(kind).map((unplaced, series) => {
        const points = unplaced.map((point) => ({ ...point, at: x.place(point.degree) }));
        const mark = pointed === undefined ? undefined : nearest(points, pointed);
        const colour = seriesColour(series);
        return (
          <g key={series} class={`distribution ${kind}`}>
            <Band
              plot={plot}
              axis={y}
              points={points.map((point) => (point.reliable ? point : { ...point, interval: null }))}
              colour={colour}
            />
            {points.map((point) => (
              <circle
                key={point.degree}
                cx={(plot.width * point.at).toFixed(1)}
                cy={(plot.height * (1 - y.place(point.value))).toFixed(1)}
                r={point === mark ? 4 : 2}
                stroke={colour}
                fill={point.reliable ? colour : PAPER}
              />
            ))}
            {mark && (
              <Readout
                plot={plot}
                series={series}
                text={`≥ ${grouped(mark.degree)}: ${estimated(mark)} (${range(mark) || 'no interval'})`}
              />
            )}
          </g>
        );
      })}
    </>
  );

  return (
    <Panels
      grid={grid}
      class="degrees"
      description="The share of accounts with at least each degree, and its 95% interval, on log-log axes"
      xTitle="Degree"
      yTitle="Share with at least this degree"
      onPoint={setPointed}
    >
      {kinds.map(panel)}
    </Panels>
  );
}
