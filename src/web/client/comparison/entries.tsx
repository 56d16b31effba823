import type { JSX } from 'preact';
import type { ComparedEntry, Measured } from '../../../comparison/comparison.js';
import { seriesColour, seriesName } from '../../figures/palette.js';
import { Value } from '../../figures/value.js';

interface EntriesProps {
  /** One for each job. */
  readonly entries: readonly ComparedEntry[];
  /** Names another measure of the same thing in which a job differs. */
  readonly elsewhere?: (series: number) => string | undefined;
}

export function Letter({ series }: { series: number }): JSX.Element {
  return (
    <strong class="letter" style={{ color: seriesColour(series) }}>
      {seriesName(series)}
    </strong>
  );
}

/** A value over the first job's. It is reliable if it could be tested. */
export function ratioOf({ ratio, ratioInterval, pValue }: ComparedEntry): Measured {
  return { value: ratio, interval: ratioInterval, reliable: pValue !== null };
}

/** A line for each job. */
export function MeasuredValues({ measuredValues }: { measuredValues: readonly Measured[] }): JSX.Element {
  return (
    <>
      {measuredValues.map((measured, series) => (
        <div key={series} class="line">
          <Letter series={series} /> <Value measured={measured} />
        </div>
      ))}
    </>
  );
}

/** A line for each job, of which the first is blank. A value with no ratio has its difference. */
export function Contrasts({ entries, elsewhere }: EntriesProps): JSX.Element {
  return (
    <>
      {entries.map((entry, series) => {
        const { ratio, difference, differenceInterval, differs } = entry;
        const isDifference = ratio === null && difference !== null;
        const other = !differs && elsewhere?.(series);
        const measured = {
          ...ratioOf(entry),
          ...(isDifference && { value: difference, interval: differenceInterval }),
        };
        return (
          <div key={series} class={differs ? 'line differs' : 'line'}>
            {differs && <span class="badge">differs</span>}
            {other && <small>{other} differs</small>}
            {isDifference && <small>{seriesName(series)} − A</small>}
            {series > 0 && <Value measured={measured} />}
          </div>
        );
      })}
    </>
  );
}
