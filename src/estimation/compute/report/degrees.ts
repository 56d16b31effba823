import { degreeGrid } from '../../../graph/degree-grid.js';
import type { DegreeSample } from '../../../graph/degree-sample.js';
import type { DegreeDistributions, DegreePoint } from '../../estimates.js';
import { fieldsOf } from '../../statistics/figure.js';
import { EDGE_SIZE } from './findings.js';
import { hidingAllowance } from './hiding.js';
import { type Judge, scaled } from './judge.js';

type DegreeOf = (accounts: DegreeSample, node: number) => number;

/** A walk that meets none of a kind of account could expect three, at the edge of a 95% interval. */
const UNSEEN_SMALL = 1.5;

const UNSEEN_NOTE = {
  code: 'unseen-degrees',
  text: `Each point of a degree distribution allows for one more visit to an unseen account of that degree, and for ${UNSEEN_SMALL} more to accounts with one link.`,
};

const DIRECTED_DEGREES: Record<'in' | 'out' | 'mutual', DegreeOf> = {
  in: ({ directed }, node) => (directed ? directed.inOnly[node] + directed.mutual[node] : 0),
  out: ({ directed }, node) => (directed ? directed.outOnly[node] + directed.mutual[node] : 0),
  mutual: ({ directed }, node) => directed?.mutual[node] ?? 0,
};

export function degreeDistributions(judge: Judge): DegreeDistributions {
  const total = distribution(judge, ({ degrees }, node) => degrees[node]);
  if (!judge.findings.whole.accounts.directed) return { total };
  const of = (kind: keyof typeof DIRECTED_DEGREES): DegreePoint[] =>
    distribution(judge, DIRECTED_DEGREES[kind]);
  return { total, in: of('in'), out: of('out'), mutual: of('mutual') };
}

function distribution(judge: Judge, degreeOf: DegreeOf): DegreePoint[] {
  const { findings } = judge;
  const { accounts } = findings.whole;
  const largest = accounts.weights.reduce(
    (most, weight, node) => (weight > 0 ? Math.max(most, degreeOf(accounts, node)) : most),
    0,
  );
  const ofHubs = findings.allowances(EDGE_SIZE).map((each) => ({ ...each, below: each.above }));
  const grid = degreeGrid(largest);
  const tails = judge.measurements.map((each) => tailWeights(each.accounts, degreeOf, grid));
  return grid.map((degree, point) => {
    const shares = tails.map((tail) => tail[point + 1] / tail[0]);
    const tail = tails[0][point + 1];
    // The far tail is a few accounts that every walker knows, so their spread shows none that all have missed.
    const unseen = (findings.unseenWeight(degree) / tail) * (1 - shares[0]);
    // Small accounts are the last to be met, so finding none does not show that all have this degree.
    const missed = Math.hypot(unseen, (UNSEEN_SMALL * findings.unseenWeight(1)) / tails[0][0]);
    // Which accounts are unreadable is a draw that all walkers share.
    const hidden = Math.sqrt(findings.unreadableShare / (tail * findings.whole.degreeSum)) || 0;
    const allowances = [
      { note: UNSEEN_NOTE, below: missed, above: missed },
      ...scaled([hidingAllowance(hidden), ...ofHubs], 1 - shares[0]),
    ];
    return { degree, ...fieldsOf({ share: judge.figure({ scale: 'share', values: shares, allowances }) }) };
  });
}

/** The weight of all accounts, and then of those with at least each degree of the grid. */
function tailWeights(accounts: DegreeSample, degreeOf: DegreeOf, grid: readonly number[]): number[] {
  const tails = new Array<number>(grid.length + 1).fill(0);
  accounts.weights.forEach((weight, node) => {
    const degree = degreeOf(accounts, node);
    let reached = 0;
    while (reached < grid.length && grid[reached] <= degree) reached++;
    tails[reached] += weight;
  });
  for (let point = grid.length - 1; point >= 0; point--) tails[point] += tails[point + 1];
  return tails;
}
