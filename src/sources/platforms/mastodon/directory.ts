import { Random } from '../../../graph/random.js';
import { CLOSED } from '../../frames/frames.js';
import type { Call } from '../../http/call.js';
import type { Members, PlatformFrame } from '../platform.js';

/** One page of a server's directory. It has no entries past the end, or when the directory is turned off. */
export interface DirectoryPage extends Members {
  readonly entries: number;
}

export const DIRECTORY_PAGE_SIZE = 80;
/** More than any server has. */
const MOST_PAGES = 2 ** 15;
/** A directory grows, and one that was turned off may be turned on. */
const END_REMEMBERED_MS = 600_000;

/**
 * Draws a random page of the directory, which lists only the accounts that chose to be discoverable. No reply tells
 * its length, so a page is drawn from a wide range, and then from below itself for as long as it is empty. That ends
 * on every page with the same chance. Pages that are known to be past the end cost no request.
 */
export function directoryFrame(pageAt: (offset: number) => Call<DirectoryPage>): PlatformFrame {
  let firstEmpty = MOST_PAGES;
  let forgetsAt = 0;
  return {
    description: "the server's directory, which lists only the accounts that chose to be discoverable",
    perRequest: DIRECTORY_PAGE_SIZE,
    isFair: false,
    async draw(seed, ask) {
      if (Date.now() >= forgetsAt) [firstEmpty, forgetsAt] = [MOST_PAGES, Date.now() + END_REMEMBERED_MS];
      const random = new Random(seed);
      for (let page = MOST_PAGES; page > 0; ) {
        page = random.below(page);
        if (page >= firstEmpty) continue;
        const { entries, ids, counts, labels } = await ask(pageAt(page * DIRECTORY_PAGE_SIZE));
        if (entries === 0) {
          firstEmpty = Math.min(firstEmpty, page);
          continue;
        }
        const order = [...ids.keys()];
        for (let i = order.length - 1; i > 0; i--) {
          const j = random.below(i + 1);
          [order[i], order[j]] = [order[j], order[i]];
        }
        const shuffled = { ids: order.map((i) => ids[i]), counts: counts && order.map((i) => counts[i]) };
        return { ...shuffled, ...(labels && { labels }), tried: entries, places: null };
      }
      return CLOSED;
    },
  };
}
