import { type JSX, render } from 'preact';
import { grouped } from '../../../text/numbers.js';
import { methodWords } from '../../figures/job-words.js';
import { MUTED, PAPER, seriesColour, seriesName, withFixedColours } from '../../figures/palette.js';
import type { Run } from '../service/use-run.js';

const PADDING = 16;
const CAPTION_LINE = 18;

export function save(contents: Blob, fileName: string): void {
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(contents),
    download: fileName,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Saves a chart as a file that stands alone: on white, in fixed colours, and captioned with what made it. */
export function saveChart(chart: JSX.Element, runs: readonly Run[], name: string): void {
  const holder = document.createElement('div');
  render(chart, holder);
  const [width, height] = ['width', 'height'].map(
    (side) => Number(holder.firstElementChild?.getAttribute(side)) + 2 * PADDING,
  );
  const fullHeight = height + runs.length * CAPTION_LINE;
  render(
    <svg
      width={width}
      height={fullHeight}
      viewBox={`0 0 ${width} ${fullHeight}`}
      font-family="Helvetica, Arial, sans-serif"
    >
      <title>{name}</title>
      <rect width="100%" height="100%" fill={PAPER} />
      <g transform={`translate(${PADDING} ${PADDING})`}>{chart}</g>
      {runs.map((run, series) => (
        <text
          key={series}
          x={PADDING}
          y={height + series * CAPTION_LINE + 4}
          font-size="11"
          fill={runs.length > 1 ? seriesColour(series) : MUTED}
        >
          {runs.length > 1 && `${seriesName(series)}: `}
          {caption(run)}
        </text>
      ))}
    </svg>,
    holder,
  );
  const svg = withFixedColours(new XMLSerializer().serializeToString(holder.firstElementChild as Element));
  save(
    new Blob([svg], { type: 'image/svg+xml' }),
    `waddle-${runs.map(({ job }) => job.id).join('-')}-${name}.svg`,
  );
}

function caption({ job, estimates: { source, edges, progress, version, estimatedAt } }: Run): string {
  const date = estimatedAt?.slice(0, 10) ?? 'no estimates yet';
  return `${source.name} (${edges ?? source.edges}), ${grouped(progress.lookups)} lookups, ${methodWords(job)}, Waddle ${version}, ${date}`;
}
