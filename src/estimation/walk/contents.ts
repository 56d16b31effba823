import { IN, MUTUAL, OUT } from '../../graph/lookup.js';
import type { CrawledEdge, CrawledNode, UnreadableAccount } from '../crawled.js';
import { FIRST_VALUE, type LabelColumn } from '../evidence/labels.js';
import type { Engine } from './engine.js';
import type { IdTable } from './lists/id-table.js';

type Ids = Pick<IdTable, 'idOf'>;
type Listed = Pick<Engine, 'lists'>;
type Labelled = Listed & { readonly labels: { snapshot(): readonly LabelColumn[] } };

const NO_DEGREES = { degree: null, inDegree: null, outDegree: null, mutualDegree: null };

/** Each edge in the lists looked up so far, once. */
export function* edgesOf({ lists }: Listed, ids: Ids): Iterable<CrawledEdge> {
  for (let index = 0, count = lists.lookups; index < count; index++) {
    const key = lists.keyOfLookup(index);
    const id = ids.idOf(key);
    const directions = lists.directionsOf(key);
    for (const [position, other] of lists.listOf(key).entries()) {
      const isGiven = lists.isUsed(other) && lists.lookupIndex(other) < index && lists.includes(other, key);
      if (!isGiven) yield [id, ids.idOf(other), directions?.[position] ?? 0];
    }
  }
}

/** The lookups in their order, then the accounts that only their lists name. */
export function* nodesOf({ lists, labels }: Labelled, ids: Ids): Iterable<CrawledNode> {
  const columns = labels.snapshot();
  const labelsOf = (key: number): Pick<CrawledNode, 'labels'> => {
    if (columns.length === 0) return {};
    const entries = columns.map(({ name, values, codes }) => [
      name,
      values[codes[key] - FIRST_VALUE] ?? null,
    ]);
    return { labels: Object.fromEntries(entries) };
  };
  for (let index = 0; index < lists.lookups; index++) {
    const key = lists.keyOfLookup(index);
    const unreadable = lists.whyUnreadable(key);
    const directions = lists.directionsOf(key);
    const count = (bits: number): number | null =>
      directions?.reduce((sum, direction) => sum + Number((direction & bits) === bits), 0) ?? null;
    const degrees = {
      degree: lists.degree(key),
      inDegree: count(IN),
      outDegree: count(OUT),
      mutualDegree: count(MUTUAL),
    };
    yield {
      id: ids.idOf(key),
      isLookedUp: true,
      unreadable,
      ...(unreadable ? NO_DEGREES : degrees),
      ...labelsOf(key),
    };
  }
  const isGiven = new Uint8Array(lists.keyCount);
  for (let index = 0; index < lists.lookups; index++) {
    for (const key of lists.listOf(lists.keyOfLookup(index))) {
      if (isGiven[key] || lists.isUsed(key)) continue;
      isGiven[key] = 1;
      yield { id: ids.idOf(key), isLookedUp: false, unreadable: null, ...NO_DEGREES, ...labelsOf(key) };
    }
  }
}

export function* unreadableOf({ lists, profiles }: Engine, ids: IdTable): Iterable<UnreadableAccount> {
  for (let index = 0; index < lists.lookups; index++) {
    const key = lists.keyOfLookup(index);
    const reason = lists.whyUnreadable(key);
    if (reason) yield { id: ids.idOf(key), reason, counts: profiles.byKey.get(key)?.counts ?? null };
  }
}
