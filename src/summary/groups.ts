import type { GroupEstimate, LabelEstimate } from '../estimation/estimates.js';
import { figureOf, isReliable } from '../estimation/statistics/figure.js';
import { counted } from '../text/numbers.js';
import { listed, percent, type Sentences, told } from './words.js';

const MOST_LABELS = 3;
const MOST_GROUPS = 2;

export function largestFirst(groups: readonly GroupEstimate[]): GroupEstimate[] {
  return groups.toSorted((a, b) => (b.share ?? 0) - (a.share ?? 0));
}

/** For the first few labels: the largest groups, and whether accounts keep to their own. */
export function groupsFound(labels: readonly LabelEstimate[]): Sentences {
  return labels.slice(0, MOST_LABELS).map((label) => {
    const clauses = [sharesOf(label), mixingOf(label)].filter(Boolean);
    return clauses.length > 0 && `Under the label “${label.label}”, ${clauses.join('; ')}.`;
  });
}

function sharesOf({ values }: LabelEstimate): string {
  const named = largestFirst(values).filter(({ reliable, value }) => reliable && value !== null);
  // Of two groups, the smaller tells the larger's share too.
  const shown = values.length === 2 ? named.slice(-1) : named.slice(0, MOST_GROUPS);
  return listed(
    shown.map((group, place) =>
      told(figureOf(group, 'share'), `${place === 0 ? ' of accounts' : ''} are “${group.value}”`, percent),
    ),
  );
}

function mixingOf(label: LabelEstimate): string | false {
  const assortativity = figureOf(label, 'assortativity');
  if (!isReliable(assortativity) || !assortativity.interval) return false;
  const [low, high] = assortativity.interval;
  const often = low > 0 ? 'more often than' : high < 0 ? 'less often than' : 'about as often as';
  return `links stay within a group ${often} by chance, with an assortativity of ${told(assortativity)}`;
}

export function doubtsAboutGroups(labels: readonly LabelEstimate[]): string[] {
  const shares = labels.flatMap(({ values }) => values).filter(({ reliable }) => !reliable).length;
  const unmixed = labels.filter(
    ({ values, assortativityReliable }) => values.length > 1 && !assortativityReliable,
  );
  return [
    ...(shares > 0 ? [`the share of ${counted(shares, 'group')}`] : []),
    ...(unmixed.length > 0 ? [`the assortativity by ${unmixed.map(({ label }) => label).join(' or ')}`] : []),
  ];
}
