import type { ComponentChildren, JSX } from 'preact';
import { Glyph } from '../../figures/glyph.js';
import { AxisLabels, IntervalMarks } from '../../figures/interval-marks.js';
import { fittedAxis } from '../../figures/log-axis.js';
import type { Plot } from '../../figures/pattern-chart.js';
import type { PatternRow } from '../../figures/rows.js';

export interface Column {
  readonly title: string;
  readonly class?: string;
  cell(row: PatternRow): ComponentChildren;
}

/** What a table shows of each pattern: a plot, and figures beside it. */
export interface Layout {
  readonly class: string;
  readonly plot: Plot;
  readonly columns: readonly Column[];
  readonly footnote: string;
}

interface TableProps {
  readonly rows: readonly PatternRow[];
  readonly layout: Layout;
  /** The patterns that have a history, and those of them that are in the convergence chart. */
  readonly traced: ReadonlySet<string>;
  readonly charted: readonly string[];
  readonly onToggle: (id: string) => void;
}

export function PatternTable({ rows, layout, traced, charted, onToggle }: TableProps): JSX.Element {
  const { plot, columns } = layout;
  const axis = fittedAxis(rows.flatMap(plot.figures), plot.level);
  return (
    <table class={`motifs ${layout.class}`}>
      <thead>
        <tr>
          <th scope="col">{rows[0].shape.isDirected ? 'Triad' : 'Motif'}</th>
          <th scope="col" class="plot">
            <span class="unseen">{plot.title} on a log scale</span>
            <svg height="20" aria-hidden="true">
              <AxisLabels axis={axis} />
            </svg>
          </th>
          {columns.map((column) => (
            <th key={column.title} scope="col" class={`number ${column.class ?? ''}`}>
              {column.title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => {
          const { shape } = row;
          return (
            <tr key={shape.id}>
              <th scope="row">
                <label class="motif">
                  <input
                    type="checkbox"
                    aria-label={`Chart ${shape.name} ${shape.id}`}
                    checked={charted.includes(shape.id)}
                    disabled={!traced.has(shape.id)}
                    onChange={() => onToggle(shape.id)}
                  />
                  <Glyph shape={shape} size={shape.k > 5 ? 46 : 38} />
                  <span>
                    {shape.name} <small class="id">{shape.id}</small>
                  </span>
                </label>
              </th>
              <td class="plot">
                <svg aria-hidden="true">
                  <IntervalMarks axis={axis} figures={plot.figures(row)} />
                </svg>
              </td>
              {columns.map((column) => (
                <td key={column.title} class={`number ${column.class ?? ''}`}>
                  {column.cell(row)}
                </td>
              ))}
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
