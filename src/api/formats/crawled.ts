import type { UnreadableAccount, WeightedNode } from '../../estimation/crawled.js';
import type { AccountId } from '../../graph/lookup.js';
import { type Columns, csvLines } from './csv.js';
import { withoutControls } from './ids.js';

/** What is exported of a node beside its id, with each column's type in GraphML. */
export const NODE_FIELDS = {
  looked_up: ['isLookedUp', 'boolean'],
  unreadable: ['unreadable', 'string'],
  true_degree: ['degree', 'int'],
  true_in_degree: ['inDegree', 'int'],
  true_out_degree: ['outDegree', 'int'],
  true_mutual_degree: ['mutualDegree', 'int'],
} as const;

const idCell = ({ id }: { id: AccountId }): string => withoutControls(id);

/** The prefix keeps a label apart from the other columns, whatever it is called. */
export const labelColumn = (name: string): string => `label_${name}`;

export function nodeTable(
  nodes: Iterable<WeightedNode>,
  labelNames: readonly string[] = [],
): Iterable<string> {
  const fields: Columns<WeightedNode> = Object.fromEntries([
    ...Object.entries(NODE_FIELDS).map(([column, [field]]) => [column, (node: WeightedNode) => node[field]]),
    ['weight', ({ weight }: WeightedNode) => weight],
    ...labelNames.map((name) => [labelColumn(name), ({ labels }: WeightedNode) => labels?.[name]]),
  ]);
  return csvLines({ id: idCell, ...fields }, nodes);
}

export function unreadableTable(accounts: Iterable<UnreadableAccount>): Iterable<string> {
  return csvLines<UnreadableAccount>(
    {
      id: idCell,
      reason: ({ reason }) => reason,
      following: ({ counts }) => counts?.following,
      followers: ({ counts }) => counts?.followers,
    },
    accounts,
  );
}

/** A JSON object whose last field is a list too long to hold as one string. */
export function* jsonList(name: string, items: Iterable<unknown>, before: object = {}): Generator<string> {
  yield JSON.stringify({ ...before, [name]: [] }).slice(0, -2);
  let comma = '';
  for (const item of items) {
    yield comma + JSON.stringify(item);
    comma = ',';
  }
  yield ']}\n';
}
