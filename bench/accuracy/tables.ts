import { catalogue } from '../../src/motifs/catalogue.js';
import { geometricMean, mean, median, type Score } from './score.js';

const BASELINE = 'wrw';

export function markdownTable(
  head: readonly string[],
  rows: readonly (readonly (string | number)[])[],
): string {
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |\n`).join('');
}

export function percent(share: number): string {
  return Number.isNaN(share) ? '' : `${(100 * share).toFixed(1)}%`;
}

function figure(value: number): string {
  return Number.isFinite(value) ? String(Number(value.toPrecision(3))) : '';
}

/** The squared ratio of the baseline's error to this one's: how many times the lookups the baseline needs. */
function gainOf(score: Score, scores: readonly Score[]): number {
  const baseline = scores.find(({ row, method }) => row === score.row && method === BASELINE);
  return ((baseline?.errorOfRun ?? Number.NaN) / score.errorOfRun) ** 2;
}

/** A line for each row and method, then one for each method over all rows. */
export function scoreTable(scores: readonly Score[]): string {
  const cells = (group: readonly Score[]): string[] => [
    group[0].method,
    figure(geometricMean(group.map((each) => each.errorOfRun))),
    figure(geometricMean(group.map((each) => each.errorOfMean))),
    figure(geometricMean(group.map((each) => gainOf(each, scores)))),
    percent(mean(group.flatMap((each) => each.held))),
    percent(mean(group.flatMap((each) => each.countsHeld))),
    figure(median(group.map((each) => each.width))),
    percent(mean(group.map((each) => each.unreliableShare))),
    figure(geometricMean(group.map((each) => each.cpuMs))),
    figure(geometricMean(group.map((each) => each.cpuMs / each.lookups))),
  ];
  const methods = [...new Set(scores.map(({ method }) => method))];
  return markdownTable(
    [
      'graph',
      'k',
      'lookups',
      'method',
      'error of one run',
      'error of the mean',
      `gain over ${BASELINE}`,
      'intervals held',
      'count intervals held',
      'width',
      'unreliable',
      'CPU ms',
      'CPU ms a lookup',
    ],
    [
      ...scores.map((each) => [each.row.graph, each.row.k, Math.round(each.lookups), ...cells([each])]),
      ...methods.map((method) => ['all', '', '', ...cells(scores.filter((each) => each.method === method))]),
    ],
  );
}

/** The error of one run for each motif, as a geometric mean over the rows of its size. */
export function motifTable(scores: readonly Score[]): string {
  const methods = [...new Set(scores.map(({ method }) => method))];
  const sizes = [...new Set(scores.map(({ row }) => row.k))];
  const rows = sizes.flatMap((k) =>
    catalogue(k).map(({ id, name }, i) => [
      k,
      `${id} ${name ?? ''}`,
      ...methods.map((method) => {
        const group = scores.filter((each) => each.method === method && each.row.k === k);
        return figure(geometricMean(group.map((each) => each.motifErrors[i])));
      }),
    ]),
  );
  return markdownTable(['k', 'motif', ...methods], rows);
}
