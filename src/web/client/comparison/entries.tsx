import type { JSX } from 'preact';
import type { ComparedEntry } from '../../../comparison/comparison.js';
import type { Shown } from '../../figures/format.js';
import { seriesColour, seriesName } from '../../figures/palette.js';
import { Estimate } from '../../figures/value.js';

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

/** A value over the first job's. It is reliable if it could be tested, and exact if both values are. */
export function ratioOf(entry: ComparedEntry, _series: number, [first]: readonly ComparedEntry[]): Shown {
  const { ratio, ratioInterval, pValue } = entry;
  const status = pValue === null ? 'unreliable' : first.status === 'exact' ? entry.status : 'reliable';
  return {
    value: ratio,
    interval: ratioInterval,
    status,
    reasons: [...new Set([...first.reasons, ...entry.reasons])].filter((reason) => reason !== 'given'),
  };
}

/** A line for each job. */
export function Lines({ figures }: { figures: readonly Shown[] }): JSX.Element {
  return (
    <>
      {figures.map((figure, series) => (
        <div key={series} class="line">
          <Letter series={series} /> <Estimate figure={figure} />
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
        const figure = {
          ...ratioOf(entry, series, entries),
          ...(isDifference && { value: difference, interval: differenceInterval }),
        };
        return (
          <div key={series} class={differs ? 'line differs' : 'line'}>
            {differs && <span class="badge">differs</span>}
            {other && <small>{other} differs</small>}
            {isDifference && <small>{seriesName(series)} − A</small>}
            {series > 0 && <Estimate figure={figure} />}
          </div>
        );
      })}
    </>
  );
}
