import { reversed } from '../../../graph/lookup.js';
import type { ListSnapshot } from '../../evidence/lists.js';

/**
 * Of the pairs of readable looked-up accounts in which either lists the other, how many there are, and in how many
 * the two lists differ: one lacks the link, or they give it different directions.
 */
export function countDisagreements(lists: ListSnapshot): { pairs: number; differing: number } {
  const { keys, starts, degrees, targets, directions } = lists;
  const lookupOf = new Int32Array(lists.keyCount).fill(-1);
  keys.forEach((key, lookup) => {
    if (degrees[lookup] >= 0) lookupOf[key] = lookup;
  });
  // An entry is the pair of lookups, then the direction from the earlier one. A link on both lists gives it twice.
  let entries = new Float64Array(1024);
  let count = 0;
  for (let lookup = 0; lookup < keys.length; lookup++) {
    for (let i = starts[lookup]; i < starts[lookup] + degrees[lookup]; i++) {
      const other = lookupOf[targets[i]];
      if (other < 0) continue;
      if (count === entries.length) {
        const larger = new Float64Array(2 * count);
        larger.set(entries);
        entries = larger;
      }
      const direction = directions[i] ?? 0;
      entries[count++] =
        lookup < other
          ? 4 * (lookup * keys.length + other) + direction
          : 4 * (other * keys.length + lookup) + reversed(direction);
    }
  }
  const sorted = entries.subarray(0, count).sort();
  let [pairs, differing] = [0, 0];
  for (let i = 0; i < count; pairs++) {
    const [one, next] = [sorted[i], sorted[i + 1]];
    const isOnBoth = Math.floor(one / 4) === Math.floor(next / 4);
    // A direction of 0 is not known.
    if (!isOnBoth || (one !== next && one % 4 !== 0)) differing++;
    i += isOnBoth ? 2 : 1;
  }
  return { pairs, differing };
}
