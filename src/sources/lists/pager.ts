import type { AccountId, Labels, Tally } from '../../graph/lookup.js';
import { Unreadable } from '../http/call.js';
import type { Page, Side } from '../platforms/platform.js';
import type { ListFetch } from './fetch.js';

/** A server that gives fresh cursors over the same accounts would be followed for ever. */
const MOST_PAGES_OF_REPEATS = 5;
/** Pages are filtered after they are cut, so a run of blocked accounts gives a run of empty ones. */
const MOST_EMPTY_PAGES = 50;
/** A profile's count includes accounts that its list leaves out. */
const COUNT_SLACK = 1.25;
/** A list that runs on past this many pages has its count read, in case it is too long to finish. */
export const PAGES_BEFORE_COUNTING = 3;
/** A list whose count is hidden can be found too long only by paging it, so it is given up sooner. */
const UNCOUNTED = { shareOfCap: 0.1, leastPages: 20 };

/** One of an account's lists, as far as it has been read. */
export class Pager {
  pages = 0;
  /** Whether the platform has listed anybody, even if only accounts that are left out. */
  hasEntries = false;
  /** The length of the list as the platform counts it. Good for planning and nothing else. */
  count: number | null = null;
  firstPage: readonly AccountId[] = [];
  /** Those of each page. */
  readonly labels: Labels[] = [];
  /** The tally after each number of pages, from none on. */
  readonly tallies: Tally[] = [{ read: 0, kept: 0 }];
  /** How many pages the count promises. */
  private countedPages = 0;
  private countSlack = 1;
  private next: string | null = null;
  /** Most lists end on their first page, and then need no set. */
  private seen: Set<AccountId> | undefined;
  private readonly cursors = new Set<string>();
  private pagesOfRepeats = 0;
  private emptyPages = 0;
  /** The entries on a full page. */
  private size: number;
  /** The source's cap, as it applies to this list. */
  private maxPages: number;
  /** The next page, when it was read to see whether there is one. */
  private ahead: Page | undefined;

  constructor(
    private readonly fetch: ListFetch,
    readonly side: Side,
  ) {
    this.size = fetch.pageSize;
    this.maxPages = fetch.maxPages;
  }

  get ids(): ReadonlySet<AccountId> {
    return this.seenAsSet();
  }

  get tally(): Tally {
    return this.tallies[this.tallies.length - 1];
  }

  /** In ascending string order, without repeats or the account itself. */
  sorted(): AccountId[] {
    const ids = [...(this.seen ?? this.firstPage)].sort();
    return ids.filter((id, i) => id !== this.fetch.account && (i === 0 || id !== ids[i - 1]));
  }

  /** Only a missing cursor ends a list. A short or empty page does not. */
  get isDone(): boolean {
    return this.pages > 0 && this.next === null;
  }

  get pagesLeft(): number {
    return this.isDone ? 0 : Math.max(Math.ceil((this.count ?? 0) / this.size) - this.pages, 1);
  }

  /** Whether it cannot be finished within the source's cap. */
  get isTooLong(): boolean {
    const { maxPages, countedPages } = this;
    const most = this.countSlack * maxPages * this.size;
    return !this.isDone && (this.pages >= maxPages || countedPages > maxPages || (this.count ?? 0) > most);
  }

  /** The pages of an unfinished list, as far as they can be told. */
  get pagesNeeded(): number {
    return this.isTooLong ? Infinity : Math.max(this.pages + 1, this.countedPages);
  }

  takeProfileCount(count: number | null): void {
    if (this.count !== null) return;
    if (count === null) {
      const { maxPages } = this.fetch;
      this.maxPages = Math.min(
        maxPages,
        Math.max(UNCOUNTED.leastPages, Math.ceil(UNCOUNTED.shareOfCap * maxPages)),
      );
      return;
    }
    this.count = count;
    this.countSlack = COUNT_SLACK;
    // A short list may end before anyone reads its count, and must fare the same when someone has.
    const pages = count / this.size;
    if (pages > COUNT_SLACK * PAGES_BEFORE_COUNTING) this.countedPages = Math.ceil(pages);
  }

  async readPage(): Promise<void> {
    const page = this.ahead ?? (await this.fetchPage(this.next));
    this.ahead = undefined;
    const { read, kept } = this.tally;
    this.tallies.push({ read: read + page.ids.length + (page.leftOut ?? 0), kept: kept + page.ids.length });
    if (page.labels) this.labels.push(page.labels);
    this.size = page.size ?? this.size;
    const hasNewIds = this.take(page.ids);
    this.pages++;
    this.hasEntries ||= page.ids.length > 0 || Boolean(page.leftOut);
    if (this.count === null && typeof page.count === 'number') {
      this.count = page.count;
      this.countedPages = Math.ceil(page.count / this.size);
    }
    this.next = page.next;
    if (page.next !== null) this.checkProgress(page, page.next, hasNewIds);
    if (page.next !== null && page.mayBeLast && (await this.endsHere(page.next))) this.next = null;
  }

  /**
   * A count that is at hand and matches the entries settles it. Otherwise the next page does, and if that is empty
   * it is not counted, so that the lookup is the same either way.
   */
  private async endsHere(next: string): Promise<boolean> {
    const { account, platform } = this.fetch;
    const known = platform.profile?.(account).known;
    if (known?.kind === 'answer' && this.side !== 'neighbors' && known.value[this.side] === this.tally.read)
      return true;
    this.ahead = await this.fetchPage(next);
    return this.ahead.next === null && this.ahead.ids.length === 0 && !this.ahead.leftOut;
  }

  private fetchPage(next: string | null): Promise<Page> {
    const { account, platform, pageSize } = this.fetch;
    return this.fetch.step(`${this.side} ${next ?? ''}`, (ask) =>
      ask(platform.page(this.side, account, next, pageSize)),
    );
  }

  /** Says whether any of the ids is new. */
  private take(ids: readonly AccountId[]): boolean {
    if (this.pages === 0) {
      this.firstPage = ids;
      this.seen = undefined;
      return ids.length > 0;
    }
    const seen = this.seenAsSet();
    const known = seen.size;
    for (const id of ids) seen.add(id);
    return seen.size > known;
  }

  private seenAsSet(): Set<AccountId> {
    this.seen ??= new Set(this.firstPage);
    return this.seen;
  }

  private checkProgress(page: Page, next: string, hasNewIds: boolean): void {
    if (page.ids.length > 0) this.pagesOfRepeats = hasNewIds ? 0 : this.pagesOfRepeats + 1;
    this.emptyPages = page.ids.length > 0 || page.leftOut ? 0 : this.emptyPages + 1;
    const isStuck = this.pagesOfRepeats >= MOST_PAGES_OF_REPEATS || this.emptyPages >= MOST_EMPTY_PAGES;
    if (isStuck || this.cursors.has(next)) throw new Unreadable('broken');
    this.cursors.add(next);
  }
}
