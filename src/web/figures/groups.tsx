import type { JSX } from 'preact';
import type { GroupEstimate, LabelEstimate } from '../../estimation/estimates.js';
import { GROUP_STATISTICS, idsOf, LABEL_STATISTICS } from '../../estimation/statistics/declarations.js';
import { figureOf } from '../../estimation/statistics/figure.js';
import { largestFirst } from '../../summary/groups.js';
import { capitalised } from '../../summary/words.js';
import { printable } from '../../text/printable.js';
import { seriesColour } from './palette.js';
import { doubtNote, Estimate } from './value.js';

const MOST_ROWS = 20;
/** A larger matrix would not fit across a sheet of paper. */
const MOST_MIXED = 5;
const FULL_SHADE_PERCENT = 26;

const COLUMNS = idsOf(GROUP_STATISTICS);

/** A label's assortativity, its largest groups, and the links among them. */
export function LabelTables({
  label,
  isDirected,
}: {
  label: LabelEstimate;
  isDirected: boolean;
}): JSX.Element {
  const groups = largestFirst(label.values).slice(0, MOST_ROWS);
  const assortativity = figureOf(label, 'assortativity');
  return (
    <>
      <p class="assortativity">
        Assortativity: <Estimate figure={assortativity} />. {LABEL_STATISTICS.assortativity.description}{' '}
        {doubtNote([assortativity])}
      </p>
      <div class="group-tables">
        <div class="table">
          <table class="groups">
            <caption>
              {cutWords(groups, label)}, with 95% intervals.{' '}
              {doubtNote(groups.flatMap((group) => COLUMNS.map((id) => figureOf(group, id))))}
            </caption>
            <thead>
              <tr>
                <th scope="col">Group</th>
                {COLUMNS.map((id) => (
                  <th key={id} scope="col" class="number" title={GROUP_STATISTICS[id].description}>
                    {capitalised(GROUP_STATISTICS[id].name)}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {groups.map((group) => (
                <tr key={group.value}>
                  <th scope="row">{nameOf(group)}</th>
                  {COLUMNS.map((id) => (
                    <td key={id} class="number">
                      <Estimate figure={figureOf(group, id)} />
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
        {groups.length > 1 && (
          <Mixing label={label} groups={groups.slice(0, MOST_MIXED)} isDirected={isDirected} />
        )}
      </div>
    </>
  );
}

interface MixingProps {
  readonly label: LabelEstimate;
  readonly groups: readonly GroupEstimate[];
  readonly isDirected: boolean;
}

function Mixing({ label, groups, isDirected }: MixingProps): JSX.Element {
  const rows = groups.map((from) => {
    const all = label.mixing.filter((cell) => cell.from === from.value);
    const cells = groups.map(({ value }) => figureOf(all.find(({ to }) => to === value) ?? {}, 'share'));
    return { from, cells, total: all.reduce((sum, { share }) => sum + (share ?? 0), 0) };
  });
  return (
    <div class="table">
      <table class="groups mixing">
        <caption>
          {cutWords(groups, label)}:{' '}
          {isDirected
            ? "the share of all follows that run from a row's group to a column's."
            : 'the share of all links between each two. A link counts half in each direction.'}{' '}
          Shading shows where each row's links go. {doubtNote(rows.flatMap(({ cells }) => cells))}
        </caption>
        <thead>
          <tr>
            <th scope="col">{isDirected ? 'From ↓ to →' : 'Links'}</th>
            {groups.map((group) => (
              <th key={group.value} scope="col" class="number">
                {nameOf(group)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ from, cells, total }) => (
            <tr key={from.value}>
              <th scope="row">{nameOf(from)}</th>
              {cells.map((figure, column) => (
                <td
                  key={column}
                  class="number"
                  style={{ background: shade((figure.value ?? 0) / total || 0) }}
                >
                  <Estimate figure={figure} />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function shade(share: number): string {
  return `color-mix(in srgb, ${seriesColour(0)} ${Math.round(FULL_SHADE_PERCENT * share)}%, transparent)`;
}

function nameOf({ value }: GroupEstimate): JSX.Element {
  return value === null ? <i>unlabelled</i> : <bdi>{printable(value)}</bdi>;
}

function cutWords(shown: readonly GroupEstimate[], { label, values }: LabelEstimate): string {
  const some =
    shown.length < values.length ? `The ${shown.length} largest of ${values.length} groups` : 'The groups';
  return `${some} by ${printable(label)}`;
}
