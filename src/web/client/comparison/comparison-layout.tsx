import type { ComparedEntry, Comparison } from '../../../comparison/comparison.js';
import { plotOf } from '../../figures/pattern-chart.js';
import { MEASURE_TITLES, type Measure, type PatternRow } from '../../figures/rows.js';
import type { Layout } from '../results/pattern-table.js';
import { Contrasts, Lines, ratioOf } from './entries.js';

/** The table of a comparison: each job's value, and its ratio to the first job's. */
export function comparisonLayout({ values }: Comparison, measure: Measure): Layout {
  const byKey = new Map(values.map((value) => [`${value.id} ${value.measure}`, value.entries]));
  const entriesOf = ({ shape }: PatternRow, of = measure): readonly ComparedEntry[] =>
    byKey.get(`${shape.id} ${of}`) ?? [];
  const otherDifference = (row: PatternRow, series: number): string | undefined =>
    (Object.keys(MEASURE_TITLES) as Measure[]).find((other) => entriesOf(row, other)[series]?.differs);
  const title = MEASURE_TITLES[measure];
  return {
    class: 'compared',
    plot: {
      title: `${title}, divided by A’s`,
      level: [1, 1],
      figures: (row) => entriesOf(row).map(ratioOf),
    },
    columns: [
      {
        title: 'Ratio to A',
        cell: (row) => (
          <Contrasts entries={entriesOf(row)} elsewhere={(series) => otherDifference(row, series)} />
        ),
      },
      { title, cell: (row) => <Lines figures={plotOf(measure).figures(row)} /> },
    ],
    footnote:
      'The plot has each value divided by A’s, with its 95% interval, on a logarithmic scale. “Differs” marks what stands after allowing for the number of tests.',
  };
}
