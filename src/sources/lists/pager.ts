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
  readonly ids = new Set<AccountId>();
  pages = 0;
  /** Whether the platform has listed anybody, even if only accounts that are left out. */
  hasEntries = false;
  /** The length of the list as the platform counts it. Good for planning and nothing else. */
  count: number | null = null;
  private next: string | null = null;
  private readonly cursors = new Set<string>();
  private pagesOfRepeats = 0;
  private emptyPages = 0;

  constructor(
    private readonly fetch: ListFetch,
    readonly side: Side,
  ) {}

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
    const known = this.ids.size;
    for (const id of page.ids) this.ids.add(id);
    this.pages++;
    this.hasEntries ||= page.ids.length > 0 || Boolean(page.leftOut);
    this.count ??= page.count ?? null;
    this.next = page.next;
    if (page.next !== null) this.checkProgress(page, page.next, this.ids.size > known);
  }

  async readAll(): Promise<ReadonlySet<AccountId>> {
    while (!this.isDone) await this.readPage();
    return this.ids;
  }

  private checkProgress(page: Page, next: string, hasNewIds: boolean): void {
    if (page.ids.length > 0) this.pagesOfRepeats = hasNewIds ? 0 : this.pagesOfRepeats + 1;
    this.emptyPages = page.ids.length > 0 || page.leftOut ? 0 : this.emptyPages + 1;
    const isStuck = this.pagesOfRepeats >= MOST_PAGES_OF_REPEATS || this.emptyPages >= MOST_EMPTY_PAGES;
    if (isStuck || this.cursors.has(next)) throw new Unreadable('broken');
    this.cursors.add(next);
  }
}
