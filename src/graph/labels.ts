import { counted, grouped } from '../text/numbers.js';
import type { Arcs } from './files/collector.js';
import { excerpt } from './files/errors.js';
import type { Notify } from './files/parser.js';
import type { Labels } from './lookup.js';

/**
 * The labels of just these accounts, in their order, with null where the table has none. It says how many ids matched,
 * and refuses a table that matches none. `isElsewhere` knows the ids that are real, though not among these.
 */
export function matchLabels(
  table: Labels,
  ids: readonly string[],
  notify: Notify = () => {},
  isElsewhere: (id: string) => boolean = () => false,
): Labels {
  const rowOfId = new Map(table.ids.map((id, row) => [id, row]));
  const isUsed = new Uint8Array(table.ids.length);
  const rows = ids.map((id) => rowOfId.get(id) ?? rowOfId.get(id.normalize()) ?? -1);
  for (const row of rows) if (row >= 0) isUsed[row] = 1;
  const matched = rows.filter((row) => row >= 0).length;
  const strays = table.ids.filter((id, row) => !isUsed[row] && !isElsewhere(id));
  const some = (list: readonly string[]): string => list.slice(0, 3).map(excerpt).join(', ');
  if (matched === 0 && ids.length > 0)
    throw new Error(
      `No id in the label table matches an account. The table has ids such as ${some(table.ids)}, and the accounts ${some(ids)}.`,
    );
  const names = Object.keys(table.columns).map(excerpt).join(', ');
  notify(`The label table gives ${names} for ${grouped(matched)} of ${counted(ids.length, 'account')}.`);
  if (strays.length > 0)
    notify(`No account matches ${counted(strays.length, 'id')} of the label table, such as ${some(strays)}.`);
  const columns = Object.entries(table.columns).map(([name, cells]) => [
    name,
    rows.map((row) => cells[row] ?? null),
  ]);
  return { ids, columns: Object.fromEntries(columns) };
}

/**
 * Lays a table on a file's nodes by the names that the file gives them, so that row i is node i. With `nodes`, as a
 * `Network` has them, row i is node i of that component.
 */
export function labelNodes(
  table: Labels,
  { labels: names }: Pick<Arcs, 'labels'>,
  nodes?: Int32Array,
  notify: Notify = () => {},
): Labels {
  if (!nodes || nodes.length === names.length) return matchLabels(table, names, notify);
  const isKept = new Uint8Array(names.length);
  for (const node of nodes) isKept[node] = 1;
  const dropped = new Set(names.filter((_, node) => !isKept[node]));
  const ids = Array.from(nodes, (node) => names[node]);
  return matchLabels(table, ids, notify, (id) => dropped.has(id));
}
