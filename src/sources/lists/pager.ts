import type { AccountId } from '../../graph/lookup.js';
import { Unreadable } from '../http/call.js';
import type { Page, Side } from '../platforms/platform.js';
import type { ListFetch } from './fetch.js';

/** A server that gives fresh cursors over the same accounts would be followed for ever. */
const MOST_PAGES_OF_REPEATS = 5;
/** Pages are filtered after they are cut, so a run of blocked accounts gives a run of empty ones. */
const MOST_EMPTY_PAGES = 50;
/** A profile's count includes accounts that its list leaves out. */
const COUNT_SLACK = 1.25;

/** One of an account's lists, as far as it has been read. */
export class Pager {
  pages = 0;
  /** Whether the platform has listed anybody, even if only accounts that are left out. */
  hasEntries = false;
  /** The length of the list as the platform counts it. Good for planning and nothing else. */
  count: number | null = null;
  private next: string | null = null;
  /** Most lists end on their first page, and then need no set. */
  private seen: readonly AccountId[] | Set<AccountId> = [];
  private readonly cursors = new Set<string>();
  private pagesOfRepeats = 0;
  private emptyPages = 0;

  constructor(
    private readonly fetch: ListFetch,
    readonly side: Side,
  ) {}

  get ids(): ReadonlySet<AccountId> {
    return this.seenAsSet();
  }

  /** Only a missing cursor ends a list. A short or empty page does not. */
  get isDone(): boolean {
    return this.pages > 0 && this.next === null;
  }

  get pagesLeft(): number {
    return this.isDone ? 0 : Math.max(Math.ceil((this.count ?? 0) / this.fetch.pageSize) - this.pages, 1);
  }

  get isTooLong(): boolean {
    const { maxPages, pageSize } = this.fetch;
    return !this.isDone && (this.pages >= maxPages || (this.count ?? 0) > COUNT_SLACK * maxPages * pageSize);
  }

  async readPage(): Promise<void> {
    const { account, platform, pageSize } = this.fetch;
    if (this.isTooLong) throw new Unreadable('too-large');
    const page = await this.fetch.step(`${this.side} ${this.next ?? ''}`, (ask) =>
      ask(platform.page(this.side, account, this.next, pageSize)),
    );
    const hasNewIds = this.take(page.ids);
    this.pages++;
    this.hasEntries ||= page.ids.length > 0 || Boolean(page.leftOut);
    this.count ??= page.count ?? null;
    this.next = page.next;
    if (page.next !== null) this.checkProgress(page, page.next, hasNewIds);
  }

  /** An id may be given more than once. */
  async readAll(): Promise<Iterable<AccountId>> {
    while (!this.isDone) await this.readPage();
    return this.seen;
  }

  /** Says whether any of the ids is new. */
  private take(ids: readonly AccountId[]): boolean {
    if (this.pages === 0) {
      this.seen = ids;
      return ids.length > 0;
    }
    const seen = this.seenAsSet();
    const known = seen.size;
    for (const id of ids) seen.add(id);
    return seen.size > known;
  }

  private seenAsSet(): Set<AccountId> {
    if (!(this.seen instanceof Set)) this.seen = new Set(this.seen);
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
