import type { Counts, Paging, Tallies, Tally } from '../../graph/lookup.js';
import type { Celebrity, CelebrityEvidence } from '../evidence/celebrities.js';
import { TopK } from '../top-k.js';
import type { ListStore } from './lists/list-store.js';
import type { Profiles } from './profiles.js';

/** The longest lists so far have their counts read each time that the lookups double, from this many on. */
const FIRST_CALIBRATION_LOOKUPS = 64;
const CALIBRATION_ACCOUNTS = 25;

/** Keeps track of the accounts that were too large to list, and asks what is needed to count around them. */
export class Celebrities {
  /** In order of lookup. */
  private readonly keys: number[] = [];

  constructor(
    private readonly lists: ListStore,
    private readonly profiles: Profiles,
  ) {}

  get count(): number {
    return this.keys.length;
  }

  /** Finds the celebrities among restored lookups. Their queries are restored with the profiles. */
  restore(): void {
    for (let index = 0; index < this.lists.lookups; index++) this.note(this.lists.keyOfLookup(index));
  }

  /** Takes in the latest lookup. Without `paging` it asks nothing. */
  lookedUp(key: number, paging: Paging | undefined): void {
    const isCelebrity = this.note(key);
    if (!paging || this.keys.length === 0) return;
    if (isCelebrity) {
      const untested = this.keys.filter(
        (other) => other !== key && !(this.isRead(key) && this.isRead(other)),
      );
      this.profiles.ask(untested, paging.pairsPerRequest, key);
    }
    const { lookups } = this.lists;
    const isRound = (lookups & (lookups - 1)) === 0;
    if (lookups >= FIRST_CALIBRATION_LOOKUPS && (isRound || (isCelebrity && this.keys.length === 1))) {
      this.profiles.ask(this.longestUncounted(), paging.countsPerRequest);
    }
  }

  evidence(idOf: (key: number) => string): CelebrityEvidence {
    const { lists, profiles } = this;
    const entries = this.entries();
    if (this.keys.length === 0) return { accounts: [], links: [], counted: [], ...(entries && { entries }) };
    const links = profiles.queries.flatMap(({ keys: [from, ...others] }, index) => {
      const answer = profiles.answers[index];
      if (answer?.kind !== 'links' || answer.isFailed) return [];
      return others.map(
        (to, i) => [lists.lookupIndex(from), lists.lookupIndex(to), answer.directions[i]] as const,
      );
    });
    const counted: [number, Counts, Tallies?][] = [];
    for (let lookup = 0; lookup < lists.lookups; lookup++) {
      const key = lists.keyOfLookup(lookup);
      const counts = lists.isReadable(key) && (profiles.counts.get(key) ?? profiles.byKey.get(key)?.counts);
      const tallies = profiles.byKey.get(key)?.tallies;
      if (counts) counted.push(tallies ? [lookup, counts, tallies] : [lookup, counts]);
    }
    return {
      accounts: this.keys.map((key) => this.describe(key, idOf(key))),
      links,
      counted,
      ...(entries && { entries }),
    };
  }

  private entries(): Tally | undefined {
    const { lists, profiles } = this;
    let [read, kept] = [0, 0];
    for (const [key, { tallies }] of profiles.byKey) {
      if (!tallies || !lists.isUsed(key) || !lists.isReadable(key)) continue;
      read += tallies.following.read + tallies.followers.read;
      kept += tallies.following.kept + tallies.followers.kept;
    }
    return read > 0 ? { read, kept } : undefined;
  }

  private note(key: number): boolean {
    return this.lists.whyUnreadable(key) === 'too-large' && this.keys.push(key) > 0;
  }

  /** Whether all that it follows is known. The link between two such accounts needs no test. */
  private isRead(key: number): boolean {
    return this.profiles.byKey.get(key)?.following !== undefined;
  }

  private longestUncounted(): number[] {
    const { lists, profiles } = this;
    const longest = new TopK(CALIBRATION_ACCOUNTS);
    for (let index = 0; index < lists.lookups; index++) {
      const key = lists.keyOfLookup(index);
      if (lists.degree(key) > longest.bar && lists.directionsOf(key) && !profiles.counts.has(key)) {
        longest.offer(key, lists.degree(key));
      }
    }
    return longest.keys();
  }

  private describe(key: number, id: string): Celebrity {
    const { lists } = this;
    const { counts = null, following, followBack, tallies } = this.profiles.byKey.get(key) ?? {};
    const celebrities = following
      ?.filter((other) => lists.isUsed(other) && lists.whyUnreadable(other) === 'too-large')
      .map((other) => lists.lookupIndex(other));
    return {
      lookup: lists.lookupIndex(key),
      id,
      counts,
      followBack,
      tallies,
      following: following && celebrities && { count: following.length, celebrities },
    };
  }
}
