import type { AccountId } from '../../graph/lookup.js';
import { Unreadable } from '../http/call.js';
import type { Profile } from '../platforms/platform.js';
import type { ListFetch } from './fetch.js';
import { Pager } from './pager.js';

/** A profile costs a request, so it is not read to choose between ways that cost no more than this. */
const CHEAP_REQUESTS = 2;
/** A list that runs on past this many pages has its count read, in case it is too long to finish. */
const PAGES_BEFORE_COUNTING = 10;

/** Makes an undirected neighbour list from the two lists of a directed platform, in the fewest requests. */
export class DirectedLists {
  private readonly following: Pager;
  private readonly followers: Pager;
  private profile: Profile | undefined;

  constructor(private readonly fetch: ListFetch) {
    this.following = new Pager(fetch, 'following');
    this.followers = new Pager(fetch, 'followers');
  }

  /** The accounts that follow this one or are followed by it. */
  async either(): Promise<Iterable<AccountId>> {
    const lists = [this.following, this.followers];
    await this.open();
    while (!lists.every((list) => list.isDone)) {
      if (lists.some((list) => list.isTooLong)) throw new Unreadable('too-large');
      const [next] = lists.filter((list) => !list.isDone).sort((a, b) => a.pages - b.pages);
      await this.readOn(next);
    }
    return new Set([...this.following.ids, ...this.followers.ids]);
  }

  /** The accounts that follow this one and are followed by it. */
  async mutual(): Promise<Iterable<AccountId>> {
    await this.open();
    const short = await this.readShorter();
    const long = short === this.following ? this.followers : this.following;
    const mutual: AccountId[] = [];
    let open = [...short.ids].filter((id) => id !== this.fetch.account);
    for (;;) {
      for (const id of open) if (long.ids.has(id)) mutual.push(id);
      open = open.filter((id) => !long.ids.has(id));
      if (open.length === 0 || long.isDone) return mutual;
      if (await this.isCheaperToTest(open.length, long)) return mutual.concat(await this.test(open, long));
      await this.readOn(long);
    }
  }

  /** Reads the first page, and tells a hidden list from an empty one where the platform serves them alike. */
  private async open(): Promise<void> {
    const { following, followers } = this;
    const { hidesAsEmpty } = this.fetch.platform;
    await following.readPage();
    if (!hidesAsEmpty || following.hasEntries || !following.isDone) return;
    // Whatever the profile says outright, such as that it is hidden or suspended, ends the fetch here.
    if (hidesAsEmpty === 'with-counts') await this.readProfile();
    if (this.profile?.following === 0 && this.profile.followers === 0) return;
    await followers.readPage();
    if (followers.isDone && !followers.hasEntries) throw new Unreadable('private');
  }

  private async readShorter(): Promise<Pager> {
    const { following, followers } = this;
    if (!following.isDone && followers.pages === 0) await followers.readPage();
    // Without edge tests both lists are read anyway, and their counts could not save a request.
    if (!following.isDone && !followers.isDone && this.fetch.platform.edgeTest) await this.readCounts();
    while (!following.isDone && !followers.isDone) {
      const [next] = [following, followers]
        .filter((list) => !list.isTooLong)
        .sort((a, b) => a.pagesLeft - b.pagesLeft || a.pages - b.pages);
      const isHopeless = !this.fetch.platform.edgeTest && (following.isTooLong || followers.isTooLong);
      if (next === undefined || isHopeless) throw new Unreadable('too-large');
      await this.readOn(next);
    }
    const done = [following, followers].filter((list) => list.isDone);
    return done.sort((a, b) => a.ids.size - b.ids.size)[0];
  }

  private async isCheaperToTest(candidates: number, long: Pager): Promise<boolean> {
    const { edgeTest } = this.fetch.platform;
    if (!edgeTest) return false;
    const cost = edgeTest.requestsFor(candidates);
    if (cost <= 1) return true;
    // Most lists fit in one page.
    if (long.pages === 0) return false;
    if (cost <= CHEAP_REQUESTS && long.count === null) return true;
    await this.readCounts([long]);
    // A count that has been passed was wrong, and once the pages have cost as much as the tests, it is dropped.
    const isOverdue = long.pages * this.fetch.pageSize >= (long.count ?? 0) && long.pages > cost;
    return long.isTooLong || isOverdue || cost < long.pagesLeft;
  }

  /** The candidates that are on the list, found without reading it. */
  private async test(candidates: readonly AccountId[], list: Pager): Promise<AccountId[]> {
    const { account, platform } = this.fetch;
    const { edgeTest } = platform;
    if (!edgeTest) return [];
    const find = edgeTest.against(account, list.side);
    const found: AccountId[] = [];
    for (let i = 0; i < candidates.length; i += edgeTest.batchSize) {
      const batch = candidates.slice(i, i + edgeTest.batchSize);
      found.push(
        ...(await this.fetch.step(`test ${list.side} ${batch.join(' ')}`, (ask) => find(batch, ask))),
      );
    }
    return found;
  }

  /** Reads one more page, or first the counts, after which the caller plans again. */
  private async readOn(list: Pager): Promise<void> {
    const canCount = list.count === null && !this.profile && this.fetch.platform.profile !== undefined;
    await (canCount && list.pages >= PAGES_BEFORE_COUNTING ? this.readProfile() : list.readPage());
  }

  private async readCounts(lists = [this.following, this.followers]): Promise<void> {
    if (lists.some((list) => list.count === null)) await this.readProfile();
  }

  private async readProfile(): Promise<void> {
    const { account, platform } = this.fetch;
    const { profile } = platform;
    if (this.profile || !profile) return;
    this.profile = await this.fetch.step('profile', (ask) => ask(profile(account)));
    this.following.count ??= this.profile.following;
    this.followers.count ??= this.profile.followers;
  }
}
