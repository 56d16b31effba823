import type { AccountId, Draw, Lookup } from '../../graph/lookup.js';
import type { Engine } from './engine.js';
import { canonicalOrder } from './lists/canonical-order.js';
import type { IdTable } from './lists/id-table.js';

/** A shorter list says too little of how far counts run above lists. */
const MIN_COUNTED_DEGREE = 200;

/** Gives an engine what a source said of an account, by key and in canonical order. */
export function supplyLookup(
  { lists, profiles, labels }: Engine,
  ids: IdTable,
  id: AccountId,
  lookup: Lookup,
): void {
  const key = ids.keyOf(id);
  if (lists.isSupplied(key)) return;
  if (lookup.labels) labels.supply(lookup.labels, (each) => ids.keyOf(each));
  const orderOf = (list: readonly AccountId[]): number[] =>
    canonicalOrder(list).filter(
      (at, i, all) => list[at] !== id && (i === 0 || list[at] !== list[all[i - 1]]),
    );
  if (lookup.kind === 'unreadable') {
    lists.supply(key, lookup.reason);
    if (!lookup.outline) return;
    const { following, neighbors, ...rest } = lookup.outline;
    profiles.supply(key, {
      ...rest,
      neighbors: neighbors && ids.keysOf(orderOf(neighbors).map((at) => neighbors[at])),
      following: following && ids.keysOf(following),
    });
    return;
  }
  const { neighbors, directions, counts, tallies } = lookup;
  const order = orderOf(neighbors);
  lists.supply(
    key,
    ids.keysOf(order.map((at) => neighbors[at])),
    directions && order.map((at) => directions[at]),
  );
  const isCounted = counts && order.length >= MIN_COUNTED_DEGREE;
  if (isCounted || tallies)
    profiles.supply(key, { counts: isCounted ? counts : null, ...(tallies && { tallies }) });
}

/** Gives an engine the next batch of a stream. An account whose counts show that it has no link costs no lookup. */
export function supplyDraw({ draws, labels, plan }: Engine, ids: IdTable, stream: number, draw: Draw): void {
  const mayHaveLinks = (_: AccountId, at: number): boolean => {
    const { following = 1, followers = 1 } = draw.counts?.[at] ?? {};
    return (plan.edges === 'mutual' ? Math.min(following, followers) : following + followers) > 0;
  };
  draws.add({
    stream,
    keys: ids.keysOf(draw.ids.filter(mayHaveLinks)),
    tried: draw.tried,
    places: draw.places,
  });
  if (draw.labels) labels.supply(draw.labels, (id) => ids.keyOf(id));
}
