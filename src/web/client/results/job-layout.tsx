import { MODEL_ERROR_WORDS } from '../../../summary/chance.js';
import { plotOf } from '../../figures/pattern-chart.js';
import { figureIn, MEASURE_TITLES, type Measure } from '../../figures/rows.js';
import { Estimate, StandingWord } from '../../figures/value.js';
import type { Column, Layout } from './pattern-table.js';

const MEANINGS: Record<Measure, string> = {
  ratio: `The ratio to chance is a count over that of a random network with the same degrees. The grey band is the ${MODEL_ERROR_WORDS}, so a ratio that reaches it is no finding.`,
  concentration: 'A concentration is a share of all connected sets of this many accounts.',
  count: 'A count is a number of sets of accounts in the whole network.',
};

/** One job's table: the plotted measure, and then the other measures. */
export function jobLayout(measure: Measure, measures: readonly Measure[]): Layout {
  const column = (shown: Measure): Column => ({
    title: MEASURE_TITLES[shown],
    class: shown === measure ? 'plotted' : 'wide-only',
    cell: ({ estimates }) => <Estimate figure={figureIn(estimates[0], shown)} />,
  });
  const finding: Column = {
    title: 'Finding',
    cell: ({ estimates }) => <StandingWord estimate={estimates[0]} />,
  };
  return {
    class: 'single',
    plot: plotOf(measure),
    columns: [
      column(measure),
      ...(measure === 'ratio' ? [finding] : []),
      ...measures.filter((other) => other !== measure).map(column),
    ],
    footnote: `${MEANINGS[measure]} The bars are 95% intervals, on a logarithmic scale.`,
  };
}
