import type { NetworkEstimate } from '../../estimates.js';
import { byId, NETWORK_STATISTICS, networkFigures } from '../../statistics/declarations.js';
import { fieldsOf } from '../../statistics/figure.js';
import { EDGE_SIZE } from './findings.js';
import { type Judge, scaled } from './judge.js';

export function networkEstimate(judge: Judge, isDirected: boolean): NetworkEstimate {
  const figures = byId(networkFigures(isDirected), (id) => {
    const { scale, size = EDGE_SIZE, givenBy, of, least } = NETWORK_STATISTICS[id];
    const values = judge.measurements.map(of);
    // A correlation errs by a share of itself with the large accounts, and by as much as the edges do even at 0.
    const allowances =
      scale === 'correlation'
        ? [...scaled(judge.allowances(size), values[0]), ...judge.allowances(EDGE_SIZE)]
        : scale === 'count'
          ? judge.countAllowances(size)
          : judge.allowances(size);
    const isGiven = givenBy?.every((each) => judge.known?.[each] !== undefined);
    const given = id === 'nodes' ? judge.known?.nodes : undefined;
    return judge.figure({
      scale,
      values: given ? values.map(() => given) : values,
      allowances,
      isGiven,
      least: least?.(judge.findings.counted),
    });
  });
  return fieldsOf(figures);
}
