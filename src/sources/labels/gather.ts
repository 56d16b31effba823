import type { AccountId, Labels } from '../../graph/lookup.js';

/** The rows that some tables have for these accounts, in the accounts' order. Undefined when there is no table. */
export function gatherLabels(tables: readonly Labels[], accounts: readonly AccountId[]): Labels | undefined {
  if (tables.length === 0) return undefined;
  const rows = new Map<AccountId, { id: AccountId; table: Labels; row: number }>();
  for (const table of tables) for (const [row, id] of table.ids.entries()) rows.set(id, { id, table, row });
  const found = accounts.flatMap((id) => rows.get(id) ?? []);
  const columns = Object.keys(tables[0].columns).map((name) => [
    name,
    found.map(({ table, row }) => table.columns[name][row]),
  ]);
  return { ids: found.map(({ id }) => id), columns: Object.fromEntries(columns) };
}
