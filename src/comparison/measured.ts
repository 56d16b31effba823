import { hasExpectedCounts } from '../chance/expected.js';
import type { LabelEstimate, PatternEstimate } from '../estimation/estimates.js';
import {
  GROUP_STATISTICS,
  idsOf,
  LABEL_STATISTICS,
  MIXING_STATISTICS,
  NETWORK_STATISTICS,
  PATTERN_STATISTICS,
  type Scale,
  type Statistic,
} from '../estimation/statistics/declarations.js';
import { groupName } from '../estimation/statistics/document.js';
import { type Figure, figureOf } from '../estimation/statistics/figure.js';
import type { EstimatedJob, Subject } from './comparison.js';

export interface MeasuredValue {
  readonly subject: Subject;
  readonly scale: Scale;
  readonly figure: Figure;
}

/** Every value of a document that can be compared, under a key that is the same in all documents. */
export function measuredValuesOf({
  motifs,
  triads = [],
  network,
  groups = [],
}: EstimatedJob['estimates']): Map<string, MeasuredValue> {
  const values = [
    ...motifs.flatMap((motif) => patternValues('motif', motif.k, motif.name, motif)),
    ...triads.flatMap((triad) => patternValues('triad', 3, null, triad)),
    ...idsOf(NETWORK_STATISTICS)
      .filter((id) => id in network)
      .map(
        (id): MeasuredValue => ({
          subject: { kind: 'network', k: null, name: null, id, measure: 'value' },
          scale: NETWORK_STATISTICS[id].scale,
          figure: figureOf(network, id),
        }),
      ),
    ...groups.flatMap(labelValues),
  ];
  return new Map(
    values.map((each) => [`${each.subject.kind} ${each.subject.id} ${each.subject.measure}`, each]),
  );
}

function patternValues(
  kind: 'motif' | 'triad',
  k: number,
  name: string | null,
  pattern: PatternEstimate,
): MeasuredValue[] {
  return (['concentration', 'count', 'ratio'] as const)
    .filter((measure) => measure !== 'ratio' || hasExpectedCounts(k))
    .map((measure) => ({
      subject: { kind, k, name, id: pattern.id, measure },
      scale: PATTERN_STATISTICS[measure].scale,
      figure: figureOf(pattern, measure),
    }));
}

function labelValues(estimate: LabelEstimate): MeasuredValue[] {
  const { label } = estimate;
  const of = <Id extends string>(
    statistics: Readonly<Record<Id, Statistic>>,
    row: Readonly<Record<NoInfer<Id>, number | null>>,
    values: readonly (string | null)[],
  ): MeasuredValue[] =>
    idsOf(statistics).map((id) => {
      const figure = values.length === 2 ? 'mixing' : id;
      const [from, to] = values.map((value) => groupName(label, value));
      const { name, scale } = statistics[id];
      return {
        subject: {
          kind: 'group',
          id: JSON.stringify([label, figure, ...values]),
          measure: 'value',
          k: null,
          name: to ? `${name} from ${from} to ${to}` : `${name} of ${from ?? label}`,
          group: { label, figure, values },
        },
        scale,
        figure: figureOf(row, id),
      };
    });
  return [
    ...of(LABEL_STATISTICS, estimate, []),
    ...estimate.values.flatMap((group) => of(GROUP_STATISTICS, group, [group.value])),
    ...estimate.mixing.flatMap((cell) => of(MIXING_STATISTICS, cell, [cell.from, cell.to])),
  ];
}
