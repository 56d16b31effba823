import type { LabelEstimate } from '../../estimates.js';
import type { Evidence } from '../../evidence/evidence.js';
import { NETWORK_STATISTICS } from '../../statistics/declarations.js';
import { fieldsOf, type Note } from '../../statistics/figure.js';
import { type Allowance, EDGE_SIZE } from '../report/findings.js';
import { type Judge, scaled } from '../report/judge.js';
import { type Amounts, accountsByGroup } from './accounts.js';
import { type CrossedLinks, crossedLinks } from './crossed.js';
import { type Grouping, groupingOf } from './grouping.js';
import { type Links, linksByGroup } from './links.js';
import { type WeightedSample, weightedSample } from './sample.js';

const ONE_MORE: Note = {
  code: 'groups-unseen',
  text: 'The figures of groups allow for one more sampled account, of typical weight, falling inside or outside the group.',
};
const IMPUTED: Note = {
  code: 'groups-imputed',
  text: 'Accounts that are linked only to accounts too large to list were assumed to have the labels of other peripheral accounts, and a quarter of their share was added as a relative error.',
};

/** The estimates of each label, in the order of their names. */
export function groupEstimates(evidence: Evidence, judge: Judge): LabelEstimate[] {
  const sample = weightedSample(judge);
  const isDirected = evidence.plan.edges === 'directed';
  let crossed: CrossedLinks | undefined;
  return evidence.labels
    .toSorted((a, b) => (a.name < b.name ? -1 : 1))
    .map((column) => {
      const grouping = groupingOf(column, sample, judge.findings.leftOut.length);
      const links = linksByGroup(sample, grouping, isDirected, () => {
        crossed ??= crossedLinks(evidence, sample.lists);
        return crossed;
      });
      return { label: column.name, ...labelEstimate(judge, sample, grouping, links) };
    });
}

function labelEstimate(
  judge: Judge,
  sample: WeightedSample,
  grouping: Grouping,
  links: readonly Links[],
): Omit<LabelEstimate, 'label'> {
  const { measurements } = judge;
  const { values } = grouping;
  const accounts = accountsByGroup(sample, grouping);
  const shares = accounts.map(({ amounts }) => sharesOf(amounts));
  const endShares = links.map(({ ends }) => sharesOf(ends));
  const cellShares = links.map(({ amounts }) => sharesOf(amounts));
  const seen = seenByGroup(sample, grouping);
  const met = [...values.keys()].filter((group) => seen[group] > 0);
  const shared = judge.allowances(EDGE_SIZE);
  const imputed = sample.weights[0].imputed / total(accounts[0].amounts) / 4 || 0;

  /** An error that all the accounts or links share moves a part of them by √((1 − s) / s) times as much. */
  const allowancesOf = ({ amounts, unit }: Amounts, part: number): Allowance[] => {
    const share = amounts[part] / total(amounts);
    const step = judge.isCounted ? 0 : unit / total(amounts);
    return [
      { note: ONE_MORE, below: step, above: (step * (1 - share)) / share },
      ...scaled([{ note: IMPUTED, below: imputed, above: imputed }], 1 - share),
      ...scaled(shared, Math.sqrt((1 - share) / share)),
    ];
  };

  const groups = met.map((group) => {
    const own = shares.map((row) => row[group]);
    const allowances = allowancesOf(accounts[0], group);
    const reversed = allowances.map(({ note, below, above }) => ({ note, below: above, above: below }));
    const figures = {
      share: judge.figure({ scale: 'share', values: own, allowances }),
      size: judge.figure({
        scale: 'count',
        values: own.map((share, i) => share * NETWORK_STATISTICS.nodes.of(measurements[i])),
        allowances: [...allowances, ...judge.countAllowances(EDGE_SIZE)],
        least: seen[group],
      }),
      meanDegree: judge.figure({
        scale: 'positive',
        values: own.map((share, i) => (endShares[i][group] * measurements[i].meanDegree) / share),
        allowances: [...reversed, ...shared],
      }),
    };
    return { value: values[group], ...fieldsOf(figures) };
  });
  const mixing = met.flatMap((from) =>
    met.map((to) => {
      const cell = from * values.length + to;
      const own = cellShares.map((row) => row[cell]);
      const share = judge.figure({ scale: 'share', values: own, allowances: allowancesOf(links[0], cell) });
      return { from: values[from], to: values[to], ...fieldsOf({ share }) };
    }),
  );
  const assortativity = judge.figure({
    scale: 'correlation',
    values: cellShares.map((row) => nominalAssortativity(row, values.length)),
    allowances: shared,
  });
  return { ...fieldsOf({ assortativity }), values: groups, mixing };
}

/** How many linked accounts of each group the crawl has seen. */
function seenByGroup({ lists, roles }: WeightedSample, grouping: Grouping): Uint32Array {
  const { offsets, targets, nodeCount } = lists;
  const isLinked = new Uint8Array(nodeCount);
  for (const node of targets) isLinked[node] = 1;
  const seen = new Uint32Array(grouping.values.length);
  for (let node = 0; node < nodeCount; node++) {
    const isListed = offsets[node + 1] > offsets[node];
    if (isListed || (isLinked[node] && (grouping.coversNeighbors || roles[node])))
      seen[grouping.groupOf[node]]++;
  }
  return seen;
}

/** Newman's r = (Σ e_gg − Σ a_g · b_g) / (1 − Σ a_g · b_g), where a and b are the sums of e's rows and columns. */
function nominalAssortativity(shares: Float64Array, groups: number): number {
  let [within, byChance] = [0, 0];
  for (let group = 0; group < groups; group++) {
    let [row, column] = [0, 0];
    for (let other = 0; other < groups; other++) {
      row += shares[group * groups + other];
      column += shares[other * groups + group];
    }
    within += shares[group * groups + group];
    byChance += row * column;
  }
  return (within - byChance) / (1 - byChance);
}

function total(amounts: Float64Array): number {
  return amounts.reduce((sum, amount) => sum + amount, 0);
}

function sharesOf(amounts: Float64Array): Float64Array {
  const all = total(amounts);
  return amounts.map((amount) => amount / all);
}
